% A grass fire, and a line of firefighters who walk south.
% A cell holds the minute at which it caught fire, or: -1 unburnt,
% -3 wet, -4 being doused, -5 cooling, -6 put out.
#include(tessera/fire.inc)

[parameters]
rate : 17.967136 0.1 100    "Rate downwind" "m/min"
wind : 5 0 20               "Wind" "mi/h"
towards : 45 0 360          "Wind towards" "°"    % anticlockwise from east
spacing : 15.24 1 100       "Cell spacing" "m"
walk : 1 0.2 20             "Walking pace" "min a cell"
west : 45 0 119             "West end of the line" "column"
east : 75 0 119             "East end of the line" "column"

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
initialRange : (0,west)..(0,east) -3
localTransition : spread

[spread]
let : arrival { arrivalInWind(rate / spacing, wind, towards) }

% Water comes first. The inertial delay drops an ignition that was due.
rule : -3 { walk * 60000 } { self = -1 and ((-1,0) = -3 or (-1,0) = -6) }
rule : -4 { 7 * 60000 } { self >= 0 and ((-1,0) = -3 or (-1,0) = -6) }
rule : -5 { 9 * 60000 } { self = -4 }
rule : -6 { 9 * 60000 } { self = -5 }

rule : { arrival } { delayUntil(arrival) } { self = -1 and arrival < inf }
rule : { self } 0 { t }

[measures]
measure : burnt { sum(1 for c in fire where c >= 0) } "Burning or burnt" "cells"
measure : putOut { sum(1 for c in fire where c = -6) } "Put out" "cells"
measure : wet { sum(1 for c in fire where c = -3) } "Wet" "cells"
