"""Scoring one timed plan beside scipy's Dijkstra on the same graph.

python -m benchmarks.timed_evaluation [INSTANCE ...]
"""

import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import ffp2core
from benchmarks.timing import print_table, side_by_side

CALLS = 50


def measure(instance: ffp2core.Instance) -> list[str]:
    """For a game of fire alone."""
    count, (tails, heads, times) = instance.num_nodes, instance.arcs(0)
    graph, sources = csr_array((times, (tails, heads)), (count, count)), instance.state.nonzero()[0]
    # With no horizon, and defences that only delay, every plan spreads as far as scipy does.
    game = instance.replace(horizon=None, delay=instance.delay or 1)
    spread = dijkstra(graph, indices=sources, min_only=True)
    np.testing.assert_allclose(ffp2core.simulate(game).burned_time, spread, atol=1e-3)
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(count), (CALLS, 1)), axis=1)
    seconds = side_by_side(
        {
            "scipy": lambda: [dijkstra(graph, indices=sources, min_only=True) for _ in orders],
            "one": lambda: [ffp2core.evaluate(game, order[None]) for order in orders],
            "many": lambda: ffp2core.evaluate(game, orders),
        },
        rounds=31,
    )
    scipy, *ours = (1e6 * value / CALLS for value in seconds.values())
    cells = [f"{value:.0f} ({scipy / value:.1f}×)" for value in ours]
    return [instance.name, f"{count:,}", f"{len(times):,}", f"{scipy:.0f}", *cells]


def main() -> None:
    instances = [ffp2core.load(path) for path in sys.argv[1:]]
    instances += [ffp2core.generate(nodes, floods=0, kind="landscape") for nodes in (900, 6400)]
    header = ["Graph", "Nodes", "Arcs", "scipy, µs", "`evaluate`, one plan a call", "50 a call"]
    print_table(header, map(measure, instances))


if __name__ == "__main__":
    main()
