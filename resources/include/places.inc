% Finding a place on the map.

[functions]
% How far the cell's centre is from a point, in the map's own units. Keep it in an attribute 'away'.
% The point is moved by a hair, so that one on the edge between two cells belongs to one of them.
function : awayFrom(x, y) { hip(mapX - x - 1e-4, mapY - y + 2e-4) }

% True in the cell that is nearest to that point.
function : isNearest { all(~away <= n~away for n) }
