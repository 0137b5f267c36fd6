% A surface fire on a landscape. A cell holds the minute at which the fire
% came, -1 if it has not, or -2 if it cannot burn. The model has no spotting
% and no crown fire, and is not for decisions in the field.

[parameters]
dead1 : 6 1 40 "Moisture of 1 hour fuel" "%"
dead10 : 8 1 40 "Moisture of 10 hour fuel" "%"
dead100 : 10 1 40 "Moisture of 100 hour fuel" "%"
herb : 75 30 250 "Moisture of live herbs" "%"
woody : 60 30 250 "Moisture of live wood" "%"
exposure : 1 0 1 "Share of the wind that reaches the fuel"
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
give : ignitionX  give : ignitionY  give : atRandom
