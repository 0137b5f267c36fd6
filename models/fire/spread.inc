% The earliest minute at which a burning neighbour sets this cell alight: the neighbour's
% ignition time, plus distance over spread rate. Cells are 15.24 m wide, and 21.552615 m
% from corner to corner. The rates are in m/min, for a wind towards the north-east.
#BeginMacro(arrival)
min(min(min(if((1,-1)  >= 0, (1,-1)  + 21.552615 / 17.967136, inf),    % downwind
            if((1,0)   >= 0, (1,0)   + 15.24     /  5.106976, inf)),
        min(if((0,-1)  >= 0, (0,-1)  + 15.24     /  5.106976, inf),
            if((-1,-1) >= 0, (-1,-1) + 21.552615 /  1.872060, inf))),  % across the wind
    min(min(if((1,1)   >= 0, (1,1)   + 21.552615 /  1.872060, inf),
            if((-1,0)  >= 0, (-1,0)  + 15.24     /  1.146091, inf)),
        min(if((0,1)   >= 0, (0,1)   + 15.24     /  1.146091, inf),
            if((-1,1)  >= 0, (-1,1)  + 21.552615 /  0.987474, inf))))  % upwind
#EndMacro
