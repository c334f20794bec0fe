"""Solver runs as the dots of one chart, such as one for each number of firefighters."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture
from explorer.drawing.board.scene import Scene
from explorer.drawing.chart import Chart, Dots
from explorer.views.solve.contest import Entrant
from explorer.views.solve.solving import Solving
from ffp2core.text import loss_text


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
