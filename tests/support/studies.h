#pragma once

#include <string>

namespace tessera::test {

/// Each of six cells decays from `start` times its column's number, at the rate `rate` + `extra` a second. `noise` adds
/// chance, and a `rate` above 0.9 fails. The measure `total` is 6 `start` (1 - rate - extra)^t.
inline const std::string decayModel = R"([parameters]
start : 10 0 100
rate : 0.1 0 1
extra : 0 0 1
noise : 0
unused : 1
[top] components : c
[c] type : cell dim : (2,3) arithmetic : standard localTransition : r initialValue : { start * cellPos(1) }
[r] rule : { self * (1 - rate - extra) + noise * random } { if(rate > 0.9, -1, 1000) } { t }
[measures] measure : total { sum(x for x in c) } "Total" "m"
)";

}  // namespace tessera::test
