"""The EDA's model over the generations: its families, or one property of its components."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from explorer.drawing.chart import Band, Chart, Dots, Line
from explorer.drawing.graph_style import Look
from explorer.drawing.guides import Guides, Label
from explorer.views.solve.eda.population_map import family_colour
from ffp2core.result import Component, Generation, Progress, thinned

TOPICS = {
    "families": "Families",
    "probability": "Probability",
    "range": "Range",
    "diameter": "Diameter",
}
_TITLES = {
    "families": "Families' shares (%), by generation",
    "probability": "Probability of the components, by generation",
    "range": "Range: swaps from a centre, by generation",
    "diameter": "Kendall diameter: how alike a cluster's orders are",
}
_MOST_POINTS = 150
_WIDE_ENOUGH_FOR_A_NUMBER = 16


class Lineage(NamedTuple):
    """The generations that have been on show, and the one that is now."""

    generations: Sequence[Generation]
    differences: Mapping[int, float]
    chosen: Generation


class ModelChart(Chart):
    """Its axis is logarithmic, since a takeover needs only the first few generations."""

    def __init__(self) -> None:
        super().__init__(
            _TITLES["families"], "", empty="Appears as the generations pass.", line_tips=False
        )
        self.figure.update(min_border_left=44, min_border_bottom=0)
        self.figure.yaxis[0].ticker.desired_num_ticks = 3
        self._guides = Guides(self)
        self._ticked = -1

    def display(
        self, topic: str, history: Sequence[Progress], lineage: Lineage | None, look: Look
    ) -> None:
        self.figure.title.text = _TITLES[topic]
        self.restyle(look)
        if topic != "families":
            self._show_components(topic, history, lineage and lineage.chosen, look)
        elif lineage:
            self._show_families(lineage, look)
        else:
            self._show_nothing()

    def _show_nothing(self) -> None:
        self.show()
        self._guides.show()

    def _show_families(self, lineage: Lineage, look: Look) -> None:
        numbers = [each.number for each in lineage.generations]
        sizes = np.array([each.sizes for each in lineage.generations])
        differences = 100 * np.array([lineage.differences[number] for number in numbers])
        if len(numbers) == 1:
            numbers, sizes, differences = [0, 1], sizes[[0, 0]], differences[[0, 0]]
        x, shares = self._along(numbers), 100 * sizes / sizes.sum(axis=1, keepdims=True)
        tops = shares.cumsum(axis=1)
        bands = [
            Band(f"Family {k + 1}", family_colour(k, look), x, top - share, top, 0.42)
            for k, (top, share) in enumerate(zip(tops.T, shares.T, strict=True))
        ]
        at, now = np.log1p(lineage.chosen.number), 100 * lineage.differences[lineage.chosen.number]
        tip = f"Generation {lineage.chosen.number}: the centres' games differ by {now:.0f}%"
        curve = Line("How much the centres differ", look.text, x, differences)
        self.show([curve], bands, Dots([tip], [look.text], [at], [now], alphas=1))
        labels = [
            Label(str(k + 1), look.text, 0, top - share / 2, "center_left", 3)
            for k, (top, share) in enumerate(zip(tops[0], shares[0], strict=True))
            if share >= _WIDE_ENOUGH_FOR_A_NUMBER
        ]
        labels.append(_key("— how much the centres differ", x[-1], 100, look))
        self._guides.show([Line("", look.text, [at, at], [0, 100], 1, "dotted")], labels)

    def _show_components(
        self, topic: str, history: Sequence[Progress], chosen: Generation | None, look: Look
    ) -> None:
        """As a band from the least to the most: a component is a rank, with no life of its own."""
        points = thinned([point for point in history if _values(point, topic)], _MOST_POINTS)
        if len(points) < 2:
            self._show_nothing()
            return
        values = [_values(point, topic) for point in points]
        x = self._along([point.iteration or 0 for point in points])
        colour = look.faint_text
        best = Line("The best centre", colour, x, [row[0] for row in values], 1.2)
        band = Band(
            "Least to most", colour, x, list(map(min, values)), list(map(max, values)), 0.25
        )
        dots = _centres(chosen, topic, look) if chosen else None
        self.show([best], [band], dots)
        key = _key("— the best centre, among all", x[-1], np.max(band.high), look)
        self._guides.show(labels=[key])

    def _along(self, numbers: Sequence[int]) -> np.ndarray:
        last = max(numbers, default=0)
        if (digits := len(str(last))) != self._ticked:
            self._ticked = digits
            steps = (1, 2, 5) if digits <= 3 else (1,)
            ticks = [0, *(step * 10**power for power in range(digits) for step in steps)]
            labels = {float(np.log1p(tick)): f"{tick:,}" for tick in ticks}
            self.figure.xaxis[0].update(ticker=list(labels), major_label_overrides=labels)
        return np.log1p(numbers)


def _key(text: str, right: float, top: float, look: Look) -> Label:
    return Label(text, look.text, right, top, "top_right", -6, 3)


def _values(holder: Progress | Generation, topic: str) -> list[float]:
    values = [getattr(part, topic) for part in holder.components]
    return [value for value in values if value is not None]


def _centres(generation: Generation, topic: str, look: Look) -> Dots | None:
    values, families = _values(generation, topic), generation.families[generation.centres]
    if len(values) != len(families):
        return None
    return Dots(
        [_tip(rank, part) for rank, part in enumerate(generation.components, 1)],
        [family_colour(family, look) for family in families],
        np.full(len(values), np.log1p(generation.number)),
        values,
    )


def _tip(rank: int, part: Component) -> str:
    diameter = "" if part.diameter is None else f", diameter {part.diameter:.2f}"
    return f"Centre {rank}: probability {part.probability:.2f}, range {part.range}{diameter}"
