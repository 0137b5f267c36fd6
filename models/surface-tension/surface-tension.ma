% Two fluids unmix: each cell joins the majority around it.
[parameters]
density : 0.5 0 1          "Ones at first" "share"
majority : 5 1 9           "Majority" "cells of 9"

[top]
components : film

[film]
type : cell
dim : (40,40)
arithmetic : standard
border : wrapped
neighbors : moore(1)
initialValue : ?
localTransition : vote

[vote]
rule : { if(random < density, 1, 0) } 0 { isUndefined((0,0)) }
rule : 1 100 { trueCount >= majority }
rule : 0 100 { t }

[measures]
measure : share { mean(c for c in film) } "Share of the fluid 1"
measure : mixed { mean(if(any(n != c for n), 1, 0) for c in film) } "Share at a boundary"
