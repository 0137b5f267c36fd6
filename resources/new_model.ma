% A pattern that grows from one cell. Press Run (F5), then change the rules.
[top]
components : cells

[cells]
type : cell
dim : (41,41)
arithmetic : standard
delay : transport
border : nowrapped
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)
initialValue : 0
localTransition : grow

[grow]
% rule : result delay { condition }
rule : 1 100 { cellPos(0) = 20 and cellPos(1) = 20 }
rule : 1 100 { trueCount = 1 }
rule : { (0,0) } 100 { t }
