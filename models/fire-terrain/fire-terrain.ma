% A surface fire on a landscape. A cell holds the minute at which it
% caught fire, -1 if it has not, or -2 if it cannot burn.
#include(tessera/rothermel.inc)
#include(tessera/fire.inc)
#include(tessera/slope.inc)

[parameters]
row : 62 0 79           "Row of the ignition"
column : 14 0 99        "Column of the ignition"
windScale : 1 0 5       "Wind" "times wind.asc"
damper : 0 -0.05 0.3    "Added dead moisture" "of dry weight"
liveMoisture : 1 0.3 3  "Live moisture" "of dry weight"
patchiness : 0 0 1      "Chance of a bare cell"

[top]
components : land

[land]
type : cell
arithmetic : standard
delay : inertial
neighbors : moore(1)
neighborPorts : out "Arrival" "min"
initialValue : -1
initialRange : (row,column) 0
localTransition : spread

% The landscape. A fuel that is not in the table does not burn.
attribute : height height.asc             "Height" "m"
attribute : moisture moisture.asc         "Moisture of dead fuel" "of dry weight"
attribute : wind wind.asc                 "Wind at mid-flame" "m/s"
attribute : towards towards.asc nearest   "Wind towards" "° anticlockwise from east"
attribute : fuel fuel.asc nearest         "Fuel model"
table : fuels tessera/fuels.csv

% How hard each cell would burn. It is ? where there is no fuel.
let : dead { max(0, ~moisture + damper) }
let : bare { self = -1 and random < patchiness }
attribute : intensity { if(bare, ?, reactionIntensity(~fuel, dead, dead, dead, liveMoisture, liveMoisture)) }
            "Reaction intensity" "BTU/ft² a minute"

% Wind and slope push the fire, and add as vectors.
let : byWind { windPush(~fuel, ~intensity, ~wind * windScale) }
let : bySlope { slopeScaling(~fuel) * hip(riseEast, riseNorth) }
attribute : pushEast { byWind * cos(degToRad(~towards)) + bySlope * riseEast }
attribute : pushNorth { byWind * sin(degToRad(~towards)) + bySlope * riseNorth }

% The push speeds the head of the fire up, and stretches its ellipse.
let : push { hip(~pushEast, ~pushNorth) }
let : sink { heatSink(~fuel, dead, dead, dead, liveMoisture, liveMoisture) }
let : headRate { calmRate(~fuel, ~intensity, sink) * (1 + push) }
attribute : rate { if(~intensity = ?, 0, headRate) } "Rate of the head fire" "m/min"
attribute : eccentricity { eccentricityIn(effectiveWind(~fuel, push)) }

[spread]
let : arrival { earliestArrival(~rate, ~eccentricity, ~pushEast, ~pushNorth) }

rule : -2 0 { ~intensity = ? }
% If a quicker way opens while the cell waits, the inertial delay drops the later arrival.
rule : { arrival } { delayUntil(arrival) } { self = -1 and ~rate > 0 and arrival < inf }
rule : { } 0 { t }

[measures]
measure : burnt { sum(cellArea for c in land where c >= 0) / 10000 } "Area burnt" "ha"
