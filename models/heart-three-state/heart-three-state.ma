% Heart tissue with three states: resting, then excited, then recovering.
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
states : resting "Resting" "#f0e4e0"  recovering "Recovering" "#785aa0"  excited "Excited" "#dc322f"
localTransition : cycle

[cycle]
rule : excited excitation { self = resting and (stateCount(excited) > 0 or cellPos(0) + cellPos(1) = 0) }
rule : recovering plateau { self = excited }
rule : resting recovery { self = recovering }
rule : { } 0 { t }

[measures]
measure : firing { sum(1 for c in tissue where c = excited) } "Excited" "cells"
measure : refractory { sum(1 for c in tissue where c = recovering) } "Recovering" "cells"
