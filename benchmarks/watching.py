"""What recording costs the EDA, and how truly the map shows its population."""

from functools import partial
from statistics import mean

import numpy as np
from scipy.stats import spearmanr

import ffp2core
from benchmarks.timing import print_table, side_by_side
from explorer.views.solve.eda.atlas import Atlas, distances
from ffp2core.formats import run_text
from ffp2core.solvers import run_solver

SETTINGS = ((25, 2, 2), (50, 4, 5), (100, 5, 5), (200, 10, 10))


def fidelity(run: ffp2core.Result) -> float:
    """The mean rank correlation of distances in a generation, on the map and between the games."""
    atlas, found = Atlas(run.instance), []
    atlas.follow(run.generations)
    for generation in run.generations[1:]:
        games, places = list(map(atlas.defences, generation.members)), atlas.members(generation)
        pairs = np.triu_indices(len(games), 1)
        seen = np.abs(places[:, np.newaxis] - places)
        found.append(spearmanr(distances(games, games)[pairs], seen[pairs]).statistic)
    return mean(found)


def main() -> None:
    rows = []
    for nodes, fires, firefighters in SETTINGS:
        instance = ffp2core.generate(nodes, fires, firefighters=firefighters, seed=0)
        solve = partial(run_solver, instance, "eda", {})
        costs = []
        for threads in (1, 2):
            work = {str(on): partial(solve, threads=threads, recording=on) for on in (False, True)}
            seconds = side_by_side(work, rounds=11)
            costs.append(f"{seconds['True'] / seconds['False'] - 1:+.1%}")
        run = solve(recording=True)
        rows.append([nodes, *costs, f"{len(run_text(run)) / 1e6:.1f}", f"{fidelity(run):.2f}"])
    print_table(["Nodes", "Recording, 1 thread", "2 threads", "Run file, MB", "Map"], rows)


if __name__ == "__main__":
    main()
