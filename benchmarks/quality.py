"""Compare a solver's losses with reference losses, or with greedy's on 100,000 nodes.

    python -m benchmarks.quality cases FOLDER/cases.csv --seconds 5 --worse-to worse.csv
    python -m benchmarks.quality cases worse.csv --root FOLDER --seconds 60
    python -m benchmarks.quality replay benchmarks/wildfire-records.csv FOLDER
    python -m benchmarks.quality large

A cases.csv has the columns file, family, firefighters and loss, and perhaps sample.
"""

import argparse
import csv
import resource
import sys
import warnings
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import ffp2core
from benchmarks.timing import print_table

TOLERANCE = 1e-3
LARGE_NODES = 100_000
# Sources of each element and firefighters: from a spread that can be stopped to one that cannot.
LARGE_SETTINGS = ((5, 10), (5, 8), (5, 5), (3, 2))


class Outcome(NamedTuple):
    case: dict[str, str]
    result: ffp2core.Result

    @property
    def excess(self) -> float:
        return self.result.loss - float(self.case["loss"])


def family_row(family: str, outcomes: list[Outcome]) -> list[object]:
    better = sum(outcome.excess < -TOLERANCE for outcome in outcomes)
    worse = sum(outcome.excess > TOLERANCE for outcome in outcomes)
    gap = mean(outcome.excess / (float(outcome.case["loss"]) or 1) for outcome in outcomes)
    return [
        family,
        len(outcomes),
        better,
        len(outcomes) - better - worse,
        worse,
        f"{gap:+.2%}",
        sum(outcome.result.optimal for outcome in outcomes),
        f"{max(outcome.result.seconds for outcome in outcomes):.1f}",
    ]


def run_cases(args: argparse.Namespace) -> int:
    """Return 1 if a case could not be read."""
    wanted = dict(pair.split("=", 1) for pair in args.where)
    with args.file.open(newline="") as file:
        reader = csv.DictReader(file)
        columns = reader.fieldnames or []
        if "sample" in columns and not args.all:
            wanted["sample"] = "yes"
        cases = [case for case in reader if wanted.items() <= case.items()][:: args.every]
    warnings.simplefilter("ignore")
    outcomes = []
    for case in cases:
        path = (args.root or args.file.parent) / case["file"]
        try:
            instance = ffp2core.load(path)
            if instance.timetable is None:
                instance = instance.replace(firefighters=int(case["firefighters"]))
        except ffp2core.InputError as error:
            print(f"left out: {error}", file=sys.stderr)
            continue
        result = ffp2core.solve(instance, args.solver, args.seed, args.seconds, args.threads)
        outcomes.append(Outcome(case, result))
        losses = f"{case['loss']} -> {result.loss:g} in {result.seconds:.1f} s"
        print(case["file"], case["firefighters"], losses, file=sys.stderr)

    families = defaultdict(list)
    for outcome in outcomes:
        families[outcome.case["family"]].append(outcome)
    if len(families) > 1:
        families["all"] = outcomes
    print_table(
        ["Family", "Cases", "Better", "Equal", "Worse", "Mean gap", "Proved", "Longest (s)"],
        (family_row(*entry) for entry in families.items()),
    )
    if len(outcomes) < len(cases):
        print(f"\nCases that could not be read: {len(cases) - len(outcomes)}")
    if args.worse_to:
        with args.worse_to.open("w", newline="") as file:
            writer = csv.DictWriter(file, columns)
            writer.writeheader()
            writer.writerows(outcome.case for outcome in outcomes if outcome.excess > TOLERANCE)
    if args.plans_to:
        write_plans(args.plans_to, outcomes)
    return int(len(outcomes) < len(cases))


def write_plans(path: Path, outcomes: list[Outcome]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["file", "published", "loss", "order"])
        for case, result in outcomes:
            order = " ".join(str(node) for step in result.schedule for node in step)
            writer.writerow([case["file"], case["loss"], f"{result.loss:g}", order])


def run_replay(args: argparse.Namespace) -> int:
    """Return 1 if a plan does not lose what its row says."""
    rows = []
    with args.file.open(newline="") as file:
        for row in csv.DictReader(file):
            game = ffp2core.simulate(ffp2core.load(args.root / row["file"]), row["order"].split())
            rows.append([row["file"], row["published"], row["loss"], f"{game.loss:g}"])
    print_table(["File", "Published", "Claimed", "Replayed"], rows)
    return int(any(claimed != replayed for *_, claimed, replayed in rows))


def run_large(args: argparse.Namespace) -> int:
    rows = []
    for sources, firefighters in LARGE_SETTINGS:
        instance = ffp2core.generate(
            nodes=LARGE_NODES, fires=sources, floods=sources, firefighters=firefighters, seed=0
        )
        idle = ffp2core.simulate(instance, []).loss
        greedy = ffp2core.solve(instance, "greedy").loss
        result = ffp2core.solve(instance, args.solver, args.seed, args.seconds, args.threads)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
        losses = (f"{loss:.4g}" for loss in (idle, greedy, result.loss))
        rows.append([sources, firefighters, *losses, f"{result.seconds:.1f}", f"{megabytes:.0f}"])
    header = ["Sources of each element", "Firefighters", "Nobody placed", "greedy", args.solver]
    print_table([*header, "Seconds", "Peak memory so far (MB)"], rows)
    return 0


def main() -> int:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--solver", default="auto")
    shared.add_argument("--seconds", type=float, help="time limit of each run")
    shared.add_argument("--seed", type=int, default=0)
    shared.add_argument("--threads", type=int)
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    modes = parser.add_subparsers(required=True)
    modes.add_parser("large", parents=[shared], help="100,000 nodes").set_defaults(run=run_large)
    cases = modes.add_parser("cases", parents=[shared], help="the rows of a cases.csv")
    cases.set_defaults(run=run_cases)
    cases.add_argument("file", type=Path)
    cases.add_argument("--root", type=Path, help="folder of the instances; default: beside FILE")
    cases.add_argument("--all", action="store_true", help="every case, not only the sample")
    cases.add_argument("--where", action="append", default=[], metavar="COLUMN=VALUE")
    cases.add_argument("--every", type=int, default=1, metavar="K", help="take each K-th case")
    cases.add_argument("--worse-to", type=Path, metavar="CSV", help="list the cases still worse")
    cases.add_argument("--plans-to", type=Path, metavar="CSV", help="list the plans found")
    replay = modes.add_parser("replay", help="check a list of plans")
    replay.set_defaults(run=run_replay)
    replay.add_argument("file", type=Path)
    replay.add_argument("root", type=Path, help="folder of the instances")
    args = parser.parse_args()
    return int(args.run(args))


if __name__ == "__main__":
    sys.exit(main())
