% Rain on a valley with grass on one side and stones on the other, by the published rule.
% Plane 0 is the depth of the water, and plane 1 the height of the ground.
#include(tessera/flow.inc)

[parameters]
rain : 0.0022 0 0.02        "Rain" "depth a second"
grass : 0.3 0 1             "Run-off on grass" "of the rain"
stones : 0.9 0 1            "Run-off on stones" "of the rain"

[top]
components : watershed

[watershed]
type : cell
dim : (16,16,2)
arithmetic : standard
neighbors : (-1,0,0) (1,0,0) (0,-1,0) (0,1,0) (0,0,0) (0,0,1)
attribute : ground { (0,0,1) }
initialCellsValue : terrain.val
localTransition : water
zone : ground { (0,0,1)..(15,15,1) }
zone : stony { (0,8,0)..(15,15,0) }

[water]
rule : { self + rain * grass + inflow / 1000 - outflow / 1000000 } 1000 { t }

[stony]
rule : { self + rain * stones + inflow / 1000 - outflow / 1000000 } 1000 { t }

[ground]
rule : { } 0 { t }

[measures]
measure : average { mean(c for c in watershed where cellPos(2) = 0) } "Mean depth"
measure : deepest { max(c for c in watershed where cellPos(2) = 0) } "Greatest depth"
