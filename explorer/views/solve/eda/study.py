"""One EDA run under study: the generation on show, and the plans that the user points at."""

import math
import time
from collections import ChainMap
from collections.abc import Mapping, Sequence

import numpy as np

from explorer.drawing.graph_style import Look
from explorer.views.solve.eda import wording
from explorer.views.solve.eda.atlas import Atlas, distances
from explorer.views.solve.eda.deck import Deck
from explorer.views.solve.eda.frame import Frame, Plan
from explorer.views.solve.eda.model_chart import Lineage
from explorer.views.solve.eda.playhead import IMPROVE, SELECT, Playhead
from explorer.views.solve.eda.population_map import Trail
from ffp2core import Instance, Result
from ffp2core.result import Generation, Progress

# The browser may name a dot of a map that has since been drawn again.
_MAPS_REMEMBERED = 4


class Study:
    def __init__(self, instance: Instance, speed: str) -> None:
        self.head = Playhead(speed)
        self.hovered: Plan | None = None
        self.picked: tuple[Plan, ...] = ()
        self.frame: Frame | None = None
        self.shows_population = False
        self._instance, self._atlas = instance, Atlas(instance)
        self._record: Sequence[Generation] = ()
        self._founders: Sequence[Plan] = ()
        self._landmarks: tuple[object, list[Plan]] = (None, [])
        self._plans: ChainMap[str, Plan] = ChainMap()
        self._drawn: object = None
        self._count = 0

    def follow(self, record: Sequence[Generation], growing: bool) -> float | None:
        """Returns the seconds until it wants to be called again, if it does."""
        wait = self.head.follow(record, growing, time.monotonic())
        generation = self.head.generation
        if generation is None:
            return wait
        # A long run may drop the generation on show from its record.
        self._record = sorted({*record, generation}, key=lambda each: each.number)
        self._atlas.follow(self._record)
        if not self._founders:
            first = Frame(self._instance, self._atlas, record[0], None)
            self._founders = sorted(first.centres, key=lambda plan: plan.family or 0)
        if self.frame is None or self.frame.generation is not generation:
            self.frame = Frame(self._instance, self._atlas, generation, self.head.previous())
        self._count = len(record)
        return wait

    def point_at(self, name: str) -> None:
        self.hovered = self._plans.get(name)

    def pick(self, name: str) -> None:
        """A second click lets a plan go, and a click on nothing lets all go."""
        # A finger never moves away again.
        self.hovered = None
        others = tuple(plan for plan in self.picked if plan.name != name)
        if name not in self._plans:
            self.picked = ()
        elif len(others) < len(self.picked):
            self.picked = others
        else:
            self.picked = (*others, self._plans[name])[-2:]

    def let_go(self) -> None:
        self.hovered, self.picked = None, ()

    @property
    def chosen(self) -> Plan | None:
        return self.hovered or next(reversed(self.picked), None)

    def best_so_far(self) -> np.ndarray | None:
        """The order that leads at this stage; None before any has been played."""
        head = self.head
        generation = head.generation if head.stage >= IMPROVE else head.previous()
        return generation.best if generation else None

    def seen(self, history: Sequence[Progress]) -> Sequence[Progress]:
        """The history, without what the first showing has yet to come to."""
        if self.frame is None or self.head.has_ended:
            return history
        ahead = (
            i for i, point in enumerate(history) if (point.iteration or 0) > self.head.furthest
        )
        return history[: next(ahead, len(history))]

    def lineage(self) -> Lineage | None:
        seen = [each for each in self._record if each.number <= self.head.furthest]
        if self.frame is None or not seen:
            return None
        chosen = min(self.frame.generation, seen[-1], key=lambda each: each.number)
        differences = {number: at.difference for number, at in self._atlas.waypoints.items()}
        return Lineage(seen, differences, chosen)

    def show_on(self, deck: Deck, targets: Mapping[str, Result], total: int, look: Look) -> None:
        """`targets` are put among the generations known so far, and `total` is how many will be."""
        frame, stage = self.frame, self.head.stage
        assert frame is not None
        landmarks = self._place(targets)
        wanted = (frame, stage, self._landmarks[0], [plan.name for plan in self.picked], look)
        if wanted != self._drawn:
            self._drawn = wanted
            plans = deck.map.draw(frame, stage, self._trails(), landmarks, self.picked, look)
            self._plans.maps = [dict(plans), *self._plans.maps][:_MAPS_REMEMBERED]
        deck.show_position(self.head.index, self._count, not self.head.is_at_end)
        by_stage = self.head.is_by_stage
        text = wording.stage_line(frame, stage) if by_stage else wording.summary(frame)
        if self.chosen:
            game = self._atlas.defences(self.chosen.order)
            distance = distances([game], frame.waypoint.games[:1]).item()
            text = wording.plan_line(self.chosen, 1 - distance)
        deck.say(
            f"Generation {frame.generation.number:,} of {total:,}",
            stage if by_stage else None,
            text,
        )

    def _place(self, targets: Mapping[str, Result]) -> list[Plan]:
        """Anew only when the record has doubled or is complete, so that they seldom move."""
        last = self._record[-1].number
        key = (dict(targets), last.bit_length() if self.head.growing else -1)
        if key != self._landmarks[0]:
            orders = [self._own_if_optimal(run) for run in targets.values()]
            plans = map(Plan, targets, orders, self._atlas.landmarks(orders))
            self._landmarks = (key, list(plans))
        return self._landmarks[1]

    def _own_if_optimal(self, target: Result) -> np.ndarray:
        """Many plans may be optimal. If the run has reached one, that is where the optimum lies."""
        for generation in reversed(self._record if target.optimal else ()):
            row = generation.centres[0]
            if math.isclose(generation.losses[row], target.loss, rel_tol=1e-9):
                return generation.members[row]
        return target.timeline.order

    def _trails(self) -> list[Trail]:
        assert self.frame is not None
        end = self.frame.generation.number + (self.head.stage >= SELECT)
        places: dict[int, list[complex]] = {}
        for generation in self._record:
            if generation.number < end:
                families = generation.families[generation.centres].tolist()
                centres = self._atlas.waypoints[generation.number].places.tolist()
                # Reversed, so that each family's best is the one that stays.
                for family, place in dict(zip(families[::-1], centres[::-1], strict=True)).items():
                    places.setdefault(family, []).append(place)
        return [
            Trail(plan, places[plan.family]) for plan in self._founders if plan.family in places
        ]
