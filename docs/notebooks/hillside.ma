% A surface fire in one steady wind. It names no raster: the arrays fuel,
% height and lit give it its ground, its size and its ignition.

[parameters]
windSpeed : 15 0 60 "Wind" "km/h"
windFrom : 270 0 360 "Wind from" "°"
dead1 : 6 1 38 "Moisture of 1 hour fuel" "%"

[top]
components : land

[land]
use : tessera/wildfire
give : windSpeed
give : windFrom
give : dead1
give : dead10 { dead1 + 1 }
give : dead100 { dead1 + 2 }
give : herb 60
give : woody 90
give : ignites { ~lit = 1 }
