% Rain that runs off over square cells, by the local inertial form of the shallow water equations
% (P. Bates, M. Horritt and T. Fewtrell, 2010) with Manning's friction. A cell holds the depth in m.
%
% The cell model gives the attributes height (m) and roughness (Manning's n). Its rules are in [runoff].
% These names are parameters, or lets of that section:
%   rain, infiltration   mm an hour
%   fastest              the greatest speed of the water in m/s, which sets the step
%   openEdges            1 lets water leave where the ground falls to the border or to no-data
#include(tessera/steps.inc)

#BeginMacro(floodCells)
#macro(steppedCells)
neighbors : vonNeumann(1)
localTransition : runoff
neighborPorts : out "Depth" "m"  discharge "Discharge" "m³/s"  soaked "Soaked in" "m"  drained "Left over the edge" "m"
neighborPorts : flowRight flowDown
initialPortValue : discharge 0  soaked 0  drained 0  flowRight 0  flowDown 0
stateVariables : water soaked drained
stateValues : 0 0 0
#EndMacro

#BeginMacro(floodRules)
let : step { stepOf(min(cellWidth, cellHeight) / (4 * fastest)) }
let : seconds { step / 1000 }

% What flows to the right and down through each edge of the cell, in m²/s.
let : overRight { openEdges * spilling((0,1), (0,-1), cellWidth, seconds) }
let : overLeft { openEdges * spilling((0,-1), (0,1), cellWidth, seconds) }
let : overBottom { openEdges * spilling((1,0), (-1,0), cellHeight, seconds) }
let : overTop { openEdges * spilling((-1,0), (1,0), cellHeight, seconds) }
let : right { flowing(self, (0,1), ~flowRight, cellWidth, seconds) + overRight }
let : left { flowing((0,-1), self, (0,-1)~flowRight, cellWidth, seconds) - overLeft }
let : bottom { flowing(self, (1,0), ~flowDown, cellHeight, seconds) + overBottom }
let : top { flowing((-1,0), self, (-1,0)~flowDown, cellHeight, seconds) - overTop }

let : falling { if(rain > 0, rain / 3600000, 0) }
let : water { exactly($water) + seconds * (falling + (left - right) / cellWidth + (top - bottom) / cellHeight) }
let : soaking { min(water, seconds * infiltration / 3600000) }

#macro(awaitStep)
rule : ? { step } { ~height = ? }
rule : { ~out := $water; ~flowRight := right; ~flowDown := bottom; ~soaked := $soaked; ~drained := $drained;
         ~discharge := (max(0, right) - min(0, left)) * cellHeight + (max(0, bottom) - min(0, top)) * cellWidth;
         ~clock := if(self > 0 or $water > 0 or rain > 0, time + step, ~clock); }
       { $soaked := $soaked + soaking;
         $drained := $drained + seconds * ((overRight + overLeft) / cellWidth + (overBottom + overTop) / cellHeight);
         $water := water - soaking; }
       { step } { t }
#EndMacro

[functions]
% A cell gives at most a quarter of its water through one edge in a step, so that no depth can fall
% below 0, even on a cliff. A film of 0.1 mm stays.
function : mostFrom(cell, gap, seconds) { max(0, cell - 1e-4) / 4 * gap / seconds }

% The flow from a to b, given that of the step before. Friction is implicit. In water so deep that a wave
% would outrun the step, the wave is slowed; that leaves steady flow as it is.
function : flowing(a, b, before, gap, seconds) {
    depth := max(a + a~height, b + b~height) - max(a~height, b~height);
    pull := min(accel * depth, gap * gap / (8 * seconds * seconds)) * seconds;
    pushed := before + pull * (a + a~height - b - b~height) / gap;
    manning := (a~roughness + b~roughness) / 2;
    drag := pull * manning * manning / power(depth, 10 / 3);
    flow := 2 * pushed / (1 + sqrt(1 + 4 * drag * abs(pushed)));
    if(depth > 1e-4, max(-mostFrom(b, gap, seconds), min(mostFrom(a, gap, seconds), flow)), 0)
}

% What leaves towards a neighbour that has no ground: uniform flow down the slope from the opposite one, or down 1 in 1000.
function : spilling(outer, inner, gap, seconds) {
    fall := if(inner~height = ?, 0, (inner~height - ~height) / gap);
    if(outer~height = ? and fall >= 0 and self > 1e-4,
       min(mostFrom(self, gap, seconds), power(self, 5 / 3) * sqrt(max(fall, 0.001)) / ~roughness), 0)
}
