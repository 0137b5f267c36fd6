% The action potential as twelve events, each of which carries a straight line.
% A beat starts in one corner, and a resting cell fires when a neighbour is positive.
#BeginMacro(age)
(time - $fired)
#EndMacro

[parameters]
together : 0 0 1           "All are pacemakers" "0 or 1"    % 1 makes every cell a pacemaker, as in the sampled model

[top]
components : heart

[heart]
type : cell
dim : (5,5)
arithmetic : standard
delay : inertial
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)
initialValue : -85
stateVariables : fired
stateValues : -100000
localTransition : beat

[beat]
rule : { poly(-83.0275035, 0.12686423) } { $fired := time; } 0
       { #macro(age) >= 77095 and (together = 1 or cellPos(0) + cellPos(1) = 0
                                   or (-1,0) > 0 or (0,-1) > 0 or (0,1) > 0 or (1,0) > 0) }

% Each rule schedules the next segment for the age at which it starts.
rule : { poly(-46.050926, 0.36919131) } { 285 - #macro(age) } { #macro(age) < 285 }
rule : { poly(-34.520407, 1.09229907) } { 315 - #macro(age) } { #macro(age) < 315 }
rule : { poly(16.625222, 0.15268376) } { 360 - #macro(age) } { #macro(age) < 360 }
rule : { poly(24.248589, -0.00494316) } { 415 - #macro(age) } { #macro(age) < 415 }
rule : { poly(22.670504, -0.03836983) } { 470 - #macro(age) } { #macro(age) < 470 }
rule : { poly(2.567691, -0.01071088) } { 980 - #macro(age) } { #macro(age) < 980 }
rule : { poly(-5.930521, -0.00154500) } { 1780 - #macro(age) } { #macro(age) < 1780 }
rule : { poly(-13.323686, -0.00036934) } { 5030 - #macro(age) } { #macro(age) < 5030 }
rule : { poly(-18.848831, -0.00192620) } { 18430 - #macro(age) } { #macro(age) < 18430 }
rule : { poly(-65.018644, -0.00045075) } { 39940 - #macro(age) } { #macro(age) < 39940 }
rule : -83 { 77095 - #macro(age) } { #macro(age) < 77095 }
rule : { } 0 { t }

[measures]
measure : potential { mean(c for c in heart) } "Mean potential" "mV"
