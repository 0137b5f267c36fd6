% A fire in a bed of pine needles, in kelvin. A cell is 1 cm square.
% The port lit holds the time of ignition, or -1.
[parameters]
ignition : 573 400 700     "Ignition" "K"
extinction : 333 301 400   "Extinction" "K"
release : 2.74 0 10        "First release of heat" "K a step"
decay : 0.19 0 1           "Decay of the release" "in 100 steps"

#BeginMacro(conducted)
(0.98689 * (0,0) + 0.0031 * ((-1,0) + (1,0) + (0,-1) + (0,1)) + 0.213)
#EndMacro

[top]
components : bed

[bed]
type : cell
dim : (40,40)
arithmetic : standard
border : wrapped
initialValue : 300
neighbors : vonNeumann(1)
neighborPorts : lit
initialPortValue : lit -1
initialRange : (17,17)..(22,22) 900
localTransition : burn

[burn]
rule : 209 1 { (0,0)~lit >= 0 and (0,0) <= extinction }
rule : { #macro(conducted) + release * exp(-decay * (time - (0,0)~lit) / 100) } 1 { (0,0)~lit >= 0 }
rule : { ~out := #macro(conducted) + release; ~lit := time; } 1 { (0,0) >= ignition }
rule : { #macro(conducted) } 1 { t }

[measures]
measure : burnt { sum(1 for c in bed where c~lit >= 0) } "Ignited" "cm²"
measure : hottest { max(c for c in bed) } "Hottest cell" "K"
