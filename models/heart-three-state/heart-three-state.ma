% Heart tissue with three states: 0 resting, 2 excited, 1 recovering.
% A pacemaker in the corner fires whenever it has recovered.
[parameters]
excitation : 0.48 0.01 10  "Excitation" "ms"    % until a cell follows an excited neighbour
plateau : 1.48 0.01 50     "Plateau" "ms"    % for which it stays excited
recovery : 17.5 0.01 200   "Recovery" "ms"    % until it can fire again

[top]
components : tissue

[tissue]
type : cell
dim : (60,60)
arithmetic : standard
delay : inertial
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
localTransition : cycle

[cycle]
rule : 2 excitation { (0,0) = 0 and (stateCount(2) > 0 or cellPos(0) + cellPos(1) = 0) }
rule : 1 plateau { (0,0) = 2 }
rule : 0 recovery { (0,0) = 1 }
rule : { } 0 { t }
