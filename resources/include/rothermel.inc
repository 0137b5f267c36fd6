% The rate of spread of a surface fire, by R. Rothermel (USDA Forest Service
% INT-115, 1972) with F. Albini's changes (INT-30, 1976).
%
% 'fuel' is a key of the model's table 'fuels', which has the columns of
% tessera/anderson.csv. 'dead' and 'live' are the moistures of the fuel, as
% fractions of its dry weight. Inside, the units are pounds, feet, minutes and BTU.

[functions]
% The classes of fuel count by their surface. The ratio of surface to volume
% is 109 per foot in medium dead fuel, and 30 in coarse.
function : deadArea(fuel) { fuels.fine_ratio(fuel) * fuels.fine(fuel) + 109 * fuels.medium(fuel) + 30 * fuels.coarse(fuel) }
function : liveArea(fuel) { fuels.live_ratio(fuel) * fuels.live(fuel) }

% The ratio of surface to volume of the whole bed.
function : surfaceRatio(fuel) {
    fineRatio := fuels.fine_ratio(fuel);
    living := liveArea(fuel);
    (fineRatio * fineRatio * fuels.fine(fuel) + 109 * 109 * fuels.medium(fuel) + 30 * 30 * fuels.coarse(fuel)
        + fuels.live_ratio(fuel) * living) / (deadArea(fuel) + living)
}

% The share of the bed that fuel of 32 lb/ft³ fills, and that share over the one that burns best.
function : packing(fuel) {
    (fuels.fine(fuel) + fuels.medium(fuel) + fuels.coarse(fuel) + fuels.live(fuel)) / fuels.depth(fuel) / 32
}
function : relativePacking(fuel, ratio) { packing(fuel) / (3.348 * power(ratio, -0.8189)) }

% How much of the heat is left at a moisture: 1 in dry fuel, and 0 from extinction on.
function : damping(moisture, extinction) {
    wet := min(1, moisture / extinction);
    (1 - wet) * (1 - 1.59 * wet + 3.52 * wet * wet)
}

% Live fuel burns at a higher moisture where there is more dry dead fuel to heat it.
function : liveExtinction(fuel, dead) {
    extinction := fuels.extinction(fuel);
    heating := fuels.fine(fuel) * exp(-138 / fuels.fine_ratio(fuel))
        + fuels.medium(fuel) * exp(-138 / 109) + fuels.coarse(fuel) * exp(-138 / 30);
    heated := fuels.live(fuel) * exp(-500 / fuels.live_ratio(fuel));
    if(heated = 0, 1, max(extinction, 2.9 * heating / heated * (1 - dead / extinction) - 0.226))
}

% The heat that burning gives off, in BTU/ft² a minute. Fuel holds
% 8000 BTU/lb and 5.55% minerals, which damp the fire to 0.4174.
function : reactionIntensity(fuel, dead, live) {
    ratio := surfaceRatio(fuel);
    relative := relativePacking(fuel, ratio);
    exponent := 133 * power(ratio, -0.7913);
    velocity := power(ratio, 1.5) / (495 + 0.0594 * power(ratio, 1.5))
        * power(relative, exponent) * exp(exponent * (1 - relative));
    fine := fuels.fine(fuel);
    medium := fuels.medium(fuel);
    coarse := fuels.coarse(fuel);
    deadLoad := (fuels.fine_ratio(fuel) * fine * fine + 109 * medium * medium + 30 * coarse * coarse) / deadArea(fuel);
    velocity * 8000 * (1 - 0.0555) * 0.4174
        * (damping(dead, fuels.extinction(fuel)) * deadLoad + damping(live, liveExtinction(fuel, dead)) * fuels.live(fuel))
}

% The heat that it takes to ignite the bed, in BTU/ft³.
function : heatSink(fuel, dead, live) {
    fineRatio := fuels.fine_ratio(fuel);
    living := liveArea(fuel);
    heatedDead := fineRatio * fuels.fine(fuel) * exp(-138 / fineRatio)
        + 109 * fuels.medium(fuel) * exp(-138 / 109) + 30 * fuels.coarse(fuel) * exp(-138 / 30);
    heatedLive := living * exp(-138 / fuels.live_ratio(fuel));
    32 * packing(fuel) * (heatedDead * (250 + 1116 * dead) + heatedLive * (250 + 1116 * live)) / (deadArea(fuel) + living)
}

% The rate on level ground without wind, in m/min. A push of p makes it 1 + p times as high.
function : calmRate(fuel, intensity, dead, live) {
    ratio := surfaceRatio(fuel);
    reaching := exp((0.792 + 0.681 * sqrt(ratio)) * (packing(fuel) + 0.1)) / (192 + 0.2595 * ratio);
    0.3048 * intensity * reaching / heatSink(fuel, dead, live)
}

% A wind of u ft/min pushes by windScaling * u ^ windPower.
function : windScaling(fuel, ratio) {
    7.47 * exp(-0.133 * power(ratio, 0.55)) * power(relativePacking(fuel, ratio), -0.715 * exp(-0.000359 * ratio))
}
function : windPower(ratio) { 0.02526 * power(ratio, 0.54) }

% The push of a wind in m/s at mid-flame height. Beyond 0.9 times the intensity, it does no more.
function : windPush(fuel, intensity, speed) {
    ratio := surfaceRatio(fuel);
    windScaling(fuel, ratio) * power(min(speed * 60 / 0.3048, 0.9 * intensity), windPower(ratio))
}

% The reverse: the wind that would push as hard alone, in mi/h.
function : effectiveWind(fuel, push) {
    ratio := surfaceRatio(fuel);
    power(push / windScaling(fuel, ratio), 1 / windPower(ratio)) / 88
}

% The push of a slope is this times the square of its rise.
function : slopeScaling(fuel) { 5.275 * power(packing(fuel), -0.3) }
