% A one-way ring road with a traffic light. 1 is a car, which moves east
% when the cell ahead is free. The port red is 1 on the stop line while
% the light is red.
[parameters]
density : 0.25 0 1         "Cars at first" "share of cells"
green : 20 1 600           "Green light" "s"    % whole seconds
stop : 15 1 600            "Red light" "s"

[top]
components : road light
link : red@light red@road

% The light changes on the half second, between two moves.
[light]
type : graph
out : red
state : starting 500
state : go { green * 1000 }
state : wait { stop * 1000 }
internal : starting go
internal : go wait { ~red := 1; }
internal : wait go { ~red := 0; }

[road]
type : cell
dim : (6,60)
arithmetic : standard
border : wrapped
neighbors : (0,-1) (0,0) (0,1)
neighborPorts : red
initialValue : ?
initialPortValue : red 0
localTransition : drive
in : red
link : red signal@road(0,40)..(5,40)
portInTransition : signal@road(0,40)..(5,40) switch

[drive]
rule : { if(random < density, 1, 0) } 0 { isUndefined((0,0)) }
rule : 0 1000 { (0,0) = 1 and (0,1) = 0 and (0,1)~red = 0 }
rule : 1 1000 { (0,0) = 0 and (0,-1) = 1 and (0,0)~red = 0 }
rule : { } 0 { t }

[switch]
rule : { ~red := portValue(thisPort); } 500 { t }

[measures]
measure : moving { sum(1 for c in road where c = 1 and (0,1) = 0 and (0,1)~red = 0) } "Moving" "cars"
measure : waiting { sum(1 for c in road where c = 1) - moving } "Waiting" "cars"
