% A population that breeds, crowds and migrates. A cell holds a head
% count, and a step is a generation.
[parameters]
fertility : 1.24 1 3
capacity : 200 10 1000
migration : 0.18 0 0.25
founders : 30 1 200     % in each cell of the first patch

#BeginMacro(next)
trunc(fertility * (0,0) * (1 - (0,0) / capacity)
      + trunc(migration * ((-1,0) + (0,-1) + (0,1) + (1,0) - 4 * (0,0))))
#EndMacro

[top]
components : field

[field]
type : cell
dim : (40,40)
arithmetic : standard
neighbors : vonNeumann(1)
initialValue : 0
initialRange : (14,14)..(25,25) founders
localTransition : breed

[breed]
rule : { max(0, min(capacity, #macro(next))) } 1000 { undefCount = 0 }
rule : 0 1000 { t }
