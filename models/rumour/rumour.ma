% A rumour in a made-up network of 300 people. Each hour, everyone who spreads
% it may tell each friend, and may tire of it. 0 has not heard it, 1 spreads
% it, and 2 has tired.
[parameters]
telling : 0.5 0 10         "Chance to tell over the strongest tie" "an hour"
tiring : 0.08 0 1          "Chance to tire" "an hour"

[top]
components : people

[people]
type : cell
lattice : graph
edges : ties.csv undirected
arithmetic : standard
delay : inertial
% Counting its hours wakes a person who spreads it, and so the friends too.
neighborPorts : hours "Spread for" "hours"
initialPortValue : hours 0
initialRange : p0 1
localTransition : hour

[hour]
rule : { ~out := 1; } 3600000 { self = 0 and any(random < telling * weight(n) for n where n = 1) }
rule : { ~out := 2; } 3600000 { self = 1 and random < tiring }
rule : { ~hours := self~hours + 1; } 3600000 { self = 1 }
rule : { } 0 { t }
