"""`auto`, the EDA and `greedy` on the paper's recipe at 200 nodes, with every chance 0.5.

python -m benchmarks.chance [--sources 2 5 10 20] [--seed 0]
"""

import argparse

import ffp2core
from benchmarks.timing import print_table
from ffp2core.risk import standard_error
from ffp2core.text import loss_text

SCORING_OUTCOMES = 200_000
# So many generations that only the time ends the EDA.
RUNS = {"greedy": {}, "eda": {"time_limit": 60, "generations": 10**6}, "auto": {"time_limit": 10}}


def measure(sources: int, retry: bool, seed: int) -> list[object]:
    instance = ffp2core.generate(200, sources, firefighters=max(sources, 5), seed=seed)
    instance = instance.replace(fire_chance=0.5, flood_chance=0.5, retry=retry)
    plans = [ffp2core.solve(instance, name, seed, **given).plan for name, given in RUNS.items()]
    greedy, eda, auto = (ffp2core.expect(instance, plan, SCORING_OUTCOMES, 1) for plan in plans)
    cells = [f"{each.loss:.1f} ({each.loss / greedy.loss - 1:+.0%})" for each in (eda, auto)]
    difference = loss_text(auto.loss - eda.loss, standard_error(auto.losses - eda.losses))
    return [sources, "Yes" if retry else "No", f"{greedy.loss:.1f}", *cells, difference]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sources", type=int, nargs="+", default=[2, 5, 10, 20])
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    header = [
        "Fires and floods",
        "`retry`",
        "`greedy`",
        "EDA, 60 s",
        "`auto`, 10 s",
        "`auto` − EDA",
    ]
    rows = (measure(each, retry, args.seed) for retry in (False, True) for each in args.sources)
    print_table(header, rows)


if __name__ == "__main__":
    main()
