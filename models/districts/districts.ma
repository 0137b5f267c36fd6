% An epidemic on a made-up island. A district holds the shares of its people
% who are susceptible, infectious and recovered, and steps by one day.
[parameters]
contacts : 0.45 0 2        "Infectious contacts" "a day"
illness : 6 1 30           "Length of the illness" "days"
travel : 0.03 0 1          "Contacts in other districts" "share"

[top]
components : island

[island]
type : cell
lattice : graph
cells : districts.geojson
arithmetic : standard
delay : inertial
neighborPorts : out "Infectious" "share" susceptible "Susceptible" "share" recovered "Recovered" "share"
initialPortValue : susceptible 1 recovered 0
initialRange : Elcombe 0.01
initialRange : ~susceptible Elcombe 0.99
% A neighbour draws visitors by its people and by the length of the shared border.
attribute : pull { sum(weight(n) * n~people for n) }
localTransition : day

[day]
let : abroad { sum(weight(n) * n~people * n for n) / self~pull }
let : cases { self~susceptible * (1 - exp(-contacts * ((1 - travel) * self + travel * abroad))) }
let : cures { self / illness }
rule : { ~out := self + cases - cures;
         ~susceptible := self~susceptible - cases;
         ~recovered := self~recovered + cures; } 86400000 { t }

[measures]
measure : infectious { sum(c * c~people for c in island) } "Infectious" "people"
measure : susceptible { sum(c~susceptible * c~people for c in island) } "Susceptible" "people"
measure : recovered { sum(c~recovered * c~people for c in island) } "Recovered" "people"
measure : share { infectious / sum(c~people for c in island) } "Infectious share"
measure : peakDay { timeOfPeak(infectious) / 1d } "Day of the peak" "days"
