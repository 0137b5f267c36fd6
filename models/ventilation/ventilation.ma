% Carbon dioxide in a classroom of 9 by 7 m, in ppm. A sensor on the wall tells
% a controller, which switches the fan. A cell is 0.25 m wide and as high as the room.
[parameters]
breath : 0.004 0 0.02      "CO₂ that a person gives" "l/s"
fanFlow : 900 0 3000       "Air that the fan changes" "m³/h"
onAbove : 1000 500 5000    "Fan on above" "ppm"
offBelow : 800 400 5000    "Fan off below" "ppm"
mixing : 0.02 0.001 0.1    "Mixing of the air" "m²/s"
lesson : 45 0 240          "Length of the lesson" "min"

[top]
components : room controller
out : fan
link : reading@room reading@controller
link : fan@controller fan

[controller]
type : graph
in : reading
out : fan
state : resting inf
state : starting 10s
state : running inf
state : stopping 2min
external : resting starting reading { portValue(reading) > onAbove }
internal : starting running { ~fan := 1; }
external : running stopping reading { portValue(reading) < offBelow }
internal : stopping resting { ~fan := 0; }

[room]
type : cell
dim : (28,36)
neighbors : vonNeumann(1)
neighborPorts : out "CO₂" "ppm"
initialValue : 420
attribute : seat { if(remainder(cellPos(0), 5) = 3 and remainder(cellPos(1), 5) = 2 and cellPos(1) > 10, 1, 0) } "Seats"
attribute : vent { if(cellPos(0) < 3 and cellPos(1) >= 8, 1, 0) } "Vent"
out : reading
link : out@room(27,18) reading
every : { 1s * 0.2 * 0.25 ^ 2 / mixing }
localTransition : air

[air]
let : width { 0.25 }
let : volume { width ^ 2 * 3 }
let : outdoors { 420 }
let : ventCells { 3 * 28 }
% A litre of CO₂ in a cubic metre of air is 1000 ppm.
let : exhaled { if(time < lesson * 1min, ~seat * breath * 1000 / volume, 0) }
let : renewal { if(fanOn = 1, ~vent * fanFlow / 3600 / ventCells / volume, 0) }
flux : out { mixing * (self - n) / width ^ 2 }
next : { self + dt * (exhaled - renewal * (self - outdoors)) }

[measures]
measure : average { mean(c for c in room) } "Mean" "ppm"
measure : stuffiest { max(c for c in room) } "Stuffiest place" "ppm"
measure : fanOn { if(portValue(fan) = 1, 1, 0) } "Fan is on"
measure : fanTime { integral(fanOn) / 60 } "Fan has run for" "min"
