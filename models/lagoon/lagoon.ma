% Nitrogen from two outfalls drifts through a lagoon. A cell holds a
% concentration up to 20, and land is ?. Water leaves a cell in one
% direction: 0 east, 1 north, 2 west or 3 south.
[parameters]
west : 12 0 20          % the concentration at each outfall
north : 12 0 20
hours : 1000 0 1000     % how long they discharge
current : 0.25 0 0.25   % the share of a cell that moves on in a minute
eddies : 0.6 0 1        % the chance that a cell's water goes any way
uptake : 0.02 0 1       % the share that vegetation absorbs in a minute

#BeginMacro(gain)
(20 - (0,0)) / 20 * (  if((0,-1)~direction = 0, (0,-1) * (0,-1)~speed, 0)
                     + if((1,0)~direction = 1, (1,0) * (1,0)~speed, 0)
                     + if((0,1)~direction = 2, (0,1) * (0,1)~speed, 0)
                     + if((-1,0)~direction = 3, (-1,0) * (-1,0)~speed, 0))
#EndMacro

#BeginMacro(downstream)
if((0,0)~direction = 0, (0,1), if((0,0)~direction = 1, (-1,0), if((0,0)~direction = 2, (0,-1), (1,0))))
#EndMacro

#BeginMacro(loss)
if(isUndefined(#macro(downstream)), 0, (20 - #macro(downstream)) / 20 * (0,0) * (0,0)~speed)
#EndMacro

% The current circles the island anticlockwise.
#BeginMacro(direction)
if(random < eddies, trunc(4 * random),
   if(abs(cellPos(1) - 24.5) - 5 > abs(cellPos(0) - 19.5), if(cellPos(1) > 24.5, 1, 3), if(cellPos(0) < 19.5, 2, 0)))
#EndMacro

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
rule : { } 0 { isUndefined((0,0)) }
rule : { ~out := (0,0) + #macro(gain) - #macro(loss);
         ~direction := #macro(direction); ~speed := current; } 60000 { t }

[vegetation]
rule : { ~out := ((0,0) + #macro(gain) - #macro(loss)) * (1 - uptake);
         ~direction := #macro(direction); ~speed := current; } 60000 { t }

% A factory tops its cell up every ten minutes.
[discharge]
rule : { ~out := max((0,0) + #macro(gain) - #macro(loss), if(time < hours * 3600000, portValue(thisPort), 0));
         ~direction := #macro(direction); ~speed := current; } 60000 { t }
