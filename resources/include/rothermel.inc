% The rate of spread of a surface fire, by R. Rothermel (USDA Forest Service
% INT-115, 1972) with F. Albini's changes (INT-30, 1976).
%
% 'fuel' is a key of the model's table 'fuels', which has the columns of tessera/fuels.csv.
% The moistures are fractions of the dry weight: m1, m10 and m100 of the dead fuel that dries
% in so many hours, and mHerb and mWoody of the live. Inside, the units are lb, ft, min and BTU.

[functions]
% A power of a positive number. It is quicker than power(), and the powers of one number share a logarithm.
function : raised(x, y) { exp(y * ln(x)) }

% The loads in lb/ft².
function : fineLoad(fuel) { fuels.fine(fuel) / 21.78 }
function : mediumLoad(fuel) { fuels.medium(fuel) / 21.78 }
function : coarseLoad(fuel) { fuels.coarse(fuel) / 21.78 }
function : herbLoad(fuel) { fuels.herb(fuel) / 21.78 }
function : woodyLoad(fuel) { fuels.woody(fuel) / 21.78 }

% The load of the herbs that have died: none at a moisture of 120%, and all at 30%.
function : curedLoad(fuel, mHerb) { herbLoad(fuel) * fuels.cures(fuel) * min(1, max(0, (1.2 - mHerb) / 0.9)) }

% The ratio of surface to volume of the whole bed, in which the classes of fuel count
% by their surface. It is 109 per foot in medium dead fuel, and 30 in coarse.
function : surfaceRatio(fuel) {
    fine := fuels.fine_ratio(fuel) * fineLoad(fuel);
    medium := 109 * mediumLoad(fuel);
    coarse := 30 * coarseLoad(fuel);
    herb := fuels.herb_ratio(fuel) * herbLoad(fuel);
    woody := fuels.woody_ratio(fuel) * woodyLoad(fuel);
    (fine * fuels.fine_ratio(fuel) + medium * 109 + coarse * 30 + herb * fuels.herb_ratio(fuel) + woody * fuels.woody_ratio(fuel))
        / (fine + medium + coarse + herb + woody)
}

% The share of the bed that fuel of 32 lb/ft³ fills, and that share over the one that burns best.
function : packing(fuel) {
    (fineLoad(fuel) + mediumLoad(fuel) + coarseLoad(fuel) + herbLoad(fuel) + woodyLoad(fuel)) / fuels.depth(fuel) / 32
}
function : relativePacking(fuel, ratio) { packing(fuel) / (3.348 * raised(ratio, -0.8189)) }

% How much of the heat is left at a moisture: 1 in dry fuel, and 0 from extinction on.
function : damping(moisture, extinction) {
    wet := min(1, moisture / extinction);
    (1 - wet) * (1 - 1.59 * wet + 3.52 * wet * wet)
}

% The share of a particle that has to be heated before it ignites.
function : heatedShare(ratio) { exp(-138 / ratio) }

% The loads of two classes, each times its surface. Classes of a like size count as one.
function : pairedLoad(loadA, ratioA, loadB, ratioB) {
    a := ratioA * loadA;
    b := ratioB * loadB;
    if((ratioA >= 1200) eqv (ratioB >= 1200), (a + b) * (loadA + loadB), a * loadA + b * loadB)
}

% Live fuel burns at a higher moisture where there is more dry dead fuel to heat it.
function : liveExtinction(fuel, cured, m1, m10, m100) {
    extinction := fuels.extinction(fuel) / 100;
    fine := fineLoad(fuel) * heatedShare(fuels.fine_ratio(fuel)) + cured * heatedShare(fuels.herb_ratio(fuel));
    medium := mediumLoad(fuel) * heatedShare(109);
    coarse := coarseLoad(fuel) * heatedShare(30);
    live := (herbLoad(fuel) - cured) * exp(-500 / fuels.herb_ratio(fuel)) + woodyLoad(fuel) * exp(-500 / fuels.woody_ratio(fuel));
    heating := fine + medium + coarse - (fine * m1 + medium * m10 + coarse * m100) / extinction;
    if(live > 0, max(extinction, 2.9 * heating / live - 0.226), 1)
}

% The dead and the live load that burn, in lb/ft².
function : burningDead(fuel, cured, m1, m10, m100) {
    fine := fuels.fine_ratio(fuel) * fineLoad(fuel) + fuels.herb_ratio(fuel) * cured;
    medium := 109 * mediumLoad(fuel);
    coarse := 30 * coarseLoad(fuel);
    surface := fine + medium + coarse;
    load := pairedLoad(fineLoad(fuel), fuels.fine_ratio(fuel), cured, fuels.herb_ratio(fuel))
        + medium * mediumLoad(fuel) + coarse * coarseLoad(fuel);
    damping((fine * m1 + medium * m10 + coarse * m100) / surface, fuels.extinction(fuel) / 100) * load / surface
}
function : burningLive(fuel, cured, extinction, mHerb, mWoody) {
    herb := fuels.herb_ratio(fuel) * (herbLoad(fuel) - cured);
    woody := fuels.woody_ratio(fuel) * woodyLoad(fuel);
    load := pairedLoad(herbLoad(fuel) - cured, fuels.herb_ratio(fuel), woodyLoad(fuel), fuels.woody_ratio(fuel));
    if(herb + woody > 0, damping((herb * mHerb + woody * mWoody) / (herb + woody), extinction) * load / (herb + woody), 0)
}

% The heat that burning gives off, in BTU/ft² a minute. Fuel
% holds 5.55% minerals, which damp the fire to 0.4174.
function : reactionIntensity(fuel, m1, m10, m100, mHerb, mWoody) {
    ratio := surfaceRatio(fuel);
    relative := relativePacking(fuel, ratio);
    exponent := 133 * raised(ratio, -0.7913);
    size := ratio * sqrt(ratio);
    velocity := size / (495 + 0.0594 * size) * exp(exponent * (ln(relative) + 1 - relative));
    cured := curedLoad(fuel, mHerb);
    burning := burningDead(fuel, cured, m1, m10, m100)
        + burningLive(fuel, cured, liveExtinction(fuel, cured, m1, m10, m100), mHerb, mWoody);
    velocity * fuels.heat(fuel) * (1 - 0.0555) * 0.4174 * burning
}

% The heat that it takes to ignite a class, times its surface; and to ignite the bed, in BTU/ft³.
function : heatToIgnite(load, ratio, moisture) { load * ratio * heatedShare(ratio) * (250 + 1116 * moisture) }
function : heatSink(fuel, m1, m10, m100, mHerb, mWoody) {
    cured := curedLoad(fuel, mHerb);
    fineRatio := fuels.fine_ratio(fuel);
    herbRatio := fuels.herb_ratio(fuel);
    woodyRatio := fuels.woody_ratio(fuel);
    surface := fineRatio * fineLoad(fuel) + 109 * mediumLoad(fuel) + 30 * coarseLoad(fuel)
        + herbRatio * herbLoad(fuel) + woodyRatio * woodyLoad(fuel);
    heat := heatToIgnite(fineLoad(fuel), fineRatio, m1) + heatToIgnite(cured, herbRatio, m1)
        + heatToIgnite(mediumLoad(fuel), 109, m10) + heatToIgnite(coarseLoad(fuel), 30, m100)
        + heatToIgnite(herbLoad(fuel) - cured, herbRatio, mHerb) + heatToIgnite(woodyLoad(fuel), woodyRatio, mWoody);
    32 * packing(fuel) * heat / surface
}

% The rate on level ground without wind, in m/min. A push of p makes it 1 + p times as high.
function : calmRate(fuel, intensity, sink) {
    ratio := surfaceRatio(fuel);
    reaching := exp((0.792 + 0.681 * sqrt(ratio)) * (packing(fuel) + 0.1)) / (192 + 0.2595 * ratio);
    0.3048 * intensity * reaching / sink
}

% A wind of u ft/min pushes by windScaling * u ^ windPower.
function : windScaling(fuel, ratio) {
    7.47 * exp(-0.133 * raised(ratio, 0.55) - 0.715 * exp(-0.000359 * ratio) * ln(relativePacking(fuel, ratio)))
}
function : windPower(ratio) { 0.02526 * raised(ratio, 0.54) }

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
function : slopeScaling(fuel) { 5.275 * raised(packing(fuel), -0.3) }

% The share of the wind at 10 m that blows at mid-flame height over open fuel (F. Albini
% and R. Baughman, INT-221, 1979). The wind at 10 m is 1.15 times that at 20 ft.
function : midFlameShare(fuel) { 1.83 / ln((20 + 0.36 * fuels.depth(fuel)) / (0.13 * fuels.depth(fuel))) / 1.15 }

% G. Byram's intensity of a front that moves at a rate in m/min, in kW/m; and the length of its flames, in m.
function : firelineIntensity(fuel, intensity, rate) { 3.46414 * intensity * 384 / surfaceRatio(fuel) * rate / 0.3048 / 60 }
function : flameLength(fireline) { 0.3048 * 0.45 * power(fireline / 3.46414, 0.46) }
