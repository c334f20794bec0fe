"""Blocking nodes before an independent cascade: the speed of `expect`, and the plans of `auto`.

    python -m benchmarks.cascades speed FOLDER/cases.csv
    python -m benchmarks.cascades plans FOLDER/cases.csv --seconds 10

A cases.csv has the columns file, both_ways, model, budget and sources, and for a reference plan
loss, error and blocked. A graph's file has a line of counts, and then one arc a line.
"""

import argparse
import csv
import math
from array import array
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from cynetdiff.models import IndependentCascadeModel

import ffp2core
from benchmarks.timing import print_table, side_by_side
from ffp2core.outcomes import NO_WAITS, Outcomes
from ffp2core.text import loss_text

OUTCOMES, SCORING_OUTCOMES = 10_240, 100_000
WIDTHS = (1, 2, 4, 16)
"""In words, beside the 8 of `expect`."""
Case = dict[str, str]


def read_cases(file: Path) -> Iterator[tuple[Case, ffp2core.Instance]]:
    with file.open(newline="") as text:
        cases = list(csv.DictReader(text))
    for case in cases:
        arcs = np.loadtxt(file.with_name(case["file"]), dtype=np.int64, skiprows=1)
        if case["both_ways"] == "yes":
            arcs = np.concatenate([arcs, arcs[:, ::-1]])
        arcs = np.unique(arcs[arcs[:, 0] != arcs[:, 1]], axis=0)
        tails, heads = arcs.T
        chances = 1 / np.bincount(heads)[heads]
        if case["model"] == "tr":
            chances = 0.1 ** (1 + (31 * tails + 17 * heads + tails * heads // 7) % 3)
        nodes = range(arcs.max() + 1)
        instance = ffp2core.Instance(
            nodes,
            arcs,
            directed=True,
            state=np.isin(nodes, numbers(case["sources"])).astype(int),
            fire_chance=chances,
            timetable=[(1, int(case["budget"]))],
            name=f"{Path(case['file']).stem} {case['model']} {case['budget']}",
        )
        yield case, instance


def numbers(text: str) -> list[int]:
    return [int(word) for word in text.split()]


def speed_ratios(case: Case, instance: ffp2core.Instance) -> tuple[float, list[float]]:
    """The microseconds that cynetdiff takes for an outcome, and how much faster each width is."""
    blocked, sources = numbers(case["blocked"]), numbers(case["sources"])
    kept = ~np.isin(instance.edges[:, 1], blocked)
    tails, heads = instance.edges[kept].T
    model = IndependentCascadeModel(
        array("I", np.searchsorted(tails, range(instance.num_nodes)).tolist()),
        array("I", heads.tolist()),
        activation_probs=array("f", instance.fire_chance[kept].tolist()),
        rng=0,
    )
    theirs = partial(model.compute_marginal_gains, sources, [], OUTCOMES)
    ours = partial(ffp2core.expect, instance, blocked, OUTCOMES)
    risk = ours()
    np.testing.assert_allclose(theirs()[0], risk.loss, atol=6 * risk.error)

    def in_words(words: int) -> None:
        order = np.array(blocked, np.int32)
        tallies = Outcomes(instance, words).tallies(order, NO_WAITS, 0, OUTCOMES)
        np.testing.assert_equal(np.concatenate([each.losses for each in tallies]), risk.losses)

    others = {str(words): partial(in_words, words) for words in WIDTHS}
    slow, *fast = side_by_side({"cynetdiff": theirs, "expect": ours, **others}, rounds=3).values()
    return 1e6 * slow / OUTCOMES, [slow / each for each in fast]


def speed(file: Path) -> None:
    rows, ratios = [], []
    for case, instance in read_cases(file):
        microseconds, faster = speed_ratios(case, instance)
        rows.append([instance.name, f"{microseconds:.0f}", *(f"{each:.1f}×" for each in faster)])
        ratios.append(faster)
    means = [f"{geometric_mean(column):.1f}×" for column in zip(*ratios, strict=True)]
    header = ["Case", "cynetdiff, µs", "`expect`", *(f"{64 * words} bits" for words in WIDTHS)]
    print_table(header, [*rows, ["Geometric mean", "", *means]])


def plans(file: Path, seconds: float) -> None:
    rows = []
    for case, instance in read_cases(file):
        result = ffp2core.solve(instance, time_limit=seconds)
        risk = ffp2core.expect(instance, result.plan, SCORING_OUTCOMES, seed=1)
        reference, error = float(case["loss"]), float(case["error"])
        excess = risk.loss - reference
        verdict = "worse" if excess > 0 else "better"
        if abs(excess) <= 3 * math.hypot(risk.error, error):
            verdict = "equal"
        losses = (loss_text(reference, error), loss_text(risk.loss, risk.error))
        gap = f"{excess / reference:+.1%}, {verdict}"
        rows.append([instance.name, *losses, gap, f"{result.seconds:.1f}, {result.ended}"])
    print_table(["Case", "Reference", "`auto`", "Difference", "Seconds"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("task", choices=("speed", "plans"))
    parser.add_argument("cases", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    args = parser.parse_args()
    if args.task == "speed":
        speed(args.cases)
    else:
        plans(args.cases, args.seconds)


if __name__ == "__main__":
    main()
