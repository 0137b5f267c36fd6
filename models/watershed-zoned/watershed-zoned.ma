% Rain on a valley with grass on one side and stones on the other, by the published rule.
% Plane 0 is the depth of the water, and plane 1 the height of the ground.
#include(flow.inc)

[parameters]
rain : 0.0022 0 0.02    % depth a second
grass : 0.3 0 1         % the part of the rain that runs off
stones : 0.9 0 1

[top]
components : watershed

[watershed]
type : cell
dim : (16,16,2)
arithmetic : standard
neighbors : (-1,0,0) (0,-1,0) (0,0,0) (0,1,0) (1,0,0)
neighbors : (-1,0,1) (0,-1,1) (0,0,1) (0,1,1) (1,0,1)
initialCellsValue : terrain.val
localTransition : water
zone : ground { (0,0,1)..(15,15,1) }
zone : stony { (0,8,0)..(15,15,0) }

[water]
rule : { (0,0,0) + rain * grass + #macro(inflow) / 1000 - #macro(outflow) / 1000000 } 1000 { t }

[stony]
rule : { (0,0,0) + rain * stones + #macro(inflow) / 1000 - #macro(outflow) / 1000000 } 1000 { t }

[ground]
rule : { } 0 { t }
