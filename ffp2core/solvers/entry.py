"""What front ends know of a solver, and the list of our own."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from ffp2core.compiling.parts import SIMULATION, TIMED
from ffp2core.instance import Instance, Kind
from ffp2core.solvers.search import Search


@dataclass(frozen=True)
class NoSettings:
    pass


@dataclass(frozen=True)
class Solver:
    """An entry of the registry."""

    name: str
    title: str
    summary: str
    settings: type[Any]
    """A dataclass whose fields come from `ffp2core.settings.setting`."""
    run: Callable[[Search, Any], None]
    """Offers plans to the search until it is done or `search.should_stop()`."""
    rank: int
    """Its place in menus."""
    time_limit: float | None = None
    """For a solver that would otherwise not end."""
    parts: tuple[str, ...] = (SIMULATION,)
    """Those of `compiling.parts` that must be ready before the clock starts."""
    slow_parts: tuple[str, ...] = ()
    """More of them, which a helper compiles meanwhile. `run` must finish these itself."""
    timed_parts: tuple[str, ...] = (TIMED,)
    slow_timed_parts: tuple[str, ...] = ()
    """These two take their place in a game with directions or times."""
    random_parts: tuple[str, ...] | None = None
    """And these under chance. None: it cannot minimise an expected loss."""
    caveat: Callable[[], str | None] = lambda: None
    """Says what it cannot do on this machine, if anything."""
    origin: str = ""
    """As in `Result`."""

    def parts_for(self, kind: Kind) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The parts that a kind of game needs first, and the slow ones."""
        if kind == "classic":
            return self.parts, self.slow_parts
        if kind == "random":
            return self.random_parts or (), ()
        return self.timed_parts, self.slow_timed_parts

    def can_play(self, under_chance: bool) -> bool:
        return not under_chance or self.random_parts is not None

    def refusal(self, instance: Instance) -> str | None:
        """Why it cannot run on this instance, if so."""
        if not self.can_play(instance.is_random):
            return (
                f"{self.name} cannot minimise an expected loss: it needs to know which edges "
                "will be crossed. Use auto, or set every chance to 1"
            )
        return None


@cache
def own_solvers() -> dict[str, Solver]:
    """By name, in the order in which menus list them."""
    entries = pkgutil.iter_modules(import_module(__package__).__path__, f"{__package__}.")
    modules = (import_module(entry.name) for entry in entries)
    found = [module.SOLVER for module in modules if hasattr(module, "SOLVER")]
    return {solver.name: solver for solver in sorted(found, key=lambda solver: solver.rank)}
