% A grass fire in a south-westerly wind, with Rothermel's spread
% rates. A cell holds the minute at which it caught fire, -1 if it
% has not, or -2 if it cannot burn.
#include(spread.inc)

[top]
components : fire

[fire]
type : cell
dim : (120,160)
arithmetic : standard
delay : inertial
border : nowrapped
neighbors : (-1,-1) (-1,0) (-1,1)
neighbors : (0,-1)  (0,0)  (0,1)
neighbors : (1,-1)  (1,0)  (1,1)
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
