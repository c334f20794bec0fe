"""Solver runs as the dots of one chart, such as one for each number of firefighters."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.drawing.chart import Chart, Dots, Line
from explorer.views.solve.contest import Entrant
from explorer.views.solve.progress_charts import error_band
from explorer.views.solve.solving import Solving
from ffp2core.play import crew_size, with_crew_size
from ffp2core.text import counted, loss_text

_SECONDS_PER_CREW = 3.0


class Sweep(ABC):
    """The board shows the run behind the dot that was clicked, or else the latest."""

    def __init__(self, solving: Solving) -> None:
        self._solving, self._state = solving, solving.state
        self._dotted: Sequence[Entrant] = ()
        self._picked: Entrant | None = None

    @cached_property
    def _chart(self) -> Chart:
        return self._new_chart()

    @abstractmethod
    def _new_chart(self) -> Chart:
        """Made when first shown, as every tab waits meanwhile."""

    @property
    def pane(self) -> Viewable:
        return self._chart.pane

    def scene(self) -> Scene:
        return self._solving.scene(self._followed())

    def respond(self, gesture: Gesture) -> None:
        entrant = self._followed()
        self._solving.respond(gesture, entrant, lambda: entrant and self._adopt(entrant))

    @abstractmethod
    def _adopt(self, entrant: Entrant) -> None:
        """Set its value as the sidebar would, so that the drawing and the address stay."""

    def _swept(self) -> list[Entrant]:
        contest = self._solving.contest
        return [entrant for entrant in contest.entrants if entrant.history] if contest else []

    def _followed(self) -> Entrant | None:
        return self._picked or next(reversed(self._swept()), None)

    def _dots(self, entrants: Sequence[Entrant], x: Sequence[float], colours: list[str]) -> Dots:
        self._dotted = entrants
        if self._picked not in entrants:
            self._picked = None
        accent = self._state.look.accent
        return Dots(
            [f"{e.name}: {loss_text(e.history[-1].loss, e.history[-1].error)}" for e in entrants],
            [accent if e is self._picked else c for e, c in zip(entrants, colours, strict=True)],
            x,
            [entrant.history[-1].loss for entrant in entrants],
        )

    def _pick(self, index: int) -> None:
        self._picked = self._dotted[index]
        self._solving.redraw()


class CrewSweep(Sweep):
    def _new_chart(self) -> Chart:
        empty = "Start runs the solver once for each number of firefighters."
        chart = Chart("Best loss", "firefighters", empty=empty, line_tips=False, on_dot=self._pick)
        chart.figure.xaxis[0].ticker.update(min_interval=1, desired_num_ticks=10)
        return chart

    def start(
        self, most: int, solver: str, settings: Mapping[str, Any], seed: int, seconds: float | None
    ) -> None:
        instance = self._state.instance
        entrants = [
            Entrant(counted(size, "firefighter"), with_crew_size(instance, size), solver, settings)
            for size in range(1, most + 1)
        ]
        self._solving.start(entrants, seed, seconds or _SECONDS_PER_CREW)

    def refresh(self) -> None:
        self._solving.drop_outdated()
        instance, look, chart = self._state.instance, self._state.look, self._chart
        chart.figure.title.text = (
            "Expected loss by firefighters, ± its standard error"
            if instance.is_random
            else "Best loss by firefighters; green points are proved"
        )
        turn = "arrival" if instance.is_timed else "step"
        chart.figure.xaxis[0].axis_label = f"firefighters per {turn}"
        swept = self._swept()
        sizes, ends = [e.instance.crew(1)[1] for e in swept], [e.history[-1] for e in swept]
        line = Line("Best loss", look.series[0], sizes, [end.loss for end in ends])
        colours = [look.series[2 if end.lower_bound == end.loss else 0] for end in ends]
        chart.restyle(look)
        chart.show([line] * bool(ends), error_band(line, ends), self._dots(swept, sizes, colours))

    def _adopt(self, entrant: Entrant) -> None:
        size = crew_size(entrant.instance)
        # An uneven timetable could not be had back, so such a run opens beside it.
        if size is not None and crew_size(self._state.instance) is not None:
            self._state.set_firefighters(size)
