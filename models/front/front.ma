% A substance that ignites itself is carried down a pipe 10 m long, and
% spreads a little by diffusion. The reaction is fast, so the model is stiff.
[parameters]
cells : 1000 10 1000000    "Rod" "cells"
lastLit : 199 0 999999     "Last lit cell" "column"    % the cells up to this one start at 1
flow : 1 0 10               "Flow" "m/s"
diffusivity : 0.001 0 0.1   "Diffusivity" "m²/s"
reaction : 1000 0 10000     "Reaction" "per s"

[top]
components : pipe

[pipe]
type : cell
dim : (1,cells)
arithmetic : standard
neighbors : (0,-1) (0,0) (0,1)
initialRange : (0,0)..(0,lastLit) 1
quantum : 0.001
localTransition : carry

[carry]
let : perMetre { cells / 10 }
% The inlet is held at 1, and the outlet mirrors the cell before it.
let : upstream { if((0,-1) = ?, 1, (0,-1)) }
let : downstream { if((0,1) = ?, (0,-1), (0,1)) }

derivative : { flow * perMetre * (upstream - self)
               + diffusivity * perMetre * perMetre * (upstream + downstream - 2 * self)
               + reaction * self * self * (1 - self) } { t }

[measures]
measure : burnt { mean(c for c in pipe) } "Share that has reacted"
