% A sheet of heart cells with Hodgkin-Huxley dynamics, in Noble's form of 1962.
% A cell's value is its membrane potential in mV; m, h and n are its ion gates.
#include(noble.inc)

[parameters]
dt : 0.1 0.01 0.2           "Step" "ms"
coupling : 0.1 0 1          "Coupling" "per ms"
quieting : 0.15 0 1         "Extra potassium conductance" "mS/cm²"    % outside the pacemaker

[top]
components : tissue

[tissue]
type : cell
dim : (40,40)
arithmetic : standard
neighbors : (-1,0) (1,0) (0,-1) (0,1) (0,0)
neighborPorts : out "Potential" "mV"
initialValue : -87
initialRange : (0,0)..(3,3) -20
stateVariables : m h n
stateValues : 0.03 0.88 0.3
localTransition : membrane

[membrane]
let : inPacemaker { cellPos(0) < 4 and cellPos(1) < 4 }
let : current { sodium(self, $m, $h) + potassium(self, $n, if(inPacemaker, 0, quieting)) }

% The membrane holds 12 uF/cm2. The gate m is far faster than the step.
rule : { self + dt * (coupling * sum(n - self for n) - current / 12) }
       { $m := relaxed($m, alpha_m(self), beta_m(self), dt);
         $h := stepped($h, alpha_h(self), beta_h(self), dt);
         $n := stepped($n, alpha_n(self), beta_n(self), dt); }
       dt { t }

[measures]
measure : excited { sum(1 for c in tissue where c > -40) } "Above -40 mV" "cells"
measure : potential { mean(c for c in tissue) } "Mean potential" "mV"
