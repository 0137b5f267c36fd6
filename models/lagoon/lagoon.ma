% Nitrogen from two outfalls drifts through a lagoon. A cell holds a
% concentration up to 20, and land is ?. Water leaves a cell in one
% direction: 0 east, 1 north, 2 west or 3 south.
[parameters]
west : 12 0 20              "West outfall" "concentration"
north : 12 0 20             "North outfall" "concentration"
hours : 1000 0 1000         "Discharge lasts" "h"
current : 0.25 0 0.25       "Current" "of a cell a minute"
eddies : 0.6 0 1            "Eddies"    % the chance that a cell's water goes any way
uptake : 0.02 0 1           "Uptake by vegetation" "share a minute"

[functions]
% The direction in which a neighbour lies.
function : way(n) { if(north(n) = 0, 1 - east(n), 2 - north(n)) }

% What a cell sends on, as far as the other has room for it.
function : carried(from, to) { (20 - to) / 20 * from * from~speed }

% The concentration after a minute of the current.
function : mixed {
    gain := sum(carried(n, self) for n where n~direction = remainder(way(n) + 2, 4));
    loss := sum(carried(self, n) for n where ~direction = way(n) and n != ?);
    self + gain - loss
}

% The current circles the island anticlockwise.
function : nextDirection {
    south := cellPos(0) - 19.5;
    right := cellPos(1) - 24.5;
    if(random < eddies, trunc(4 * random), if(abs(right) - 5 > abs(south), if(right > 0, 1, 3), if(south < 0, 2, 0)))
}

[top]
components : lagoon westFactory@Generator northFactory@Generator
link : out@westFactory west@lagoon
link : out@northFactory north@lagoon

[westFactory]
distribution : constant
value : 600
initial : west
increment : 0

[northFactory]
distribution : constant
value : 600
initial : north
increment : 0

[lagoon]
type : cell
dim : (40,50)
arithmetic : standard
neighbors : vonNeumann(1)
neighborPorts : direction speed
initialPortValue : direction -1 speed 0
initialValue : 0
initialRange : (17,19)..(22,30) ?  (15,22)..(24,27) ?
initialRange : (0,0)..(3,7) ?  (0,0)..(7,3) ?  (35,42)..(39,49) ?  (0,44)..(5,49) ?
localTransition : water
zone : vegetation { (24,2)..(37,14) }
in : west north
link : west feed@lagoon(14,6)
link : north feed@lagoon(7,36)
portInTransition : feed@lagoon(14,6) discharge
portInTransition : feed@lagoon(7,36) discharge

[water]
rule : { } 0 { self = ? }
rule : { ~out := mixed; ~direction := nextDirection; ~speed := current; } 60000 { t }

[vegetation]
rule : { ~out := mixed * (1 - uptake); ~direction := nextDirection; ~speed := current; } 60000 { t }

% A factory tops its cell up every ten minutes.
[discharge]
rule : { ~out := max(mixed, if(time < hours * 3600000, portValue(thisPort), 0));
         ~direction := nextDirection; ~speed := current; } 60000 { t }

[measures]
measure : nitrogen { mean(c for c in lagoon where c != ?) } "Mean concentration"
measure : polluted { sum(1 for c in lagoon where c > 1) } "Above 1" "cells"
