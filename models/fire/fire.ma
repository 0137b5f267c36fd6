% A grass fire in a south-westerly wind, with Rothermel's spread
% rates. A cell holds the minute at which it caught fire, -1 if it
% has not, or -2 if it cannot burn.
#include(tessera/fire.inc)

[parameters]
rate : 17.967136 0.1 100    "Rate downwind" "m/min"
wind : 5 0 20               "Wind" "mi/h"
towards : 45 0 360          "Wind towards" "°"    % anticlockwise from east
spacing : 15.24 1 100       "Cell spacing" "m"

[top]
components : fire

[fire]
type : cell
dim : (120,160)
arithmetic : standard
delay : inertial
border : nowrapped
neighbors : moore(1)
neighborPorts : out "Arrival" "min"
initialValue : -1
initialCellsValue : fire.val
localTransition : spread

[spread]
let : arrival { arrivalInWind(rate / spacing, wind, towards) }

% The fire gets here by its quickest way. If a quicker one opens
% while the cell waits, the inertial delay drops the later arrival.
rule : { arrival } { delayUntil(arrival) } { self = -1 and arrival < inf }
rule : { self } 0 { t }

[measures]
measure : burnt { sum(1 for c in fire where c >= 0) } "Burnt" "cells"
