% A corridor with a heater at one end and a thermostat at the other.
[top]
plugin : libthermostat.so
components : room control@Thermostat
out : heating
link : reading@room temperature@control
link : power@control power@room
link : power@control heating

[control]
low : 19
high : 21
lag : 2s

[room]
type : cell
dim : (1,8)
arithmetic : standard
neighbors : (0,-1) (0,0) (0,1)
initialValue : 15
localTransition : conduct
zone : heater { (0,0) }
in : power
out : reading
link : power power@room(0,0)
link : out@room(0,7) reading
portInTransition : power@room(0,0) switch

[conduct]
rule : { meanOfDefined((0,-1), (0,0), (0,1)) } 1000 { t }

[heater]
rule : { } 0 { t }

[switch]
rule : { if(portValue(power) = 1, 30, 10) } 1000 { t }
