% The slope of the ground, on cells that have an attribute 'height'.

[functions]
% The rise in the direction (x, y) of the plane that fits the neighbours best, on any lattice.
% The nearer ones count more, so that among eight squares this is B. Horn's slope.
function : fitWeight(n) { if(n~height = ?, 0, 1 / (distance(n) * distance(n))) }
function : fittedRise(x, y) {
    xx := sum(fitWeight(n) * east(n) * east(n) for n);
    xy := sum(fitWeight(n) * east(n) * north(n) for n);
    yy := sum(fitWeight(n) * north(n) * north(n) for n);
    xh := sum(fitWeight(n) * east(n) * (n~height - ~height) for n where n~height != ?);
    yh := sum(fitWeight(n) * north(n) * (n~height - ~height) for n where n~height != ?);
    if(~height != ? and xx * yy - xy * xy > 1e-6, (x * (yy * xh - xy * yh) + y * (xx * yh - xy * xh)) / (xx * yy - xy * xy), 0)
}

% The rest is for squares, and takes the four neighbours that share an edge.
% The rise from the neighbour 'back' to the opposite one, over the square of
% the distance to either. Beside a border or no-data, the ground counts as level.
function : riseBetween(back, ahead) {
    rise := (ahead~height - back~height) / (2 * distance(ahead) * distance(ahead));
    if(isUndefined(rise), 0, rise)
}

% How much the ground rises for each unit of distance to the east, and to the north.
function : riseEast { riseBetween((0,-1), (0,1)) * east((0,1)) + riseBetween((1,0), (-1,0)) * east((-1,0)) }
function : riseNorth { riseBetween((0,-1), (0,1)) * north((0,1)) + riseBetween((1,0), (-1,0)) * north((-1,0)) }
