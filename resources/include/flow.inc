% Water that runs to each lower neighbour in proportion to its own depth and to the drop.
% A cell holds a depth, and has its height in the attribute 'ground'. Where either
% is ?, no water crosses.

[functions]
% The height of the water's surface.
function : level(cell) { cell + cell~ground }

% A neighbour in the same plane that can hold water.
function : adjoins(n) { (east(n) != 0 or north(n) != 0) and level(n) != ? }

% What comes from the higher neighbours, and what goes to the lower ones, as depth times drop.
function : inflow { sum(max(0, level(n) - level(self)) * n for n where adjoins(n)) }
function : outflow { self * sum(max(0, level(self) - n - n~ground) for n where adjoins(n)) }
