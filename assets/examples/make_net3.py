"""Make net3.json from EPANET's example network 3, which comes with the wntr package.

    pip install wntr==1.5.0
    python assets/examples/make_net3.py

The pipes, their lengths and the demands are the network's; net3-licence.txt has its notice.
The two contaminants, the crews and the horizon are ours. Times are minutes, and a junction's
loss is its mean demand over a day, in litres a second.
"""

from pathlib import Path
from typing import Any

import numpy as np
import wntr
from placing import pushed_apart

import ffp2core
from ffp2core.game import BURNING, FLOODED

SECONDS_INTO_THE_DAY = 2 * 3600
"""The moment whose flows are kept: both sources are pumping."""
STANDING_WATER = 1e-6
"""A flow below this many cubic metres a second carries nothing."""
LITRES = 1000
SOURCES = {"River": BURNING, "Lake": FLOODED}
TIMETABLE = [(minute, 1) for minute in range(150, 250, 20)]
HORIZON = 480
LEAST_GAP = 1.9
"""Between nodes on the drawing, whose own coordinates put some on top of each other."""


def make() -> ffp2core.Instance:
    network = wntr.network.WaterNetworkModel("Net3")
    network.options.time.duration = 24 * 3600
    results = wntr.sim.WNTRSimulator(network).run_sim()
    pipes = flowing_pipes(network, results)
    ids = [node for node in network.node_name_list if any(node in pipe[:2] for pipe in pipes)]
    edges = [(ids.index(tail), ids.index(head)) for tail, head, _ in pipes]
    minutes = [time for _, _, time in pipes]
    drawn = results.node["demand"].mean() * LITRES
    losses = [round(drawn[node], 1) if node in network.junction_name_list else 0 for node in ids]
    places = np.array([network.get_node(node).coordinates for node in ids])
    return ffp2core.Instance(
        ids,
        edges,
        directed=True,
        fire_time=minutes,
        flood_time=minutes,
        fire_loss=losses,
        flood_loss=losses,
        state=[SOURCES.get(node, 0) for node in ids],
        timetable=TIMETABLE,
        horizon=HORIZON,
        name="Water mains (EPANET Net3)",
        labels=[label(network, node) for node in ids],
        coordinates=pushed_apart(places, LEAST_GAP).round(2),
        elements=("solvent", "algae"),
    )


def flowing_pipes(network: Any, results: Any) -> list[tuple[str, str, int]]:
    """Tail, head and the minutes that water takes: length over speed, and at least 1."""
    flows = results.link["flowrate"].loc[SECONDS_INTO_THE_DAY]
    speeds = results.link["velocity"].loc[SECONDS_INTO_THE_DAY]
    pipes = []
    for name, link in network.links():
        if abs(flows[name]) < STANDING_WATER:
            continue
        ends = [link.start_node_name, link.end_node_name]
        tail, head = ends if flows[name] > 0 else ends[::-1]
        seconds = link.length / abs(speeds[name]) if link.link_type == "Pipe" else 0
        pipes.append((tail, head, max(round(seconds / 60), 1)))
    return pipes


def label(network: Any, node: str) -> str:
    if node in network.tank_name_list:
        return f"Tank {node}"
    return node if node in SOURCES else ""


if __name__ == "__main__":
    ffp2core.save(make(), Path(__file__).with_name("net3.json"), force=True)
