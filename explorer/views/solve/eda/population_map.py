"""The map of the population: a dot for each plan, in its family's colour."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from bokeh.models import CustomJS, HoverTool, Range1d

from explorer.assets import ASSETS
from explorer.drawing.chart import Chart, Dots, Line
from explorer.drawing.graph_style import Look
from explorer.drawing.guides import Guides, Label
from explorer.views.solve.eda.frame import Frame, Plan
from explorer.views.solve.eda.playhead import IMPROVE, SAMPLE, SELECT
from explorer.views.solve.targets import GREEDY

_POINTING = (ASSETS / "charts" / "pointing.js").read_text(encoding="utf-8")
_TITLE = "Population: plans that defend the same nodes lie together"
_EMPTY = "Each plan will be a dot here, in the colour of its family."
_FRESH_TRAIL = 8
_MEMBER, _CENTRE = 8, 17


class Trail(NamedTuple):
    """A family's best centre, generation by generation."""

    founder: Plan
    places: Sequence[complex]


class _Dot(NamedTuple):
    plan: Plan
    size: float
    alpha: float
    outline: str | None = None
    marker: str = "circle"


def family_colour(family: int, look: Look) -> str:
    return look.series[family % len(look.series)]


class PopulationMap(Chart):
    """The callbacks get a plan's name, or "" for none."""

    def __init__(self, hovered: Callable[[str], None], tapped: Callable[[str], None]) -> None:
        super().__init__(_TITLE, "", line_tips=False)
        figure = self.figure
        figure.update(
            x_range=Range1d(start=-1.06, end=1.06),
            y_range=Range1d(start=-1.1, end=1.1),
            min_border=2,
        )
        figure.update(min_border_right=2, stylesheets=[":focus { outline: none !important; }"])
        figure.tools = [tool for tool in figure.tools if not isinstance(tool, HoverTool)]
        self._guides = Guides(self)
        # Any two models can carry the browser's answers.
        carriers = {"hovered": figure.x_range, "tapped": figure.y_range}
        for carrier, listener in zip(carriers.values(), (hovered, tapped), strict=True):
            carrier.on_change("tags", _passing_on(listener))
        arguments = {"plot": figure, "dots": self._dots.data_source, **carriers}
        script = CustomJS(args=arguments, code=_POINTING, module=True)
        for event in ("mousemove", "mouseleave", "tap", "doubletap"):
            figure.js_on_event(event, script)

    def _say_if_empty(self, empty: bool) -> None:
        """A map has no axes, and fixed bounds."""
        for part in (*self.figure.axis, *self.figure.grid):
            part.visible = False
        self._empty.data_source.data = {
            "x": [0] * empty,
            "y": [0] * empty,
            "text": [_EMPTY] * empty,
        }

    def clear(self, look: Look) -> None:
        self.restyle(look)
        self.show()
        self._guides.show()

    def draw(
        self,
        frame: Frame,
        stage: int,
        trails: Sequence[Trail],
        landmarks: Sequence[Plan],
        picked: Sequence[Plan],
        look: Look,
    ) -> Mapping[str, Plan]:
        """Returns the plans on it, by name."""
        centres = frame.centres if stage >= SELECT else frame.sources
        dots = [_Dot(trail.founder, _CENTRE, 0.12) for trail in trails]
        dots += _crowd(frame, stage, look)
        dots += [_Dot(plan, _size(plan, stage), 1, look.text) for plan in reversed(centres)]
        dots += [_landmark(plan, look) for plan in landmarks]
        dots += [_Dot(plan, 26, 0, look.text) for plan in picked]
        self.restyle(look)
        self.show([*_trails(trails, look), *_moves(frame, stage, look)], dots=_dots(dots, look))
        numbered = [(trail.founder, _colour(trail.founder, look)) for trail in trails]
        numbered += [(plan, look.background) for plan in _uncovered(centres)]
        labels = [_label(str((plan.family or 0) + 1), ink, plan) for plan, ink in numbered]
        for plan in landmarks:
            # They may lie in one place, so one name goes above and one below.
            below = -17 if plan.name == GREEDY else 17
            labels.append(_label(plan.name, look.text, plan)._replace(dy=below))
        for name, plan in zip("AB", picked, strict=False):
            labels.append(_label(name, look.text, plan)._replace(dx=20))
        self._guides.show(labels=labels)
        return {dot.plan.name: dot.plan for dot in dots}


def _passing_on(listener: Callable[[str], None]) -> Callable[[str, Any, Any], None]:
    return lambda attr, old, new: listener(str(new[0]) if new else "")


def _crowd(frame: Frame, stage: int, look: Look) -> Iterator[_Dot]:
    if stage <= IMPROVE:
        yield from (_Dot(plan, _MEMBER if stage == SAMPLE else 5, 0.15) for plan in frame.samples)
    if stage >= IMPROVE:
        alpha = 0.2 if stage == SELECT else 0.8
        yield from (_Dot(plan, _MEMBER, alpha, look.background) for plan in frame.members)


def _size(centre: Plan, stage: int) -> float:
    """Its area grows with its probability, once that has been learned."""
    if stage == SELECT or centre.component is None:
        return _CENTRE
    return float(np.clip(42 * np.sqrt(centre.component.probability), 14, 26))


def _landmark(plan: Plan, look: Look) -> _Dot:
    if plan.name == GREEDY:
        return _Dot(plan, 15, 0.4, marker="diamond")
    return _Dot(plan, 19, 1, look.background, "star")


def _uncovered(centres: Sequence[Plan]) -> Iterator[Plan]:
    """Numbers on top of each other could not be read."""
    for rank, plan in enumerate(centres):
        if all(abs(plan.place - other.place) > 0.09 for other in centres[:rank]):
            yield plan


def _trails(trails: Sequence[Trail], look: Look) -> Iterator[Line]:
    longest = max((len(trail.places) for trail in trails), default=0)
    for trail in trails:
        colour, fresh = _colour(trail.founder, look), max(longest - _FRESH_TRAIL, 0)
        yield _line(trail.places[: fresh + 1], f"{colour}40", 1)
        yield _line(trail.places[fresh:], f"{colour}b0", 2)


def _moves(frame: Frame, stage: int, look: Look) -> Iterator[Line]:
    """From each centre to its samples, or from each sample to what local search made of it."""
    if stage >= SELECT or (stage == SAMPLE and not frame.sources):
        return
    starts, ends = frame.samples, frame.members
    if stage == SAMPLE:
        starts, ends = [frame.sources[parent] for parent in frame.generation.parents], frame.samples
    by_colour: dict[str, list[complex]] = {}
    for start, end in zip(starts, ends, strict=True):
        gap = complex(np.nan, np.nan)
        by_colour.setdefault(_colour(end, look), []).extend((start.place, end.place, gap))
    yield from (_line(places, f"{colour}60", 1) for colour, places in by_colour.items())


def _line(places: Sequence[complex], colour: str, width: float) -> Line:
    points = np.array(places, complex)
    return Line("", colour, points.real, points.imag, width)


def _colour(plan: Plan, look: Look) -> str:
    return look.text if plan.family is None else family_colour(plan.family, look)


def _dots(dots: Sequence[_Dot], look: Look) -> Dots:
    places = np.array([dot.plan.place for dot in dots])
    return Dots(
        [dot.plan.name for dot in dots],
        [_colour(dot.plan, look) for dot in dots],
        places.real,
        places.imag,
        sizes=[dot.size for dot in dots],
        markers=[dot.marker for dot in dots],
        alphas=[dot.alpha for dot in dots],
        outlines=[dot.outline or _colour(dot.plan, look) for dot in dots],
    )


def _label(text: str, colour: str, plan: Plan) -> Label:
    return Label(text, colour, plan.place.real, plan.place.imag)
