% Flow-injection analysis: a plug of water is washed out of a tube by acid.
% Row 0 is the axis and row 24 the wall. A cell is 0.1 cm long and 0.001 cm
% deep, and holds the concentration of the acid.
[parameters]
speed : 22.578 1 100       "Speed on the axis" "cm/s"
acid : 0.8 0 1             "Acid" "concentration"
sample : 107 0 199         "End of the plug" "column"

[top]
components : tube mixer@ConstGenerator
link : out@mixer mix@tube

% The time that a molecule takes to diffuse across one row.
[mixer]
frequency : 14ms

[tube]
type : cell
dim : (25,200)
arithmetic : standard
delay : inertial
neighbors : (-1,0) (0,-1) (0,0) (1,0)
initialValue : acid
initialRange : (0,0)..(24,sample) 0
localTransition : flow
in : mix
link : mix mix@tube(0,0)..(24,199)
portInTransition : mix@tube(0,0)..(24,199) diffuse

[flow]
% The flow is laminar: its speed falls along a parabola to 0 at the wall.
rule : { if(cellPos(1) = 0, acid, (0,-1)) }
       { 1000 * 0.1 / (speed * (1 - power((cellPos(0) + 0.5) / 25, 2))) }
       { t }

[diffuse]
rule : { ((0,0) + (1,0)) / 2 } 1 { cellPos(0) = 0 }
rule : { ((-1,0) + (0,0)) / 2 } 1 { cellPos(0) = 24 }
rule : { ((-1,0) + (0,0) + (1,0)) / 3 } 1 { t }

[measures]
measure : acid { mean(c for c in tube) } "Mean concentration"
measure : atOutlet { mean(c for c in tube where cellPos(1) = 199) } "At the outlet"
