"""`evaluate` beside the scalar kernel, plain NetworkX and cynetdiff; then the EDA.

python -m benchmarks.evaluation
"""

from statistics import median

import networkx as nx
import numpy as np
from cynetdiff.utils import networkx_to_ic_model

import ffp2core
from benchmarks.timing import print_table, side_by_side
from ffp2core.kernels.scalar import play_each

PLANS = 6400
SLOW_PLANS = 50


def networkx_loss(graph: nx.Graph, instance: ffp2core.Instance, order: list[int]) -> float:
    fire, flood = (set(np.flatnonzero(instance.state & flag).tolist()) for flag in (1, 2))
    fronts, defended, waiting = [set(fire), set(flood)], set(), iter(order)
    while any(fronts):
        free = (node for node in waiting if node not in fire and node not in flood)
        defended.update(node for _, node in zip(range(instance.firefighters), free, strict=False))
        for index, reached in enumerate((fire, flood)):
            fronts[index] = nx.node_boundary(graph, fronts[index]) - reached - defended
            reached |= fronts[index]
    return sum(instance.fire_loss[list(fire)]) + sum(instance.flood_loss[list(flood)])


def microseconds_per_plan(nodes: int) -> dict[str, float]:
    crew = max(nodes // 20, 5)
    instance = ffp2core.generate(nodes, nodes // 20, firefighters=crew, seed=0)
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(nodes), (PLANS, 1)), axis=1)
    narrow, losses = orders.astype(np.int32), np.empty(PLANS)
    few = orders[:SLOW_PLANS].tolist()
    graph = nx.empty_graph(nodes)
    graph.add_edges_from(instance.edges.tolist())
    expected = ffp2core.evaluate(instance, few)
    np.testing.assert_allclose([networkx_loss(graph, instance, row) for row in few], expected)

    cascade, names = networkx_to_ic_model(graph, activation_prob=1.0)
    cascade.set_seeds([names[node] for node in np.flatnonzero(instance.state & 1).tolist()])

    def cascades() -> None:
        for _ in range(PLANS):
            cascade.reset_model()
            cascade.advance_until_completion()

    seconds = side_by_side(
        {
            "evaluate": lambda: ffp2core.evaluate(instance, orders),
            "scalar": lambda: play_each(instance.game, narrow, losses),
            "cynetdiff": cascades,
            "networkx": lambda: [networkx_loss(graph, instance, row) for row in few],
        },
        rounds=15,
    )
    plans = {"networkx": SLOW_PLANS}
    return {name: 1e6 * value / plans.get(name, PLANS) for name, value in seconds.items()}


def main() -> None:
    rows = []
    for nodes in (50, 200, 1000):
        cost = microseconds_per_plan(nodes)
        others = [f"{value:.1f} ({value / cost['evaluate']:.1f}×)" for value in cost.values()]
        rows.append([f"{nodes:,}", f"{cost['evaluate']:.2f}", *others[1:]])
    print_table(["Nodes", "`evaluate`, µs a plan", "Scalar numba", "cynetdiff", "NetworkX"], rows)

    rows = []
    for sources in (5, 10, 20):
        instances = [
            ffp2core.generate(200, sources, firefighters=sources, seed=k) for k in range(3)
        ]
        cells = []
        for threads in (1, 2):
            seconds = [ffp2core.solve(one, "eda", threads=threads).seconds for one in instances]
            cells.append(f"{median(seconds):.2f} ({max(seconds):.2f})")
        rows.append([sources, *cells])
    print_table(
        ["Fires, floods, firefighters", "EDA, 1 thread: median (worst) s", "2 threads"], rows
    )


if __name__ == "__main__":
    main()
