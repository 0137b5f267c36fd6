% The same strait as derivatives. A cell tells its neighbours only when it has moved by a quantum.

[parameters]
diffusivity : 1.5 0 100 "Diffusivity" "m²/s"
decay : 2 0 50 "Decay" "per day"

[top]
components : water

[water]
use : tessera/plume-quantized
quantum : 0.0005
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
