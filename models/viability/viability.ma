% A population that breeds, crowds and migrates. A cell holds a head
% count, and a step is a generation.
[parameters]
fertility : 1.24 1 3       "Fertility" "times a generation"
capacity : 200 10 1000     "Capacity" "a cell"
migration : 0.18 0 0.25    "Migration" "share"
founders : 30 1 200        "Founders" "a cell"    % in each cell of the first patch

[top]
components : field

[field]
type : cell
dim : (40,40)
arithmetic : standard
neighbors : vonNeumann(1)
initialValue : 0
initialRange : (14,14)..(25,25) founders
localTransition : breed

[breed]
let : born { fertility * self * (1 - self / capacity) }
let : arriving { trunc(migration * sum(n - self for n)) }

% Nothing lives on the edge of the field.
rule : { max(0, min(capacity, trunc(born + arriving))) } 1000 { undefCount = 0 }
rule : 0 1000 { t }

[measures]
measure : population { sum(c for c in field) } "Population" "head"
measure : settled { sum(1 for c in field where c > 0) } "Settled" "cells"
