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
#BeginMacro(arrival)
min(if([1] >= 0, [1] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(180 - towards))), inf),
min(if([2] >= 0, [2] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(240 - towards))), inf),
min(if([3] >= 0, [3] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(300 - towards))), inf),
min(if([4] >= 0, [4] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(0 - towards))), inf),
min(if([5] >= 0, [5] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(60 - towards))), inf),
    if([6] >= 0, [6] + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(120 - towards))), inf))))))
#EndMacro
