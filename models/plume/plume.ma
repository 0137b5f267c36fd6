% Two outfalls discharge into a strait. A cell holds mg/l, and land is ?.
#include(tessera/plume.inc)

[parameters]
diffusivity : 1.5 0 100 "Diffusivity" "m²/s"
decay : 2 0 50 "Decay" "per day"

[top]
components : water

[water]
#macro(plumeCells)
#macro(steppedCells)
stateVariables : held
stateValues : 0
initialRaster : water.asc
attribute : depth { if(self = ?, 0, 4) } "Depth" "m"
attribute : currentEast current-east.asc "Current to the east" "m/s"
attribute : currentNorth current-north.asc "Current to the north" "m/s"
series : outfalls outfalls.csv

[drift]
let : fastest { 0.6 }
let : atMill { cellPos(0) = 40 and cellPos(1) = 12 }
let : atSewer { cellPos(0) = 22 and cellPos(1) = 44 }
let : discharge { if(atMill, outfalls.mill, if(atSewer, outfalls.sewer, 0)) }
#macro(plumeRules)
