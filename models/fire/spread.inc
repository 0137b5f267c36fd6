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
min(if((0,-1) >= 0, (0,-1) + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(0 - towards))), inf),
min(if((1,-1) >= 0, (1,-1) + sqrt(2) * #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(45 - towards))), inf),
min(if((1,0) >= 0, (1,0) + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(90 - towards))), inf),
min(if((1,1) >= 0, (1,1) + sqrt(2) * #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(135 - towards))), inf),
min(if((0,1) >= 0, (0,1) + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(180 - towards))), inf),
min(if((-1,1) >= 0, (-1,1) + sqrt(2) * #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(225 - towards))), inf),
min(if((-1,0) >= 0, (-1,0) + #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(270 - towards))), inf),
    if((-1,-1) >= 0, (-1,-1) + sqrt(2) * #macro(pace) * (1 - #macro(eccentricity) * cos(degToRad(315 - towards))), inf))))))))
#EndMacro
