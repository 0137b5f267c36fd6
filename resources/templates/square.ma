% A pattern that grows from one cell. Press Run (F5),
% then change the rules, or paint another start.
[top]
components : cells

[cells]
type : cell
dim : (41,41)
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)
arithmetic : standard
delay : transport
border : nowrapped
initialValue : 0
initialRange : (20,20) 1
localTransition : grow

[grow]
% rule : result delay { condition }
% (0,0) is the cell itself, and (-1,0) the one above.
rule : 1 100 { (0,0) = 0 and trueCount = 1 }
rule : { (0,0) } 100 { t }
