% Heat spreads from one hot cell along a rod whose ends are kept cold.
[parameters]
cells : 101 3 10000000     "Rod" "cells"
hot : 50 1 9999998         "Hot cell" "column"    % the cell that starts at 1
length : 1 0.001 100000     "Length" "m"
diffusivity : 0.01 0 10     "Diffusivity" "m²/s"

[top]
components : rod

[rod]
type : cell
dim : (1,cells)
arithmetic : standard
neighbors : (0,-1) (0,0) (0,1)
initialRange : (0,hot) 1
quantum : 0.0001
localTransition : conduct

[conduct]
let : perMetre { (cells - 1) / length }

derivative : 0 { undefCount > 0 }
derivative : { diffusivity * perMetre * perMetre * ((0,-1) + (0,1) - 2 * self) } { t }

[measures]
measure : heat { sum(c for c in rod) } "Heat in the rod"
measure : hottest { max(c for c in rod) } "Hottest cell"
