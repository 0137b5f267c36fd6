% A surface fire on real ground. It has no spotting and no crown fire, and is not for decisions in the field.
%
% The cell model gives the attributes fuel, riseEast and riseNorth, and the table fuels. Its rules are in
% [spread]. These names are parameters, or lets of that section, and so may come from a series or a raster:
%   windSpeed  km/h at 10 m above open ground      exposure  the share of it that reaches the fuel
%   windFrom   compass degrees                     northAt   where true north lies, clockwise from the map's
%   dead1, dead10, dead100, herb, woody            moistures, in % of the dry weight
%   ignites    true in the cells that are lit at time 0. Any value from 0 up, painted in, lights a cell too.
#include(tessera/rothermel.inc)
#include(tessera/fire.inc)
#include(tessera/front.inc)
#include(tessera/slope.inc)
#include(tessera/places.inc)

#BeginMacro(wildfireCells)
type : cell
arithmetic : standard
localTransition : spread
neighborPorts : out "Arrival" "min"  rate "Rate of spread" "m/min"  intensity "Fireline intensity" "kW/m"  flame "Flame length" "m"
initialPortValue : rate ?  intensity ?  flame ?
#macro(frontCells)
#EndMacro

#BeginMacro(wildfireRules)
% How the cell burns in the present weather. Wind and slope push the fire, and add as vectors.
let : heat { reactionIntensity(~fuel, dead1 / 100, dead10 / 100, dead100 / 100, herb / 100, woody / 100) }
let : sink { heatSink(~fuel, dead1 / 100, dead10 / 100, dead100 / 100, herb / 100, woody / 100) }
let : byWind { windPush(~fuel, heat, windSpeed / 3.6 * exposure * midFlameShare(~fuel)) }
let : bySlope { slopeScaling(~fuel) * sqrt(~riseEast * ~riseEast + ~riseNorth * ~riseNorth) }
let : pushEast { bySlope * ~riseEast - byWind * sin(degToRad(windFrom + northAt)) }
let : pushNorth { bySlope * ~riseNorth - byWind * cos(degToRad(windFrom + northAt)) }
let : push { min(sqrt(pushEast * pushEast + pushNorth * pushNorth), windPush(~fuel, heat, inf)) }
let : headRate { max(1e-9, calmRate(~fuel, heat, sink) * (1 + push)) }
% No fire is longer than 8 times its breadth.
let : eccentricity { eccentricityIn(min(28, effectiveWind(~fuel, push))) }

let : pace { 1 / (headRate * (1 - eccentricity)) }
let : lean { if(push > 0, pace * eccentricity / sqrt(along(pushEast, pushNorth, pushEast, pushNorth)), 0) }
let : leanEast { lean * along(pushEast, pushNorth, 1, 0) }
let : leanNorth { lean * along(pushEast, pushNorth, 0, 1) }
#macro(frontLets)

% The rate at which the front passes the cell, at right angles to itself. Where it is lit, that is the head's.
let : rate {
    length := sqrt(along($rayEast, $rayNorth, $rayEast, $rayNorth));
    facing := if(length > 0, (leanEast * $rayEast + leanNorth * $rayNorth) / (pace * length), eccentricity);
    1 / (pace * sqrt(1 - 2 * facing + eccentricity * eccentricity))
}
let : intensity { firelineIntensity(~fuel, heat, rate) }

% A cell without fuel is a barrier.
rule : -2 0 { self != -2 and fuels.depth(~fuel) = ? }

% A cell is lit.
rule : { ~out := now; ~rate := rate; ~intensity := intensity; ~flame := flameLength(intensity); ~rayEast := 0; ~rayNorth := 0; }
       { $rayEast := 0; $rayNorth := 0; }
       0 { (self >= 0 and not reached(self)) or (self = -1 and time = 0 and ignites) }

% The fire is near. If a quicker way opens, or the weather changes, the inertial delay drops the earlier result.
% Fuel that is too damp, or has no weather, waits.
rule : { ~out := $due; ~rate := rate; ~intensity := intensity; ~flame := flameLength(intensity);
         ~rayEast := $rayEast; ~rayNorth := $rayNorth; }
       { #macro(frontKept) }
       { if(headRate > 1e-8, delayUntil(arrival), inf) }
       { self = -1 and any(reached(n) for n) and pace != ? }

rule : { } 0 { t }
#EndMacro
