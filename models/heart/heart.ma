% The action potential of an atrial cell, in mV, as a chain of straight lines
% that is sampled at a fixed interval. The cells do not interact.
#BeginMacro(phase)
remainder(time + sampling, 77095)
#EndMacro

[parameters]
sampling : 5 1 100         "Sampling" "ms"

[top]
components : heart

[heart]
type : cell
dim : (5,5)
arithmetic : standard
initialValue : -85
localTransition : beat

[beat]
% Each rule gives the value for the next sample, so its phase is one sample ahead.
rule : -85 sampling { #macro(phase) = 0 }
rule : { -83.0275035 + 0.12686423 * #macro(phase) } sampling { #macro(phase) < 285 }
rule : { -151.270449 + 0.36919131 * #macro(phase) } sampling { #macro(phase) < 315 }
rule : { -378.594614 + 1.09229907 * #macro(phase) } sampling { #macro(phase) < 360 }
rule : { -38.3409317 + 0.15268376 * #macro(phase) } sampling { #macro(phase) < 415 }
rule : { 26.3        - 0.00494316 * #macro(phase) } sampling { #macro(phase) < 470 }
rule : { 40.7043237  - 0.03836983 * #macro(phase) } sampling { #macro(phase) < 980 }
rule : { 13.0643535  - 0.01071088 * #macro(phase) } sampling { #macro(phase) < 1780 }
rule : { -3.18042127 - 0.00154500 * #macro(phase) } sampling { #macro(phase) < 5030 }
rule : { -11.4659057 - 0.00036934 * #macro(phase) } sampling { #macro(phase) < 18430 }
rule : { 16.6510351  - 0.00192620 * #macro(phase) } sampling { #macro(phase) < 39940 }
rule : { -47.0156891 - 0.00045075 * #macro(phase) } sampling { #macro(phase) < 77095 }

[measures]
measure : potential { mean(c for c in heart) } "Mean potential" "mV"
