% A sheet of heart cells with Hodgkin-Huxley dynamics, in Noble's form of 1962.
% A cell's value is its membrane potential in mV; m, h and n are its ion gates.
#include(noble.inc)

[parameters]
dt : 0.1 0.01 0.2       % ms
coupling : 0.1 0 1      % to each neighbour, per ms
quieting : 0.15 0 1     % extra potassium conductance outside the pacemaker, mS/cm2

[top]
components : tissue

[tissue]
type : cell
dim : (40,40)
arithmetic : standard
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)
initialValue : -87
initialRange : (0,0)..(3,3) -20
stateVariables : m h n
stateValues : 0.03 0.88 0.3
localTransition : membrane

[membrane]
% The gate m is far faster than the step, so it relaxes along its exact exponential.
rule : { (0,0) + dt * (coupling * #macro(laplacian) - #macro(current) / 12) }
       { $m := $m + (#macro(alpha_m) / (#macro(alpha_m) + #macro(beta_m)) - $m)
                    * (1 - exp(-dt * (#macro(alpha_m) + #macro(beta_m))));
         $h := $h + dt * (#macro(alpha_h) * (1 - $h) - #macro(beta_h) * $h);
         $n := $n + dt * (#macro(alpha_n) * (1 - $n) - #macro(beta_n) * $n); }
       dt { t }
