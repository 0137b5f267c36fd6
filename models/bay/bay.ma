% Two made-up spills on the ebb in San Francisco Bay. A cell holds mg/l, and land is ?.

[parameters]
ebb : 0.6 -1 1 "Ebb at the north and the south border" "m/s"
windSpeed : 15 0 80 "Wind at 10 m" "km/h"
windFrom : 260 0 360 "Wind from" "compass degrees"
diffusivity : 4 0 50 "Diffusivity" "m²/s"
threshold : 0.1 0 1 "Threshold" "mg/l"

[top]
components : water

[water]
use : tessera/plume
give : depth depth.tif
give : windSpeed
give : windFrom
give : diffusivity
give : threshold

% The ebb comes in over the north and the south border, and finds its own way to the Golden Gate.
let : inSouthBay { mapY = mapSouth and mapX > 550000 }
attribute : section { if(~depth > 0 and (mapY = mapNorth or inSouthBay), ~depth * cellWidth, 0) } "Section of the inflow" "m²"
give : inflow { ebb * ~section }

overlay : discharge point (122.4450W,37.9100N) with tanker.csv
overlay : discharge point (122.3800W,37.7930N) with pier.csv

attribute : bed { -3 * ~depth } "Bed, made steeper for its shading" "m"
relief : bed
palette : out bay.pal
