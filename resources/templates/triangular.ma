% A pattern that grows from one cell. Press Run (F5),
% then change the rules, or paint another start.
[top]
components : cells

[cells]
type : cell
dim : (41,71)
lattice : triangular
arithmetic : standard
delay : transport
border : nowrapped
initialValue : 0
initialRange : (20,35) 1
localTransition : grow

[grow]
% rule : result delay { condition }
% [0] is the cell itself, and [1] to [3] are its neighbours.
rule : 1 100 { [0] = 0 and trueCount = 1 }
rule : { [0] } 100 { t }
