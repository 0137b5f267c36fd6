% A grass fire in a steady wind, on triangular cells. A cell holds the
% minute at which it caught fire, or -1 if it has not.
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
lattice : triangular
dim : (70,150)
arithmetic : standard
delay : inertial
neighborPorts : out "Arrival" "min"
initialValue : -1
initialRange : (56,30) 0
localTransition : spread

[spread]
let : arrival { arrivalInWind(rate / spacing, wind, towards) }

rule : { arrival } { delayUntil(arrival) } { self = -1 and arrival < inf }
rule : { self } 0 { t }

[measures]
measure : burnt { sum(1 for c in fire where c >= 0) } "Burnt" "cells"
