% Conway's Life, with inertial delays and inputs from outside.
[parameters]
generation : 100 1 10000   "Generation" "ms"

[top]
components : life
in : poke spark
link : poke poke@life
link : spark spark@life

[life]
type : cell
dim : (30,30)
arithmetic : standard
delay : inertial
border : wrapped
neighbors : moore(1)
initialValue : 0
initialRange : (1,2) 1  (2,3) 1  (3,1)..(3,3) 1    % a glider
initialRange : (5,20)..(5,22) 1                    % a blinker
initialRange : (22,5)..(22,7) 1                    % another
localTransition : conway
in : poke spark
link : poke set@life(5,21)
link : spark set@life(20,5)..(20,6)

[conway]
rule : 1 { generation } { trueCount = 3 or (trueCount = 4 and (0,0) = 1) }
rule : 0 { generation } { t }

[measures]
measure : alive { sum(1 for c in life where c = 1) } "Alive" "cells"
