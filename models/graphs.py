#!/usr/bin/env python3
"""Write the made-up cells of the models districts, vaccination, seirds and rumour, in their folders."""
import json
import math
import random
from pathlib import Path

from landscapes import noise

Point = tuple[float, float]

# In kilometres from the middle of the island.
TOWNS: list[Point] = [(-17, -5), (4, 7), (18, -4)]
STARTS = "Al Bar Cor Dun El Fen Gal Hol Ives Kel Lin Mar Nor Or Pen Quar Ros Stan Tor Ul Ver Wen".split()
ENDINGS = "bury by combe dale field ford ham holm ley mere mouth stead ton wick worth".split()


def is_land(place: Point) -> bool:
    x, y = place
    return math.hypot(x / 29, y / 17) + 0.3 * noise(x / 14, y / 14, 5, 3) < 1


def crowding(place: Point) -> float:
    """From about 0 in the country to 1 in the middle of a town."""
    return max(math.exp(-(math.dist(place, town) / 6) ** 2) for town in TOWNS)


def seats(draws: random.Random) -> list[Point]:
    """Of the districts and of the sea around them. They lie closer together in towns."""
    found: list[Point] = []
    for _ in range(30000):
        place = (80 * draws.random() - 40, 56 * draws.random() - 28)
        room = 2.5 - 1.6 * crowding(place)
        if all(math.dist(place, other) > room for other in found):
            found.append(place)
    return found


def nearest_to(seat: Point, others: list[Point]) -> list[Point]:
    """The corners of the ground that is nearer to a seat than to any other."""
    ring: list[Point] = [(-50, -50), (50, -50), (50, 50), (-50, 50)]
    for other in sorted(others, key=lambda place: math.dist(place, seat))[1:30]:
        beyond = [math.dist(corner, seat) ** 2 - math.dist(corner, other) ** 2 for corner in ring]
        cut: list[Point] = []
        for i, (x, y) in enumerate(ring):
            if (beyond[i - 1] > 0) != (beyond[i] > 0):
                share = beyond[i] / (beyond[i] - beyond[i - 1])
                cut.append((x + share * (ring[i - 1][0] - x), y + share * (ring[i - 1][1] - y)))
            if beyond[i] <= 0:
                cut.append((x, y))
        ring = cut
    return ring


def by_age(people: float, seat: Point) -> dict[str, int]:
    """Children, adults and the old. More of the old live in the country."""
    children, old = round(0.2 * people), round((0.28 - 0.14 * crowding(seat)) * people)
    return {"people_0": children, "people_1": int(people) - children - old, "people_2": old}


def write_districts(path: Path, with_ages: bool) -> None:
    draws = random.Random(3)
    places = seats(draws)
    names = sorted((start + ending for start in STARTS for ending in ENDINGS), key=lambda _: draws.random())
    features = []
    for seat in sorted(filter(is_land, places)):
        # The island lies in the open Atlantic.
        ring = [[round(-30 + x / 85.4, 5), round(40 + y / 111, 5)] for x, y in nearest_to(seat, places)]
        people = round((600 + 5000 * crowding(seat)) * (0.6 + 0.8 * draws.random()), -1)
        counts = by_age(people, seat) if with_ages else {"people": int(people)}
        features.append(json.dumps({"type": "Feature", "properties": {"name": names.pop(), **counts},
                                    "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}},
                                   separators=(",", ":")))
    path.write_text('{"type":"FeatureCollection","features":[\n' + ",\n".join(features) + "\n]}\n")


def write_towns(path: Path) -> None:
    """A Cadmium scenario of four roads that meet in a city. The first cases are at the end of one road."""
    def daily(by_group: list[float], days: int) -> list[list[float]]:
        return [[rate] * days for rate in by_group]

    default = {
        "delay": "inertial",
        "state": {"population": 1, "age_group_proportions": [0.2, 0.3, 0.25, 0.2, 0.05], "susceptible": [1] * 5,
                  "exposed": daily([0] * 5, 14), "infected": daily([0] * 5, 12), "recovered": daily([0] * 5, 32),
                  "fatalities": [0] * 5, "disobedient": 0.1, "hospital_capacity": 0.05, "fatality_modifier": 2},
        "config": {"precision": 1e9, "SIIRS_model": False, "incubation_rates": daily([0.25] * 5, 14),
                   "virulence_rates": daily([0.4] * 5, 12), "mobility_rates": daily([1, 1, 0.9, 0.7, 0.5], 12),
                   "recovery_rates": daily([0.15] * 5, 12), "fatality_rates": daily([0, 1e-4, 5e-4, 2e-3, 0.01], 12)},
    }
    roads = [["City"] + [start + ending for start in STARTS[first:first + 4]]
             for first, ending in zip(range(0, 16, 4), ENDINGS)]
    reach = {town: {town: 1.0} for road in roads for town in road}
    for road in roads:
        for nearer, further in zip(road, road[1:]):
            reach[nearer][further] = reach[further][nearer] = 0.03
    cells: dict[str, object] = {"default": default}
    for town, others in reach.items():
        state: dict[str, object] = {"population": 200000 if town == "City" else 10000}
        if town == roads[0][-1]:
            state |= {"susceptible": [0.999] * 5, "exposed": [[0.001] + [0] * 13] * 5}
        cells[town] = {"state": state, "neighborhood": {name: {"correlation": c} for name, c in others.items()}}
    lines = (f"{json.dumps(name)}: {json.dumps(cell)}" for name, cell in cells.items())
    path.write_text('{"cells": {\n' + ",\n".join(lines) + "\n}}\n")


def write_ties(path: Path) -> None:
    """Twelve circles of friends, which grow by preferential attachment, and a few weak ties between them."""
    circles, size = 12, 25
    draws = random.Random(8)
    ties: dict[tuple[int, int], float] = {}
    for first in range(0, circles * size, size):
        ends = [first]
        for person in range(first + 1, first + size):
            for friend in sorted({ends[int(draws.random() * len(ends))] for _ in range(2)}):
                ties[friend, person] = round(0.6 + 0.4 * draws.random(), 2)
                ends += [friend, person]
        for step in (1, 1, 2 + first % 2):
            stranger = (first + step * size) % (circles * size) + int(draws.random() * size)
            ties[first + int(draws.random() * size), stranger] = round(0.1 + 0.2 * draws.random(), 2)
    path.write_text("from,to,weight\n" + "".join(f"p{a},p{b},{weight}\n" for (a, b), weight in ties.items()))


if __name__ == "__main__":
    folder = Path(__file__).parent
    write_districts(folder / "districts" / "districts.geojson", with_ages=False)
    write_districts(folder / "vaccination" / "island.geojson", with_ages=True)
    write_towns(folder / "seirds" / "towns.json")
    write_ties(folder / "rumour" / "ties.csv")
