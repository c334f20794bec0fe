"""A game played one firefighter at a time. Each move gives a new game, so undoing is free."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ffp2core.errors import InputError
from ffp2core.game import DEFENDED, UNTOUCHED
from ffp2core.instance import Instance
from ffp2core.simulation import Timeline, describe_state, play_order


@dataclass(frozen=True)
class HandGame:
    """`done` holds the positions defended in each finished step, `placed` those of this one."""

    instance: Instance
    done: tuple[tuple[int, ...], ...] = ()
    placed: tuple[int, ...] = ()
    seed: int = 0
    """The outcome, in a game of chance. No move changes it, so undoing rolls no dice."""

    @classmethod
    def taking_over(cls, timeline: Timeline, step: int, *, midway: bool = False) -> "HandGame":
        """Go on from a plan after `step`; `midway` keeps the next step's firefighters too."""
        steps: list[list[int]] = [[] for _ in range(timeline.num_steps + 1)]
        for node in timeline.order[timeline.used].tolist():
            steps[timeline.defended_at[node] - 1].append(node)
        step = min(step, timeline.num_steps)
        placed = tuple(steps[step]) if midway else ()
        return cls(timeline.instance, tuple(map(tuple, steps[:step])), placed, timeline.seed)

    @cached_property
    def timeline(self) -> Timeline:
        """The game if nobody else were placed."""
        steps = [*self.done, self.placed]
        order = [node for nodes in steps for node in nodes]
        waits = [step for step, nodes in enumerate(steps, 1) for _ in nodes]
        return play_order(self.instance, np.array(order), np.array(waits), self.seed)

    @property
    def step(self) -> int:
        """How many steps are finished."""
        return len(self.done)

    @property
    def over(self) -> bool:
        return self.step >= self.timeline.num_steps

    @property
    def left(self) -> int:
        """The firefighters still to place in this step."""
        return self.instance.crew(self.step + 1)[1] - len(self.placed)

    def toggle(self, node: int) -> "HandGame":
        """Place a firefighter, or take back one of this step. An InputError says why not."""
        if node in self.placed:
            return replace(self, placed=tuple(v for v in self.placed if v != node))
        if self.over:
            raise InputError("The game is over. Undo a step, or start again.")
        name, code = self.instance.label(node), self.timeline.codes(self.step)[node]
        if code == DEFENDED:
            lasting = ", and stays so for good" if self.instance.delay is None else ""
            raise InputError(f"Node {name} is already defended{lasting}.")
        if code != UNTOUCHED:
            state = describe_state(code, self.instance)
            raise InputError(f"Node {name} is {state}. Only untouched nodes can be defended.")
        if self.left == 0:
            raise InputError(
                "No firefighter is left in this step. Let it spread, or take one back."
            )
        return replace(self, placed=(*self.placed, node))

    def spread(self) -> "HandGame":
        return self if self.over else replace(self, done=(*self.done, self.placed), placed=())

    def waiting(self, *, to_the_end: bool = False) -> "HandGame":
        """Let it spread, and place nobody else until another node is reached or the game ends."""
        if self.over:
            return self
        steps = np.concatenate([self.timeline.burned_at, self.timeline.flooded_at])
        until = steps.min(
            where=(steps > self.step) & (not to_the_end), initial=self.timeline.num_steps
        )
        idle = ((),) * (int(until) - self.step - 1)
        return replace(self, done=(*self.done, self.placed, *idle), placed=())

    def before(self) -> "HandGame":
        """The game without its last firefighter or spread."""
        if self.placed or not self.done:
            return replace(self, placed=self.placed[:-1])
        return replace(self, done=self.done[:-1], placed=self.done[-1])
