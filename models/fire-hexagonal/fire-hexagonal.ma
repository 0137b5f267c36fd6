% A grass fire in a steady wind, on hexagonal cells. A cell holds the
% minute at which it caught fire, or -1 if it has not.
#include(spread.inc)

[parameters]
rate : 17.967136 0.1 100    % downwind, m/min
wind : 5 0 20               % mi/h
towards : 45 0 360          % degrees anticlockwise from east
spacing : 15.24 1 100       % between centres, m

[top]
components : fire

[fire]
type : cell
lattice : hexagonal
dim : (100,110)
arithmetic : standard
delay : inertial
initialValue : -1
initialRange : (80,22) 0
localTransition : spread

[spread]
rule : { #macro(arrival) }
       { max(0, #macro(arrival) * 60000 - time) }
       { [0] = -1 and #macro(arrival) < inf }

rule : { [0] } 0 { t }
