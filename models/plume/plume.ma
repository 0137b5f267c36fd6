% Two outfalls discharge into a strait. A cell holds mg/l, and land is ?.

[parameters]
diffusivity : 1.5 0 100 "Diffusivity" "m²/s"
decay : 2 0 50 "Decay" "per day"

[top]
components : water

[water]
use : tessera/plume-unbent
initialRaster : water.asc
give : depth { if(self = ?, 0, 4) }
give : currentEast current-east.asc
give : currentNorth current-north.asc
give : diffusivity
give : decay

series : outfalls outfalls.csv
let : atMill { cellPos(0) = 40 and cellPos(1) = 12 }
let : atSewer { cellPos(0) = 22 and cellPos(1) = 44 }
give : discharge { if(atMill, outfalls.mill, if(atSewer, outfalls.sewer, 0)) }
