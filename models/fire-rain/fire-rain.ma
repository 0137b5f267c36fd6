% A grass fire, and a rain front that comes from the north-west.
% A cell holds the minute at which it caught fire, or: -1 unburnt,
% -3 wet, -4 being doused, -5 cooling, -6 put out.
#include(spread.inc)

[parameters]
rate : 17.967136 0.1 100    % downwind, m/min
wind : 5 0 20               % mi/h
towards : 45 0 360          % degrees anticlockwise from east
spacing : 15.24 1 100       % between centres, m
front : 3 0.5 20            % minutes for the rain to cross a cell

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
% Water comes first. The inertial delay drops an ignition that was due.
rule : -3 { front * 60000 } { (0,0) = -1 and (-1,-1) <= -3 }
rule : -4 { (front + 0.5) * 60000 } { (0,0) >= 0 and (-1,-1) <= -3 }
rule : -5 { 4.5 * 60000 } { (0,0) = -4 }
rule : -6 { 5 * 60000 } { (0,0) = -5 }

rule : { #macro(arrival) }
       { max(0, #macro(arrival) * 60000 - time) }
       { (0,0) = -1 and #macro(arrival) < inf }

rule : { (0,0) } 0 { t }
