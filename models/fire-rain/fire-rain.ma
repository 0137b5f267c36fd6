% A grass fire, and a rain front that comes from the north-west.
% A cell holds the minute at which it caught fire, or: -1 unburnt,
% -3 wet, -4 being doused, -5 cooling, -6 put out.
#include(tessera/fire.inc)

[parameters]
rate : 17.967136 0.1 100    "Rate downwind" "m/min"
wind : 5 0 20               "Wind" "mi/h"
towards : 45 0 360          "Wind towards" "°"    % anticlockwise from east
spacing : 15.24 1 100       "Cell spacing" "m"
front : 3 0.5 20            "Rain front" "min a cell"

[top]
components : fire

[fire]
type : cell
dim : (100,120)
arithmetic : standard
delay : inertial
neighbors : moore(1)
initialValue : -1
initialRange : (80,30) 0
initialRange : (0,0)..(0,119) -3  (0,0)..(99,0) -3
localTransition : spread

[spread]
let : arrival { arrivalInWind(rate / spacing, wind, towards) }

% Water comes first. The inertial delay drops an ignition that was due.
rule : -3 { front * 60000 } { self = -1 and (-1,-1) <= -3 }
rule : -4 { (front + 0.5) * 60000 } { self >= 0 and (-1,-1) <= -3 }
rule : -5 { 4.5 * 60000 } { self = -4 }
rule : -6 { 5 * 60000 } { self = -5 }

rule : { arrival } { delayUntil(arrival) } { self = -1 and arrival < inf }
rule : { self } 0 { t }

[measures]
measure : burnt { sum(1 for c in fire where c >= 0) } "Burning or burnt" "cells"
measure : putOut { sum(1 for c in fire where c = -6) } "Put out" "cells"
measure : wet { sum(1 for c in fire where c = -3) } "Wet" "cells"
