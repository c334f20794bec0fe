"""What a solver reports while it runs, and what it returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ffp2core.instance import Instance, NodeId
from ffp2core.outcomes import first_outcome
from ffp2core.risk import measure
from ffp2core.simulation import Plan, Timeline, simulate
from ffp2core.text import loss_text

# A page waits for it: some hundredths of a second.
_WORK_FOR_A_PLAN_BY_HAND = 2e7
# The bounds of a record of generations.
MOST_GENERATIONS, MOST_MEMBERS, RECORD_BYTES = 256, 100, 2**24


class Component(NamedTuple):
    """One component of the EDA's mixture. The first model has no diameter."""

    probability: float
    range: int
    diameter: float | None


@dataclass(frozen=True, eq=False)
class Generation:
    """One generation of the EDA, with m of its members and all K centres. Orders hold positions.

    Generation 0 is the start: K random orders, each the first of a family.
    """

    number: int
    samples: np.ndarray
    """(m, n) as they were drawn."""
    members: np.ndarray
    """(m, n) after local search."""
    losses: np.ndarray
    """(m,) of the members. Under chance, on the search's own outcomes."""
    parents: np.ndarray
    """(m,) the component of the generation before that each was drawn from."""
    families: np.ndarray
    """(m,) the first centre from which each descends."""
    centres: np.ndarray
    """(K,) the rows that were selected, best first."""
    components: tuple[Component, ...]
    """What was learned about each of them."""
    sizes: np.ndarray
    """(K,) of the families, in the whole population."""
    best: np.ndarray
    """(n,) the best order so far."""


@dataclass(frozen=True)
class Progress:
    """One point of a solver's history. `loss` is the best so far.

    Under chance it is that plan's loss on fresh outcomes, so it can rise.
    """

    seconds: float
    evaluations: int
    loss: float
    lower_bound: float | None = None
    iteration: int | None = None
    mean: float | None = None
    """Of the population's losses, or the current plan's loss in a single-plan search."""
    spread: float | None = None
    """The standard deviation of the population's losses."""
    components: tuple[Component, ...] = ()
    error: float | None = None
    """The standard error of `loss`, under chance."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A plan for an instance and how it was found: the content of a run file.

    Attributes
    ----------
    plan
        What `simulate` replays: a solver's permutation, or a person's order or schedule.
    loss
        Under chance the expected loss, measured on `outcomes` fresh ones that no search saw,
        with the standard error `error`. Without chance those are 0 and None.
    lower_bound
        No plan loses less. None when the solver gives no bound.
    seconds
        NaN for an imported run that gave no time.
    ended
        "finished", "time limit" or "stopped".
    view
        What the explorer showed when it saved the run.
    generations
        Of an EDA run that the explorer watched. Not part of the public interface.
    origin
        Empty for our own solvers. Else a digest of a plugin's code, or "imported". Not part of
        the public interface.
    """

    instance: Instance
    plan: Plan
    loss: float
    solver: str = "manual"
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int | None = None
    lower_bound: float | None = None
    optimal: bool = False
    seconds: float = 0.0
    evaluations: int = 0
    ended: str = "finished"
    history: tuple[Progress, ...] = ()
    view: Mapping[str, Any] = field(default_factory=dict)
    error: float | None = None
    outcomes: int = 0
    generations: tuple[Generation, ...] = ()
    origin: str = ""

    @cached_property
    def timeline(self) -> Timeline:
        """The plan, replayed. Under chance, on the outcome with the seed 0."""
        return simulate(self.instance, self.plan)

    @property
    def schedule(self) -> list[list[NodeId]]:
        """The ids of the nodes defended at each step."""
        return self.timeline.schedule

    @cached_property
    def permutation(self) -> list[NodeId]:
        """Every node: those of the plan, then any others."""
        listed = self.instance.ids_at(self.timeline.order)
        taken = set(listed)
        return listed + [node for node in self.instance.ids if node not in taken]

    def __repr__(self) -> str:
        proof = ", optimal" if self.optimal else ""
        loss = f"{self.loss:g}" if self.error is None else loss_text(self.loss, self.error)
        return f"<Result of {self.solver} on {self.instance.name!r}: loss {loss}{proof}>"


def result_of(timeline: Timeline, solver: str = "manual") -> Result:
    """A game that no search found, as a result. Under chance, that of the plan behind it."""
    if timeline.instance.is_random:
        risk = measure(timeline, first_outcome(0), _WORK_FOR_A_PLAN_BY_HAND)
        found = Result(timeline.instance, timeline.plan, risk.loss, solver)
        return replace(found, error=risk.error, outcomes=len(risk.losses))
    result = Result(timeline.instance, timeline.plan, timeline.loss, solver)
    vars(result)["timeline"] = timeline
    return result


def thinned(history: Sequence[Progress], most: int) -> tuple[Progress, ...]:
    """At most `most` points: both ends, then improvements, then the rest, evenly spaced."""
    if len(history) <= most:
        return tuple(history)
    inner = range(1, len(history) - 1)
    gains = [
        index
        for index in inner
        if history[index].loss < history[index - 1].loss
        or history[index].lower_bound != history[index - 1].lower_bound
    ]
    kept = {0, len(history) - 1, *_evenly(gains, most - 2)}
    kept.update(_evenly([index for index in inner if index not in kept], most - len(kept)))
    return tuple(history[index] for index in sorted(kept))


def _evenly(indices: list[int], most: int) -> list[int]:
    if len(indices) <= most:
        return indices
    return [indices[(rank + 1) * len(indices) // most - 1] for rank in range(most)]
