% A beat crosses a sheet of heart muscle, by the equations of Aliev and Panfilov.
% A cell's value runs from 0 at rest, which is -80 mV, to 1, which is 20 mV.
[parameters]
side : 60 4 2000           "Side" "cells"
coupling : 4 0 20           "Coupling"      % diffusivity over the square of the spacing
threshold : 0.15 0 0.5      "Threshold"
recovers : 1 0 1            "Recovery" "0 or 1"

[top]
components : muscle

[muscle]
type : cell
dim : (side,side)
arithmetic : standard
neighbors : vonNeumann(1)
neighborPorts : out "Excitation"
initialRange : (0,0)..(5,5) 1
stateVariables : v
stateValues : 0
quantum : 0.005
localTransition : excite

[excite]
% The equations count time in units of 12.9 ms.
let : perSecond { 1000 / 12.9 }

derivative : {
    ~out := perSecond * (coupling * sum(n - self for n) - 8 * self * (self - threshold) * (self - 1) - self * $v);
    $v := perSecond * recovers * (0.002 + 0.2 * $v / (self + 0.3)) * (-$v - 8 * self * (self - threshold - 1));
} { t }

[measures]
measure : excited { mean(if(c > 0.5, 1, 0) for c in muscle) } "Share that is excited"
