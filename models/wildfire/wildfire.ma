% A surface fire on a landscape. A cell holds the minute at which the fire
% came, -1 if it has not, or -2 if it cannot burn. The model has no spotting
% and no crown fire, and is not for decisions in the field.
#include(tessera/wildfire.inc)

[parameters]
dead1 : 6 1 40 "Moisture of 1 hour fuel" "%"
dead10 : 8 1 40 "Moisture of 10 hour fuel" "%"
dead100 : 10 1 40 "Moisture of 100 hour fuel" "%"
herb : 75 30 250 "Moisture of live herbs" "%"
woody : 60 30 250 "Moisture of live wood" "%"
exposure : 1 0 1 "Share of the wind that reaches the fuel"
ignitionX : 501515 500015 506585
ignitionY : 4601695 4600015 4604785
atRandom : 0 0 1 "Ignition at random for each seed" "0 or 1"

[top]
components : land

[land]
#macro(wildfireCells)
attribute : fuel fuel.asc nearest "Fuel model"
attribute : height elevation.asc linear "Height" "m"
table : fuels tessera/fuels.csv
series : weather weather.csv
attribute : riseEast { fittedRise(1, 0) }
attribute : riseNorth { fittedRise(0, 1) }

let : x { if(atRandom = 1, 500015 + 6570 * seedRandom(1), ignitionX) }
let : y { if(atRandom = 1, 4600015 + 4770 * seedRandom(2), ignitionY) }
attribute : away { awayFrom(x, y) } "Distance from the ignition"

[spread]
let : windSpeed { weather.wind_speed }
let : windFrom { weather.wind_from }
let : northAt { 0 }
let : ignites { isNearest }
#macro(wildfireRules)
