% A fire in a bed of pine needles, in kelvin. A cell is 1 cm square.
% Plane 1 holds the time of ignition, or -1.
[parameters]
ignition : 573 400 700     "Ignition" "K"
extinction : 333 301 400   "Extinction" "K"
release : 2.74 0 10        "First release of heat" "K a step"
decay : 0.19 0 1           "Decay of the release" "in 100 steps"

#BeginMacro(conducted)
(0.98689 * (0,0,0) + 0.0031 * ((-1,0,0) + (1,0,0) + (0,-1,0) + (0,1,0)) + 0.213)
#EndMacro

[top]
components : bed

[bed]
type : cell
dim : (40,40,2)
arithmetic : standard
border : wrapped
initialValue : 300
neighbors : (0,0,0) (-1,0,0) (1,0,0) (0,-1,0) (0,1,0) (0,0,1)
initialRange : (0,0,1)..(39,39,1) -1  (17,17,0)..(22,22,0) 900
zone : clock { (0,0,1)..(39,39,1) }
localTransition : burn

[burn]
rule : 209 1 { (0,0,1) >= 0 and (0,0,0) <= extinction }
rule : { #macro(conducted) + release * exp(-decay * (time - (0,0,1)) / 100) } 1 { (0,0,1) >= 0 }
rule : { #macro(conducted) + release } 1 { (0,0,0) >= ignition }
rule : { #macro(conducted) } 1 { t }

% The border wraps, so here (0,0,1) is the temperature.
[clock]
rule : { time } 1 { (0,0,0) < 0 and (0,0,1) >= ignition }
rule : { (0,0,0) } 1 { t }

[measures]
measure : burnt { sum(1 for c in bed where cellPos(2) = 1 and c >= 0) } "Ignited" "cm²"
measure : hottest { max(c for c in bed where cellPos(2) = 0) } "Hottest cell" "K"
