% An epidemic in five age groups, by the day of each stage, with lockdowns. It is the geographical SEIRDS model of
% Carleton University's laboratory, and reads that model's Cadmium scenarios. All amounts are shares of an age group.

[parameters]
disobeyFrom : 9999 0 9999 "Day after which a fifth disobey"
precision : 0 0 1e10 "Rounding to 1 / this, or 0 for the scenario's"
early : 0 0 1 "Follow the model's early rules" "0 or 1"

[top]
components : area

[area]
type : cell
cells : towns.json
table : lockdown lockdown.csv
neighborPorts : infected[5,12] "Infected" "share"  susceptible[5] "Susceptible" "share"  exposed[5,14] "Exposed" "share"
neighborPorts : recovered[5,32] "Recovered" "share"  fatalities[5] "Dead" "share"  level "Level of lockdown"
neighborPorts : age_group_proportions[5] "Size of the age group" "share"
initialPortValue : level -1
localTransition : day

[functions]
function : rounded(x) { parts := if(precision > 0, precision, ~precision); round(x * parts) / parts }
function : infectedShare(n) { sum(n~age_group_proportions!a * sum(n~infected!a) for a in 0..4) }

% An area keeps its level until its infected share passes the next threshold, or falls below its own by the slack.
function : levelOf(n) {
    x := infectedShare(n);
    top := size(lockdown.threshold) - 1;
    stays := n~level >= 0 and x > lockdown.threshold(n~level) - lockdown.slack(n~level)
             and not (x > lockdown.threshold(min(n~level + 1, top)));
    if(stays, n~level, count(not (lockdown.threshold > x)) - 1)
}
function : mixing(n) { level := levelOf(n); n~disobedient + (1 - n~disobedient) * if(level < 0, 1, lockdown.factor(level)) }

% What becomes of the infected of the age group a, while the share x of the area is infected.
function : dying(a, x) {
    min(~infected!a, rounded(~infected!a * ~fatality_rates!a) * if(x > ~hospital_capacity, ~fatality_modifier, 1))
}
function : healing(a, dead) {
    usual := min(rounded(~infected!a * ~recovery_rates!a), ~infected!a - dead);
    [if(d < 11, usual!d, ~infected!a!d - 2 * dead!d) for d in 0..11]
}
function : infectedNext(a, dead) {
    staying := ~infected!a - healing(a, dead) - dead;
    falling := ~exposed!a!13 + sum(~exposed!a!d * ~incubation_rates!a!d for d in 0..12);
    rounded([if(d = 0, falling, staying!(d - 1)) for d in 0..11])
}
% The early rules went through the groups in order, and the hospitals saw the new cases of the groups before.
function : sharedBefore(a) {
    fold(x := infectedShare(self);
         x + ~age_group_proportions!b * (sum(infectedNext(b, dying(b, x))) - sum(~infected!b)) for b in 0..a - 1)
}
function : contagion(n) {
    spread := ~virulence_rates * ~mobility_rates;
    if(early = 1, infectedShare(n) * sum(spread!0),
       sum(n~age_group_proportions!a * dot(spread!a, n~infected!a) for a in 0..4))
}

[day]
let : ownMixing { mixing(self) }
let : force { sum(n~correlation * min(ownMixing, mixing(n)) * contagion(n) for n with self) }
let : share { infectedShare(self) }
let : dead { [dying(a, if(early = 1, sharedBefore(a), share)) for a in 0..4] }
let : e { [rounded([if(d = 0, ~susceptible!a * min(1, force), ~exposed!a!(d - 1) * (1 - ~incubation_rates!a!(d - 1)))
                    for d in 0..13]) for a in 0..4] }
let : i { [infectedNext(a, dead!a) for a in 0..4] }
let : r { [[if(d = 0, sum(healing(a, dead!a)), ~recovered!a!(d - 1)) + if(d = 31, (1 - ~siirs_model) * ~recovered!a!d, 0)
            for d in 0..31] for a in 0..4] }
let : lost { [~fatalities!a + sum(dead!a) for a in 0..4] }
rule : { ~exposed := e; ~infected := i; ~recovered := r; ~fatalities := lost; ~level := levelOf(self);
         ~susceptible := max(0, 1 - lost - [sum(e!a) + sum(i!a) + sum(r!a) for a in 0..4]);
         ~disobedient := if(time > disobeyFrom * 1d, 0.2, ~disobedient); } 1d { t }

[measures]
measure : ill { sum(c~population * sum(c~age_group_proportions!a * sum(c~infected!a) for a in 0..4) for c in area) } "Infected" "people"
measure : incubating { sum(c~population * sum(c~age_group_proportions!a * sum(c~exposed!a) for a in 0..4) for c in area) } "Exposed" "people"
measure : died { sum(c~population * sum(c~age_group_proportions!a * c~fatalities!a for a in 0..4) for c in area) } "Dead" "people"
measure : lockedDown { sum(1 for c in area where c~level > 0) } "In lockdown" "areas"
