% The spread of a fire from cell to cell, on any lattice and with any neighbourhood.
% A cell holds the minute at which it caught fire, or a negative number if it has not.

[functions]
% The rates of spread lie on an ellipse with the fire at a focus. This is
% its eccentricity in a wind at the height of the flames, in mi/h.
function : eccentricityIn(wind) { sqrt(1 - 1 / power(1 + wind / 4, 2)) }

% The earliest minute at which a burning neighbour sets this cell alight, or
% inf. The head of the fire runs at 'rate', in the space's distances a minute,
% in the direction of the vector (headEast, headNorth).
function : earliestArrival(rate, eccentricity, headEast, headNorth) {
    length := sqrt(headEast * headEast + headNorth * headNorth);
    lean := if(length > 0, eccentricity / length, 0);
    pace := 1 / (rate * (1 - eccentricity));
    min(n + pace * (distance(n) + lean * headEast * east(n) + lean * headNorth * north(n)) for n where n >= 0)
}

% The same in a steady wind of so many mi/h, which blows towards an angle
% in degrees anticlockwise from east.
function : arrivalInWind(rate, wind, towards) {
    earliestArrival(rate, eccentricityIn(wind), cos(degToRad(towards)), sin(degToRad(towards)))
}

% The delay from now to a minute of the run, in ms.
function : delayUntil(minute) { max(0, minute * 60000 - time) }
