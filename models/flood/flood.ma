% A storm on a small catchment. A cell holds the depth of its water in
% metres. The output 'outlet' is the discharge of the stream, in m³/s.

[parameters]
stormScale : 1 0 5 "Rain" "times storm.csv"
infiltration : 8 0 200 "Infiltration" "mm/h"
manning : 0.05 0.005 0.8 "Roughness" "Manning's n"
openEdges : 1 0 1 "Water leaves at the edges" "0 or 1"
fastest : 1 0.1 20 "Least speed that the step allows for" "m/s"
full : 0 0 1 "The full equations, and not the local inertial form" "0 or 1"

[top]
components : land
out : outlet
link : outlet@land outlet

[land]
use : tessera/flood
give : height elevation.asc
series : storm storm.csv
give : rain { stormScale * storm.rain }
give : infiltrationRate infiltration
give : manning
give : openEdges
give : fastest
give : full

out : outlet
link : out_discharge@land(30,0) outlet

[measures]
measure : outflow { portValue(outlet) } "Discharge at the outlet" "m³/s"
measure : peakFlow { peak(outflow) } "Peak discharge" "m³/s"
measure : peakTime { timeOfPeak(outflow) / 1min } "Time of the peak" "min"
