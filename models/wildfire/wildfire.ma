% A wildfire on a landscape. A cell holds the minute at which the fire came,
% -1 if it has not, or -2 if it cannot burn. The model is not for decisions
% in the field.

[parameters]
dead1 : 6 1 40 "Moisture of 1 hour fuel" "%"
dead10 : 8 1 40 "Moisture of 10 hour fuel" "%"
dead100 : 10 1 40 "Moisture of 100 hour fuel" "%"
herb : 75 30 250 "Moisture of live herbs" "%"
woody : 60 30 250 "Moisture of live wood" "%"
exposure : 1 0 1 "Share of the wind that reaches the fuel"
embers : 3 0 20 "Cells of crown fire that throw an ember" "%"
ignitionX : 501515 500015 506585
ignitionY : 4601695 4600015 4604785
atRandom : 0 0 1 "Ignition at random for each seed" "0 or 1"

[top]
components : land

[land]
use : tessera/wildfire
give : fuel fuel.asc nearest
give : height elevation.asc linear
give : windSpeed weather.csv
give : windFrom weather.csv
give : dead1  give : dead10  give : dead100  give : herb  give : woody  give : exposure
give : embers  give : ignitionX  give : ignitionY  give : atRandom

% The timber fuels have a canopy, and a road runs from north to south.
table : trees canopy.csv
give : cover { trees.cover(~fuel) }
give : canopyHeight { trees.height(~fuel) }
give : canopyBase { trees.base(~fuel) }
give : canopyDensity { trees.density(~fuel) }
give : breaks line (504500,4604800) (504300,4602600) (504700,4600000)
