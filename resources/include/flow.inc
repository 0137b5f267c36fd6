% Water that runs to each lower neighbour in proportion to its own depth and to the drop.
% A cell holds a depth, and has its height in the attribute 'ground'. Where either
% is ?, no water crosses.

[functions]
% The height of the water's surface.
function : level(cell) { cell + cell~ground }

% What comes from the higher neighbours, and what goes to the lower ones, as depth times drop.
function : inflow { sum(max(0, level(n) - level(self)) * n for n where level(n) != ?) }
function : outflow { self * sum(max(0, level(self) - n - n~ground) for n where level(n) != ?) }
