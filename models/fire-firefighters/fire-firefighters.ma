% A grass fire, and a line of firefighters who walk south.
% A cell holds the minute at which it caught fire, or: -1 unburnt,
% -3 wet, -4 being doused, -5 cooling, -6 put out.
#include(spread.inc)

[parameters]
rate : 17.967136 0.1 100    % downwind, m/min
wind : 5 0 20               % mi/h
towards : 45 0 360          % degrees anticlockwise from east
spacing : 15.24 1 100       % between centres, m
walk : 1 0.2 20             % minutes to wet an unburnt cell
west : 45 0 119             % the columns that the line covers
east : 75 0 119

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
% Water comes first. The inertial delay drops an ignition that was due.
rule : -3 { walk * 60000 } { (0,0) = -1 and ((-1,0) = -3 or (-1,0) = -6) }
rule : -4 { 7 * 60000 } { (0,0) >= 0 and ((-1,0) = -3 or (-1,0) = -6) }
rule : -5 { 9 * 60000 } { (0,0) = -4 }
rule : -6 { 9 * 60000 } { (0,0) = -5 }

rule : { #macro(arrival) }
       { max(0, #macro(arrival) * 60000 - time) }
       { (0,0) = -1 and #macro(arrival) < inf }

rule : { (0,0) } 0 { t }
