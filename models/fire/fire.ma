% A grass fire in a south-westerly wind, with Rothermel's spread
% rates. A cell holds the minute at which it caught fire, -1 if it
% has not, or -2 if it cannot burn.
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
dim : (120,160)
arithmetic : standard
delay : inertial
border : nowrapped
neighbors : moore(1)
initialValue : -1
initialCellsValue : fire.val
localTransition : spread

[spread]
% The fire gets here by its quickest way. If a quicker one opens
% while the cell waits, the inertial delay drops the later arrival.
rule : { #macro(arrival) }
       { max(0, #macro(arrival) * 60000 - time) }
       { (0,0) = -1 and #macro(arrival) < inf }

rule : { (0,0) } 0 { t }
