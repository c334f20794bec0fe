"""Make airports.json from two tables in the npm package vega-datasets.

    npm pack vega-datasets@3.3.1 && tar xzf vega-datasets-3.3.1.tgz
    python assets/examples/make_airports.py package/data

The airports and the flights of 2008 are US government data; airports-licence.txt has the sources.
The two diseases, their chances and the crews are made up. A step is a week, and an airport's loss
is its departures a day.
"""

import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from placing import pushed_apart

import ffp2core
from ffp2core.game import BURNING, FLOODED

DAYS = 366
PER_FLIGHT = {"fire_chance": 0.003, "flood_chance": 0.002}
"""The chance that one flight carries each disease. A route gets a week's flights to try."""
SOURCES = {"HNL": BURNING, "MIA": FLOODED}
CREWS = 4
LEAST_FLIGHTS = 2 * DAYS
"""Of a route that is kept, each way. Thinner ones stay only to keep all airports connected."""
LABELS = {
    "ANC": "Anchorage",
    "ATL": "Atlanta",
    "BOS": "Boston",
    "DEN": "Denver",
    "DFW": "Dallas",
    "HNL": "Honolulu",
    "IAH": "Houston",
    "JFK": "New York",
    "LAX": "Los Angeles",
    "MIA": "Miami",
    "MSP": "Minneapolis",
    "ORD": "Chicago",
    "PHX": "Phoenix",
    "SEA": "Seattle",
    "SFO": "San Francisco",
    "SJU": "San Juan",
    "SLC": "Salt Lake City",
}

EARTH_RADIUS = 6371
MAINLAND = ((29.5, 45.5), (-96, 38), 1, (0, 0))
"""An Albers projection's two parallels, its centre, a scale, and where the centre goes, in km."""
INSETS = {
    ("AK",): ((55, 65), (-152, 62), 0.36, (-1950, -1080)),
    ("HI",): ((8, 18), (-157, 21), 1, (-1050, -1280)),
    ("PR", "VI"): ((8, 18), (-66, 18), 1, (2150, -1280)),
}
LEAST_GAP = 85
"""In km on the drawing, so that a city's airports do not hide each other."""


def make(folder: Path) -> ffp2core.Instance:
    flights = pd.read_csv(folder / "flights-airport.csv")
    routes = kept_routes(flights)
    ids = sorted({*flights.origin, *flights.destination})
    airports = pd.read_csv(folder / "airports.csv", index_col="iata").loc[ids]
    departures = flights.groupby("origin")["count"].sum().reindex(ids, fill_value=0)
    losses = (departures / DAYS).round().clip(lower=1)
    weekly = routes.to_numpy() * 7 / DAYS
    return ffp2core.Instance(
        ids,
        [(ids.index(one), ids.index(other)) for one, other in routes.index],
        fire_loss=losses,
        flood_loss=losses,
        state=[SOURCES.get(airport, 0) for airport in ids],
        firefighters=CREWS,
        name="US air routes",
        labels=[LABELS.get(airport, "") for airport in ids],
        coordinates=pushed_apart(on_the_map(airports), LEAST_GAP).round(),
        elements=("fever", "cough"),
        **{name: route_chances(weekly, chance) for name, chance in PER_FLIGHT.items()},
    )


def kept_routes(flights: pd.DataFrame) -> pd.Series:
    """The year's flights by pair of airports: the mean of the two directions."""
    ends = np.sort(flights[["origin", "destination"]].to_numpy(), axis=1)
    routes = flights["count"].groupby([ends[:, 0], ends[:, 1]]).sum() / 2
    graph = nx.Graph((*pair, {"weight": count}) for pair, count in routes.items())
    backbone = {tuple(sorted(pair)) for pair in nx.maximum_spanning_tree(graph).edges}
    return routes[(routes >= LEAST_FLIGHTS) | routes.index.isin(backbone)]


def route_chances(flights: np.ndarray, per_flight: float) -> np.ndarray:
    """That at least one flight carries it. Three places keep the file short, and close no route."""
    return (1 - (1 - per_flight) ** flights).round(3).clip(0.001)


def on_the_map(airports: pd.DataFrame) -> np.ndarray:
    places = projected(airports, *MAINLAND)
    for states, projection in INSETS.items():
        inside = airports.state.isin(states).to_numpy()
        places[inside] = projected(airports[inside], *projection)
    return places


Pair = tuple[float, float]


def projected(
    airports: pd.DataFrame, parallels: Pair, centre: Pair, scale: float, shift: Pair
) -> np.ndarray:
    first, second = np.sin(np.radians(parallels))
    cone = (first + second) / 2

    def radius(latitude: pd.Series | float) -> np.ndarray:
        return np.sqrt(1 + first * second - 2 * cone * np.sin(np.radians(latitude))) / cone

    angle = cone * np.radians(airports.longitude - centre[0])
    reach = radius(airports.latitude)
    places = np.c_[reach * np.sin(angle), radius(centre[1]) - reach * np.cos(angle)]
    return places * EARTH_RADIUS * scale + shift


if __name__ == "__main__":
    ffp2core.save(make(Path(sys.argv[1])), Path(__file__).with_name("airports.json"), force=True)
