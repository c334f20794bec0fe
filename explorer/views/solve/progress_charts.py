"""A solver's best loss over time, live or recorded, with what it can be measured against."""

from collections.abc import Mapping, Sequence

import numpy as np

from explorer.drawing.chart import Band, Chart, Dots, Line, staircase
from explorer.drawing.graph_style import Look
from explorer.drawing.guides import Guides, Label
from explorer.views.solve.targets import BEST_KNOWN, GREEDY
from ffp2core import Result
from ffp2core.result import Progress, thinned
from ffp2core.text import loss_text

_MOST_POINTS = 300
_CLEAR_OF_EACH_OTHER = 0.12


def has_generations(history: Sequence[Progress]) -> bool:
    return any(point.components for point in history)


def axes_of(histories: Sequence[Sequence[Progress]]) -> dict[str, str]:
    """What all of these can be drawn against, as titles by the field of `Progress`."""
    axes = {}
    if all(any(point.iteration is not None for point in history) for history in histories):
        is_eda = all(map(has_generations, histories))
        axes["iteration"] = "Generations" if is_eda else "Iterations"
    if all(history[-1].evaluations for history in histories if history):
        axes["evaluations"] = "Evaluations"
    return axes | {"seconds": "Time"}


class LossChart(Chart):
    def __init__(self) -> None:
        super().__init__("Loss", "", empty="The best loss appears here as it falls.", legend=True)
        self.figure.update(min_border_left=44)
        self._guides = Guides(self)
        # The first generations' spread would flatten all that follows.
        self.figure.y_range.renderers = self.figure.renderers[1:]
        self.axis = "seconds"
        """The field of `Progress` along which it is drawn."""

    def show_run(
        self,
        history: Sequence[Progress],
        look: Look,
        targets: Mapping[str, Result],
        note: str | None = None,
        now: Progress | None = None,
    ) -> None:
        """With the bound and the population's mean and spread, if any. `now` is marked."""
        # An EDA's random start is so bad that it would flatten all that follows.
        start = next((index for index, point in enumerate(history) if point.components), 0)
        points = thinned(history[start:], _MOST_POINTS)
        lines, bands = [], []
        if any(point.spread is not None for point in points):
            x, mean, spread, least = self._series(points, "mean", "spread", "loss")
            low = np.maximum(mean - spread, np.minimum(least, mean))
            bands.append(Band("Spread", look.faint_text, x, low, mean + spread, 0.11))
            lines.append(Line("Population mean ± spread", look.faint_text, x, mean, 1.5))
        elif any(point.mean is not None for point in points):
            x, mean = self._series(points, "mean")
            lines.append(Line("Current plan", look.series[1], x, mean, 1.2))
        if any(point.lower_bound is not None for point in points):
            bound = staircase(*self._series(points, "lower_bound"))
            lines.append(Line("Lower bound", look.series[2], *bound, dash="dashed"))
        x, loss = self._series(points, "loss")
        best = Line("Best", look.series[0], x, loss, 3)
        if self.axis == "iteration":
            bands += error_band(best, points)
        else:
            best = Line("Best", best.colour, *staircase(x, loss), best.width)
            bands += _stepped_band(best, points)
        marked = points[: sum(point.seconds <= now.seconds for point in points)] if now else points
        self._draw([best, *lines] if points else [], bands, {"Best": marked}, look, targets, note)

    def show_race(
        self, histories: Mapping[str, Sequence[Progress]], look: Look, targets: Mapping[str, Result]
    ) -> None:
        lines, bands = [], []
        for (name, history), colour in zip(histories.items(), look.series, strict=False):
            if points := thinned(history, _MOST_POINTS):
                lines.append(Line(name, colour, *staircase(*self._series(points, "loss")), 2.5))
                bands += _stepped_band(lines[-1], points)
        self._draw(lines, bands, histories, look, targets, None)

    def _draw(
        self,
        lines: Sequence[Line],
        bands: Sequence[Band],
        histories: Mapping[str, Sequence[Progress]],
        look: Look,
        targets: Mapping[str, Result],
        note: str | None,
    ) -> None:
        ends = [
            (f"{name}: {loss_text(end.loss, end.error)}", colour, self._x(history)[-1], end.loss)
            for (name, history), colour in zip(histories.items(), look.series, strict=False)
            for end in history[-1:]
        ]
        estimated = any(history[-1].error is not None for history in histories.values() if history)
        title = "Expected loss" if estimated else "Loss"
        plain = f"{title}, ± its standard error" if estimated else title
        self.figure.title.text = f"{title}: {note}" if note else plain
        self.restyle(look)
        self.show(lines, bands, Dots(*zip(*ends, strict=True)))
        self._guides.show(*_levels(lines, targets, look))

    def _x(self, points: Sequence[Progress]) -> np.ndarray:
        """A point between two iterations belongs to the earlier."""
        return np.maximum.accumulate([getattr(point, self.axis) or 0 for point in points] or [0])

    def _series(self, points: Sequence[Progress], *names: str) -> tuple[np.ndarray, ...]:
        """The axis and the named values, of the points that have them all."""
        rows = [
            [x, *(getattr(point, name) for name in names)]
            for x, point in zip(self._x(points), points, strict=False)
        ]
        table = np.array([row for row in rows if None not in row], float)
        return tuple(table.reshape(-1, len(names) + 1).T)


def _levels(
    lines: Sequence[Line], targets: Mapping[str, Result], look: Look
) -> tuple[list[Line], list[Label]]:
    """Across the chart. Each name goes where it covers no other."""
    if not lines or not targets:
        return [], []
    x = np.concatenate([line.x for line in lines])
    span = (x.min(), x.max() if x.max() > x.min() else x.max() + 1)
    levels = [(name, run.loss, loss_text(run.loss, run.error)) for name, run in targets.items()]
    if BEST_KNOWN in targets and (bound := targets[BEST_KNOWN].lower_bound):
        levels.append(("Bound", bound, loss_text(bound)))
    y = np.concatenate([*(line.y for line in lines), [level[1] for level in levels]])
    clear = _CLEAR_OF_EACH_OTHER * np.ptp(y)
    guides: list[Line] = []
    labels: list[Label] = []
    for name, loss, text in levels:
        colour = look.series[1 if name == GREEDY else 2]
        if any(line.colour == colour and line.dash == "solid" for line in lines):
            colour = look.faint_text
        guides.append(Line(name, colour, span, [loss, loss], 1.5, "dashed"))
        anchors = [(span[0], "top_left"), (span[1], "top_right"), (sum(span) / 2, "top_center")]
        if name == GREEDY:
            under_the_legend = loss > y.max() - 2 * clear
            if under_the_legend:
                guides.append(Line("Room for the legend", "transparent", span, [loss + clear] * 2))
            anchors = [(span[1], "top_right" if under_the_legend else "bottom_right")]
        near = [one.x for one in labels if abs(one.y - loss) <= clear]
        at, anchor = next(each for each in anchors if each[0] not in near)
        below = 3 if anchor.startswith("top") else -2
        labels.append(Label(f"{name} {text}", colour, at, loss, anchor, 0, below, look.background))
    return guides, labels


def error_band(line: Line, points: Sequence[Progress]) -> list[Band]:
    """One standard error to either side of a line through these points; none without chance."""
    if all(point.error is None for point in points):
        return []
    errors = np.nan_to_num([point.error or 0.0 for point in points])
    losses = np.asarray(line.y, float)
    return [Band("Standard error", line.colour, line.x, losses - errors, losses + errors, 0.25)]


def _stepped_band(line: Line, points: Sequence[Progress]) -> list[Band]:
    """The same for a `staircase`."""
    return error_band(line, [point for point in points for _ in range(2)][:-1])
