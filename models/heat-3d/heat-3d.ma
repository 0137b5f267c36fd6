% Heat in a room, in °C. A heater and a cooler switch on at random times,
% and each sets the temperature of two cells.
[parameters]
start : 24 -50 100          "Start" "°C"
heaterEvery : 5 0.1 100     "Mean wait of the heater" "s"
coolerEvery : 5 0.1 100     "Mean wait of the cooler" "s"

[functions]
% Inputs come at any time, but cells change on the second.
function : nextSecond { 1000 - remainder(time, 1000) }

[top]
components : room heater@Generator cooler@Generator
link : out@heater heat@room
link : out@cooler cold@room

[heater]
distribution : exponential
mean : heaterEvery

[cooler]
distribution : exponential
mean : coolerEvery

[room]
type : cell
dim : (10,10,4)
arithmetic : standard
delay : inertial
border : wrapped
neighbors : vonNeumann(1)
initialValue : start
localTransition : conduct
in : heat cold
link : heat in@room(2,2,0)..(2,2,1)
link : cold in@room(7,7,0)..(7,7,1)
portInTransition : in@room(2,2,0)..(2,2,1) heating
portInTransition : in@room(7,7,0)..(7,7,1) cooling

[conduct]
rule : { (self + sum(n for n)) / 7 } { nextSecond } { t }

[heating]
rule : { uniform(24, 80) } { nextSecond } { t }

[cooling]
rule : { uniform(-45, 10) } { nextSecond } { t }

[measures]
measure : average { mean(c for c in room) } "Mean" "°C"
measure : warmest { max(c for c in room) } "Warmest" "°C"
measure : coldest { min(c for c in room) } "Coldest" "°C"
