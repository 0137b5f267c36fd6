% The spread rates lie on an ellipse with the fire at a focus.
#BeginMacro(eccentricity)
sqrt(1 - 1 / power(1 + wind / 4, 2))
#EndMacro

% Going one spacing at an angle a to the wind takes
% pace * (1 - eccentricity * cos a) minutes.
#BeginMacro(pace)
(spacing / (rate * (1 - #macro(eccentricity))))
#EndMacro

% The earliest minute at which a burning neighbour sets this cell alight.
% Each angle is the direction from that neighbour to the cell.
#BeginMacro(arrivalPointingUp)
min(if([1] >= 0, [1] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(330 - towards))), inf),
min(if([2] >= 0, [2] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(210 - towards))), inf),
    if([3] >= 0, [3] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(90 - towards))), inf)))
#EndMacro

#BeginMacro(arrivalPointingDown)
min(if([1] >= 0, [1] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(270 - towards))), inf),
min(if([2] >= 0, [2] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(150 - towards))), inf),
    if([3] >= 0, [3] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(30 - towards))), inf)))
#EndMacro

#BeginMacro(arrival)
if(odd(cellPos(0) + cellPos(1)), #macro(arrivalPointingUp), #macro(arrivalPointingDown))
#EndMacro
