% An epidemic and a vaccination campaign on a made-up island. Each array has three age groups:
% children, adults and the old. A district counts its people, and steps by one day.
[parameters]
chance : 0.035 0 0.2       "Chance of infection" "a contact"
illness : 6 1 30           "Length of the illness" "days"
travel : 0.03 0 1          "Contacts in other districts" "share"
supply : 1 0 5             "Doses, as a multiple of the plan"
refusing : 0.15 0 1        "People who refuse the vaccine" "share"
oldFirst : 1 0 1           "The old come before the young" "0 or 1"

[top]
components : island

[island]
type : cell
lattice : graph
cells : island.geojson
table : contacts contacts.csv
series : plan plan.csv
arithmetic : standard
delay : inertial
neighborPorts : i[3] "Infectious" "people"  s[3] "Susceptible" "people"  r[3] "Recovered" "people"
neighborPorts : v[3] "Vaccinated" "people"  dead[3] "Dead" "people"
initialPortValue : s { ~people - ~i }
initialRange : ~i Elcombe [0, 5, 0]
localTransition : day

[day]
let : abroad { sum(weight(n) * n~i for n) / sum(weight(n) * n~people for n) }
let : force { chance * dot(contacts, (1 - travel) * ~i / ~people + travel * abroad) }
let : cases { ~s * (1 - exp(-force)) }
let : ending { ~i / illness }
let : deaths { [0.0001, 0.002, 0.05] * ending }

% Each group gets the doses that the groups before it leave.
let : doses { supply * plan.doses * sum(~people) }
let : willing { max(0, ~s - cases - refusing * ~people) }
let : before { [sum(willing!b for b in 0..2 where if(oldFirst = 1, b - a, a - b) > 0) for a in 0..2] }
let : shots { min(willing, max(0, doses - before)) }

rule : { ~s := ~s - cases - shots;  ~i := ~i + cases - ending;  ~r := ~r + ending - deaths;
         ~v := ~v + shots;  ~dead := ~dead + deaths; } 1d { t }

[measures]
measure : infectious { sum(sum(c~i) for c in island) } "Infectious" "people"
measure : susceptible { sum(sum(c~s) for c in island) } "Susceptible" "people"
measure : recovered { sum(sum(c~r) for c in island) } "Recovered" "people"
measure : vaccinated { sum(sum(c~v) for c in island) } "Vaccinated" "people"
measure : died { sum(sum(c~dead) for c in island) } "Dead" "people"
