"""One stage of one generation: its plans, and where they lie."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.views.solve.eda.atlas import Atlas
from ffp2core import Instance
from ffp2core.result import Component, Generation
from ffp2core.simulation import play_order


class Plan(NamedTuple):
    """A dot on the map."""

    name: str
    order: np.ndarray
    place: complex
    family: int | None = None
    component: Component | None = None


class Frame:
    """What is costly is worked out when a stage first needs it."""

    def __init__(
        self, instance: Instance, atlas: Atlas, generation: Generation, before: Generation | None
    ) -> None:
        self.instance, self.generation, self._atlas = instance, generation, atlas
        self.waypoint = atlas.waypoints[generation.number]
        self.before = before if before and before.number == generation.number - 1 else None
        """The generation whose centres it was drawn from, if that is on record."""
        self.sources = self._centres_of(self.before) if self.before else []
        self.centres = self._centres_of(generation)

    @cached_property
    def members(self) -> list[Plan]:
        return self._plans("plan", self.generation.members, self._atlas.members(self.generation))

    @cached_property
    def samples(self) -> list[Plan]:
        return self._plans("sample", self.generation.samples, self._atlas.samples(self.generation))

    @cached_property
    def sample_losses(self) -> np.ndarray | None:
        """None under chance, where one game says little."""
        if self.instance.is_random:
            return None
        return np.array([play_order(self.instance, row).loss for row in self.generation.samples])

    def _plans(self, noun: str, orders: np.ndarray, places: np.ndarray) -> list[Plan]:
        number, families = self.generation.number, self.generation.families.tolist()
        return [
            Plan(f"Generation {number}, {noun} {row}", *facts)
            for row, facts in enumerate(zip(orders, places.tolist(), families, strict=True), 1)
        ]

    def _centres_of(self, generation: Generation) -> list[Plan]:
        places = self._atlas.waypoints[generation.number].places.tolist()
        return [
            Plan(
                f"Generation {generation.number}, centre {rank + 1}",
                generation.members[row],
                places[rank],
                int(generation.families[row]),
                generation.components[rank],
            )
            for rank, row in enumerate(generation.centres)
        ]
