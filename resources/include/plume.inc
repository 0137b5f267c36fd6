% A pollutant that a current carries over square cells, with diffusion and decay. A cell holds mg/l.
%
% The cell model gives the attributes depth (m, and 0 on land), currentEast and currentNorth (m/s).
% Its rules are in [drift]. These names are parameters, or lets of that section:
%   diffusivity   m²/s          decay     per day
%   discharge     g/s into this cell      fastest   the greatest speed of the current, which sets the step
% Nothing crosses the shore. At the border, water leaves with what it holds and comes in clean.
#include(tessera/steps.inc)
#include(tessera/places.inc)

#BeginMacro(plumeCells)
type : cell
arithmetic : standard
neighbors : (0,0) (0,1) (-1,0) (0,-1) (1,0) (0,2) (-2,0) (0,-2) (2,0) (-1,-1) (-1,1) (1,-1) (1,1)
neighborPorts : out "Concentration" "mg/l"
localTransition : drift
#EndMacro

% In steps. The cell model has the macro steppedCells too, and a variable 'held' that starts at 0.
#BeginMacro(plumeRules)
let : side { min(cellWidth, cellHeight) }
let : step { stepOf(min(600, 1 / (1e-9 + 4 * fastest / side + 8 * diffusivity / (side * side)))) }
let : seconds { step / 1000 }

#macro(awaitStep)
rule : ? { step } { not (~depth > 0) }
rule : { ~out := max(0, $held); ~clock := if(self > 0 or abs($held) > 0 or discharge > 0, time + step, ~clock); }
       { $held := (exactly($held) + seconds * gain(discharge, diffusivity, seconds)) * exp(-decay * seconds / 86400); }
       { step } { t }
#EndMacro

% As derivatives, for an integrator with a quantum.
#BeginMacro(plumeDerivatives)
derivative : { gain(discharge, diffusivity, 0) - decay / 86400 * self } { ~depth > 0 }
derivative : 0 { t }
#EndMacro

[functions]
% The concentration at the edge from 'up' to 'down' while so much of a cell passes. It is of third
% order, so it adds almost no diffusion of its own, and is limited so that it makes no new peak.
function : atEdge(far, up, down, passing) {
    behind := up - far;
    ahead := down - up;
    size := min(2 * abs(behind), 2 * abs(ahead), abs((2 - passing) * ahead + (1 + passing) * behind) / 3);
    up + (1 - passing) / 2 * if(far~depth > 0 and behind * ahead > 0, if(ahead > 0, size, -size), 0)
}

% A cell's current in the direction of a neighbour.
function : currentOf(cell, towards) {
    (cell~currentEast * east(towards) + cell~currentNorth * north(towards)) / distance(towards)
}

% What a current along an edge changes in half a step, in a cell that lies between 'before' and 'after'.
function : sideways(before, cell, after, towards, seconds) {
    passing := currentOf(cell, towards) * seconds / distance(towards) / 2;
    if(passing > 0, if(before~depth > 0, passing * (before - cell), 0), if(after~depth > 0, passing * (cell - after), 0))
}

% What passes from a to b, which lie in a line between 'before' and 'after', in g/s for each metre of their edge.
function : carried(before, a, b, after, towards, inA, inB, diffusivity, seconds) {
    speed := (currentOf(a, towards) + currentOf(b, towards)) / 2;
    passing := abs(speed) * seconds / distance(towards);
    drifting := speed * if(speed > 0, atEdge(before, a, b, passing) + inA, atEdge(after, b, a, passing) + inB);
    if(a~depth > 0 and b~depth > 0, min(a~depth, b~depth) * (drifting + diffusivity * (a - b) / distance(towards)),
    if(b~depth = ?, a~depth * a * max(0, currentOf(a, towards)),
    if(a~depth = ?, b~depth * b * min(0, currentOf(b, towards)), 0)))
}

% What the cell gains in mg/l a second, during a step of so many seconds.
function : gain(discharge, diffusivity, seconds) {
    down := sideways((-1,0), self, (1,0), (1,0), seconds);
    right := sideways((0,-1), self, (0,1), (0,1), seconds);
    alongRow :=
        carried((0,-2), (0,-1), self, (0,1), (0,1), sideways((-1,-1), (0,-1), (1,-1), (1,0), seconds), down, diffusivity, seconds)
        - carried((0,-1), self, (0,1), (0,2), (0,1), down, sideways((-1,1), (0,1), (1,1), (1,0), seconds), diffusivity, seconds);
    alongColumn :=
        carried((-2,0), (-1,0), self, (1,0), (1,0), sideways((-1,-1), (-1,0), (-1,1), (0,1), seconds), right, diffusivity, seconds)
        - carried((-1,0), self, (1,0), (2,0), (1,0), right, sideways((1,-1), (1,0), (1,1), (0,1), seconds), diffusivity, seconds);
    (alongRow / cellWidth + alongColumn / cellHeight + if(discharge > 0, discharge, 0) / (cellWidth * cellHeight)) / ~depth
}
