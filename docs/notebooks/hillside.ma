% A surface fire in one steady wind. It names no raster: the arrays fuel,
% height and lit give it its ground, its size and its ignition.
#include(tessera/wildfire.inc)

[parameters]
windSpeed : 15 0 60 "Wind" "km/h"
windFrom : 270 0 360 "Wind from" "°"
dead1 : 6 1 40 "Moisture of 1 hour fuel" "%"

[top]
components : land

[land]
#macro(wildfireCells)
table : fuels tessera/fuels.csv
attribute : riseEast { fittedRise(1, 0) }
attribute : riseNorth { fittedRise(0, 1) }

[spread]
let : dead10 { dead1 + 1 }
let : dead100 { dead1 + 2 }
let : herb { 60 }
let : woody { 90 }
let : exposure { 1 }
let : northAt { 0 }
let : ignites { ~lit = 1 }
#macro(wildfireRules)
