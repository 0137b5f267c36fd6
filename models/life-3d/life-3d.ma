% Life in three dimensions. The counts include the cell itself.
[parameters]
density : 0.5 0 1          "Alive at first" "share"
birth : 10 1 27            "Birth from" "neighbours"    % the least count that brings a cell to life

[top]
components : life

[life]
type : cell
dim : (7,7,3)
arithmetic : standard
border : wrapped
neighbors : moore(1)
initialValue : ?
localTransition : live

[live]
rule : { if(random < density, 1, 0) } 0 { isUndefined((0,0,0)) }
rule : 1 100 { (0,0,0) = 1 and (trueCount = 8 or trueCount = 10) }
rule : 1 100 { (0,0,0) = 0 and trueCount >= birth }
rule : 0 100 { t }

[measures]
measure : alive { sum(1 for c in life where c = 1) } "Alive" "cells"
