% The slope of the ground, on square cells that have an attribute 'height'
% and the four neighbours that share an edge.

[functions]
% The rise from the neighbour 'back' to the opposite one, over the square of
% the distance to either. Beside a border or no-data, the ground counts as level.
function : riseBetween(back, ahead) {
    rise := (ahead~height - back~height) / (2 * distance(ahead) * distance(ahead));
    if(isUndefined(rise), 0, rise)
}

% How much the ground rises for each unit of distance to the east, and to the north.
function : riseEast { riseBetween((0,-1), (0,1)) * east((0,1)) + riseBetween((1,0), (-1,0)) * east((-1,0)) }
function : riseNorth { riseBetween((0,-1), (0,1)) * north((0,1)) + riseBetween((1,0), (-1,0)) * north((-1,0)) }
