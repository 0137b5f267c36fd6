% A rumour in a made-up network of 300 people. Each hour, everyone who spreads
% it may tell each friend, and may tire of it.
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
states : unaware "Has not heard" "#cdd6e0"  spreading "Spreads it" "#e85028"  tired "Has tired" "#40548c"
% Counting its hours wakes a person who spreads it, and so the friends too.
neighborPorts : hours "Spread for" "hours"
initialPortValue : hours 0
initialRange : p0 spreading
localTransition : hour

[hour]
rule : { ~out := spreading; } 3600000 { self = unaware and any(random < telling * weight(n) for n where n = spreading) }
rule : { ~out := tired; } 3600000 { self = spreading and random < tiring }
rule : { ~hours := self~hours + 1; } 3600000 { self = spreading }
rule : { } 0 { t }

[measures]
measure : telling { sum(1 for c in people where c = spreading) } "Spread it" "people"
measure : heard { sum(1 for c in people where c != unaware) } "Have heard it" "people"
