% The membrane of a heart cell at a potential v in mV.

[functions]
% The rates at which the gates open and close, per ms.
function : alpha_m(v) { 0.1 * (-v - 48) / (exp((-v - 48) / 15) - 1) }
function : beta_m(v) { 0.12 * (v + 8) / (exp((v + 8) / 5) - 1) }
function : alpha_h(v) { 0.17 * exp((-v - 90) / 20) }
function : beta_h(v) { 1 / (exp((-v - 42) / 10) + 1) }
function : alpha_n(v) { 0.0001 * (-v - 50) / (exp((-v - 50) / 10) - 1) }
function : beta_n(v) { 0.002 * exp((-v - 90) / 80) }

% A gate after a step of Euler's method, and after one along its exact exponential.
function : stepped(gate, opening, closing, step) { gate + step * (opening * (1 - gate) - closing * gate) }
function : relaxed(gate, opening, closing, step) {
    gate + (opening / (opening + closing) - gate) * (1 - exp(-step * (opening + closing)))
}

% The currents, in uA/cm2. 'extra' is a further conductance.
function : sodium(v, m, h) { (400 * m * m * m * h + 0.14) * (v - 40) }
function : potassium(v, n, extra) {
    (1.2 * exp((-v - 90) / 50) + 0.015 * exp((v + 90) / 60) + 1.2 * n * n * n * n + extra) * (v + 100)
}
