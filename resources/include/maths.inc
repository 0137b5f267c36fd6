% Small functions of numbers. A model gets them with #include(tessera/maths.inc).

[functions]
% x, kept from low to high.
function : clamp(x, low, high) { min(high, max(low, x)) }

% a when share is 0, b when it is 1, and on a straight line between.
function : mix(a, b, share) { a + (b - a) * share }

% x, or the fallback where x is ?.
function : orElse(x, fallback) { if(isUndefined(x), fallback, x) }

function : square(x) { x * x }
