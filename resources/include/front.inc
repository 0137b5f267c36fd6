% A front that spreads at a rate which depends on its direction, on any lattice.
%
% On even ground it is an ellipse with its source at a focus, and takes
%     pace * (the length on the ground) - leanEast * x - leanNorth * y
% minutes for a way of x to the east and y to the north. The ground rises by the attributes riseEast and
% riseNorth. A cell is -1 until the front comes, then the minute at which it came; -2 keeps the front out.
%
% Steps from neighbour to neighbour would give a polygon. So each cell also passes on its ray: the way
% to it from where the front seems to come from, in the ports rayEast and rayNorth. A cell looks up that
% ray, and takes its time from the two neighbours between which the ray comes in.

#BeginMacro(frontCells)
delay : inertial
neighbors : moore(1)
initialValue : -1
neighborPorts : rayEast rayNorth
initialPortValue : rayEast ?  rayNorth ?
stateVariables : due  rayEast rayNorth  pace leanEast leanNorth  since scale  nextDue nextEast nextNorth
stateValues :    inf  0       0         ?    ?        ?          0     1      0       0        0
#EndMacro

% From the lets pace, leanEast and leanNorth, these find the cell's 'arrival'.
#BeginMacro(frontLets)
let : now { time / 60000 }

% When the rates change, the front goes on from where it is. What is left of a cell's wait is stretched by
% 'slowing', and the time since its neighbours were reached, up to 'since', by 'scale'.
let : changed { abs(pace - $pace) + abs(leanEast - $leanEast) + abs(leanNorth - $leanNorth) > 1e-9 * pace }
let : slowing {
    length := sqrt(along($rayEast, $rayNorth, $rayEast, $rayNorth));
    x := $pace * along($rayEast, $rayNorth, 1, 0) / length - $leanEast;
    y := $pace * along($rayEast, $rayNorth, 0, 1) / length - $leanNorth;
    if(changed and $due < inf, 1 / speedAcross(x, y, pace, leanEast, leanNorth), 1)
}
let : kept { if(changed, now + ($due - now) * slowing, $due) }
let : since { if(changed, now, $since) }
let : scale {
    first := min(n for n where reached(n));
    if(changed and first < now, slowing * (now - minuteOf(first, $since, $scale)) / (now - first), $scale)
}

% So that the front cannot slip through between two barriers, it crosses only those corners
% that lie further from the barriers' middle than any of them does; and none between a barrier and the border.
let : barredEast { sum(east(n) for n where n = -2) }
let : barredNorth { sum(north(n) for n where n = -2) }
let : flank {
    least := min(towards(n, barredEast, barredNorth) for n where n = -2);
    atBorder := abs(sum(east(n) for n)) + abs(sum(north(n) for n)) > 1e-6;
    if(least < -0.45 * sqrt(barredEast * barredEast + barredNorth * barredNorth) + 1e-6 or (atBorder and least < inf), -inf, least - 1e-6)
}

% The first way: one step from a neighbour.
let : direct { min(byStep(n, since, scale, pace, leanEast, leanNorth) for n where leadsIn(n, barredEast, barredNorth, flank)) }
let : stepEast { max(-east(n) for n where leadsIn(n, barredEast, barredNorth, flank) and byStep(n, since, scale, pace, leanEast, leanNorth) <= direct) }
let : stepNorth { max(-north(n) for n where leadsIn(n, barredEast, barredNorth, flank) and byStep(n, since, scale, pace, leanEast, leanNorth) <= direct
                      and -east(n) = stepEast) }

% The neighbours' ray that promises most, and the two neighbours on its left and right.
let : promised { min(byRay(n, since, scale, pace, leanEast, leanNorth) for n where leadsIn(n, barredEast, barredNorth, flank)) }
let : wayEast { max(n~rayEast - east(n) for n where leadsIn(n, barredEast, barredNorth, flank) and byRay(n, since, scale, pace, leanEast, leanNorth) <= promised) }
let : wayNorth { max(n~rayNorth - north(n) for n where leadsIn(n, barredEast, barredNorth, flank) and byRay(n, since, scale, pace, leanEast, leanNorth) <= promised
                     and n~rayEast - east(n) = wayEast) }
let : left { min(bearing(n, wayEast, wayNorth) for n where isOpen(n, barredEast, barredNorth, flank) and bearing(n, wayEast, wayNorth) >= 0) }
let : right { max(bearing(n, wayEast, wayNorth) for n where isOpen(n, barredEast, barredNorth, flank) and bearing(n, wayEast, wayNorth) < -1e-8) }
let : x1 { sum(east(n) for n where liesAt(n, left, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : y1 { sum(north(n) for n where liesAt(n, left, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : t1 { sum(passedAt(n, since, scale) for n where liesAt(n, left, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : x2 { sum(east(n) for n where liesAt(n, right, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : y2 { sum(north(n) for n where liesAt(n, right, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : t2 { sum(passedAt(n, since, scale) for n where liesAt(n, right, wayEast, wayNorth, barredEast, barredNorth, flank)) }
let : comesBetween { x2 * y1 - x1 * y2 > 0 }

% The second way: along that ray, which is exact on even ground. The cell waits for a neighbour
% that the ray reaches first, and does without one that it reaches later.
let : curved {
    whole := minutesFor(wayEast, wayNorth, pace, leanEast, leanNorth);
    after1 := whole - minutesFor(wayEast + x1, wayNorth + y1, pace, leanEast, leanNorth);
    after2 := whole - minutesFor(wayEast + x2, wayNorth + y2, pace, leanEast, leanNorth);
    part := (wayNorth * x1 - wayEast * y1) / (wayNorth * (x1 - x2) - wayEast * (y1 - y2));
    minute := if(left = 0 or (comesBetween and t2 = inf and after2 < 1e-6 * pace), t1 + after1,
              if(not comesBetween, inf,
              if(t1 = inf and after1 < 1e-6 * pace, t2 + after2, (t1 + after1) * (1 - part) + (t2 + after2) * part)));
    if(minute < inf, minute, inf)
}

% The third way: as a straight front between the same two. It bends the ray where the ground changes.
let : crossing { crossingPart(x1, y1, t1, x2, y2, t2, pace, leanEast, leanNorth) }
let : crossEast { -x1 - crossing * (x2 - x1) }
let : crossNorth { -y1 - crossing * (y2 - y1) }
let : straight { if(comesBetween and crossing > 0 and crossing < 1,
                    t1 + crossing * (t2 - t1) + minutesFor(crossEast, crossNorth, pace, leanEast, leanNorth), inf) }
let : stretch { sqrt((wayEast * wayEast + wayNorth * wayNorth) / (crossEast * crossEast + crossNorth * crossNorth)) }

let : found { min(direct, curved, straight) }
let : foundEast { if(curved <= found, wayEast, if(straight <= found, stretch * crossEast, stepEast)) }
let : foundNorth { if(curved <= found, wayNorth, if(straight <= found, stretch * crossNorth, stepNorth)) }
% A cell that was still waiting when the rates changed cannot have been reached before that.
let : arrival { max(since, min(kept, found)) }
#EndMacro

% What a waiting cell keeps. The first three wait in spare variables, since an assignment
% to a variable that they read would have them worked out again.
#BeginMacro(frontKept)
$nextDue := arrival; $nextEast := if(found < kept, foundEast, $rayEast); $nextNorth := if(found < kept, foundNorth, $rayNorth);
$scale := scale; $since := since; $pace := pace; $leanEast := leanEast; $leanNorth := leanNorth;
$due := $nextDue; $rayEast := $nextEast; $rayNorth := $nextNorth;
#EndMacro

[functions]
% The product of two ways as they lie on the ground, and that of two gradients.
function : along(x1, y1, x2, y2) {
    x1 * x2 + y1 * y2 + (~riseEast * x1 + ~riseNorth * y1) * (~riseEast * x2 + ~riseNorth * y2)
}
function : across(x1, y1, x2, y2) {
    x1 * x2 + y1 * y2 - (~riseEast * x1 + ~riseNorth * y1) * (~riseEast * x2 + ~riseNorth * y2)
        / (1 + ~riseEast * ~riseEast + ~riseNorth * ~riseNorth)
}

function : minutesFor(x, y, pace, leanEast, leanNorth) { pace * sqrt(along(x, y, x, y)) - leanEast * x - leanNorth * y }

% How fast a straight front moves, times the size of its gradient (x, y).
function : speedAcross(x, y, pace, leanEast, leanNorth) {
    lean := across(leanEast, leanNorth, x, y);
    rest := pace * pace - across(leanEast, leanNorth, leanEast, leanNorth);
    (lean + sqrt(lean * lean + rest * across(x, y, x, y))) / rest
}

function : reached(n) { n >= 0 and not isUndefined(n~rayEast) }
function : towards(n, x, y) { east(n) / distance(n) * x + north(n) / distance(n) * y }
function : isOpen(n, barredEast, barredNorth, flank) { distance(n) < beyondEdges or towards(n, barredEast, barredNorth) < flank }
function : leadsIn(n, barredEast, barredNorth, flank) { reached(n) and isOpen(n, barredEast, barredNorth, flank) }

% A distance between those of the neighbours that share an edge and those that share a corner.
function : beyondEdges { max(1.3 * min(distance(n) for n), 1.000001 * cellWidth, 1.000001 * cellHeight) }

% A past minute, as if the present rates had always held. That of a neighbour is inf until it is reached, and ? in a barrier.
function : minuteOf(minute, since, scale) { if(minute < since, since - (since - minute) * scale, minute) }
function : passedAt(n, since, scale) { if(reached(n), minuteOf(n, since, scale), if(n = -2, ?, inf)) }

function : byStep(n, since, scale, pace, leanEast, leanNorth) {
    minuteOf(n, since, scale) + minutesFor(-east(n), -north(n), pace, leanEast, leanNorth)
}
function : byRay(n, since, scale, pace, leanEast, leanNorth) {
    minuteOf(n, since, scale) + minutesFor(n~rayEast - east(n), n~rayNorth - north(n), pace, leanEast, leanNorth)
        - minutesFor(n~rayEast, n~rayNorth, pace, leanEast, leanNorth)
}

% Where a neighbour lies, looking up the ray (x, y): 0 ahead, 1 on the left and -1 on the right.
function : bearing(n, x, y) {
    ahead := -(x * east(n) + y * north(n));
    left := y * east(n) - x * north(n);
    turn := 1 - ahead / (abs(ahead) + abs(left));
    if(left < 0, -turn, turn)
}
function : liesAt(n, wanted, x, y, barredEast, barredNorth, flank) { isOpen(n, barredEast, barredNorth, flank) and bearing(n, x, y) = wanted }

% A straight front passes two points at t1 and t2. It comes here from so far along the line from the first to the second.
function : crossingPart(x1, y1, t1, x2, y2, t2, pace, leanEast, leanNorth) {
    x := x2 - x1;
    y := y2 - y1;
    side := along(x, y, x, y);
    foot := -along(x1, y1, x, y) / side;
    slant := (t2 - t1 + leanEast * x + leanNorth * y) / pace;
    foot - slant * sqrt((along(x1, y1, x1, y1) - foot * foot * side) / (side * (side - slant * slant)))
}
