"""The two plans that Compare shows until someone chooses others."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from explorer.server.pools import SOLVERS
from explorer.server.solver_runs import solve_in
from explorer.tab.run_menus import stored_choices
from explorer.tab.state import on_instance
from explorer.tab.tab import Tab
from ffp2core import InputError, Instance, Result, simulate
from ffp2core.play import first_difference
from ffp2core.result import result_of

Pair = tuple[Result, Result]

SLOT = "pairing"
_SEARCHES = {"greedy": "Making a greedy plan to compare", "auto": "Looking for a plan to compare"}
_SECONDS_PER_SEARCH = 3.0
_MOST_FROM_STORE = 5


def differ(a: Result, b: Result) -> bool:
    if a.instance.is_random:
        # What one outcome leaves unused another may need.
        return not np.array_equal(a.timeline.order, b.timeline.order)
    return first_difference(a.timeline, b.timeline) is not None


def worth_comparing(
    known: Iterable[Result], made: Mapping[str, Result | None], idle: Result
) -> tuple[Pair, str | None]:
    """The best pair so far, and the solver that could give a better one.

    `known` plans come in order of interest. `made` has what solvers gave, or None if they failed.
    """
    plans = _first_two(known, idle)
    wanted = None
    if len(plans) < 2:
        greedy, best = made.get("greedy"), made.get("auto")
        # Greedy is the foil for a plan that beats it. Any other plan has more to learn.
        is_foil = plans and greedy and plans[0].loss < greedy.loss and differ(plans[0], greedy)
        wanted = None if is_foil else next((name for name in _SEARCHES if name not in made), None)
        found = [best, greedy] if plans and not is_foil else [greedy, best]
        plans = _first_two([*plans, *filter(None, found)], idle)
    first, second, *_ = *plans, idle, idle
    return (first, second), wanted


def _first_two(runs: Iterable[Result], idle: Result) -> list[Result]:
    """That do something, and not the same."""
    plans: list[Result] = []
    for run in runs:
        if len(plans) < 2 and all(differ(run, other) for other in (idle, *plans)):
            plans.append(run)
    return plans


class Pairing:
    """Keeps `state.compared` at the best pair to be had, unless it is somebody's own choice."""

    def __init__(self, tab: Tab, redraw: Callable[[], None]) -> None:
        self._tab, self._redraw = tab, redraw
        self._instance: Instance | None = None
        self._made: dict[str, Result | None] = {}
        self._store: object = None
        self._stored: list[Result] | None = None
        self._sources: object = None
        self._offered: Pair | None = None
        self._wanted: str | None = None
        self._asked: str | None = None

    @property
    def made(self) -> list[Result]:
        return [run for run in self._made.values() if run]

    @property
    def is_searching(self) -> bool:
        return SLOT in self._tab.tasks

    @property
    def is_lacking(self) -> bool:
        """Whether no two plans are known that differ."""
        pair = self._tab.state.compared
        return pair is not None and pair is self._offered and pair[0] is pair[1]

    def refresh(self) -> None:
        state, tasks = self._tab.state, self._tab.tasks
        if self._instance is not state.instance:
            self._instance, self._made, self._stored = state.instance, {}, None
            self.idle = result_of(simulate(state.instance, []))
        if state.compared is not None and state.compared is not self._offered:
            tasks.drop(SLOT)
            return
        sources = (state.run, state.runs, state.store, len(self._made))
        if state.compared is None or sources != self._sources:
            self._sources = sources
            self._offer()
        if self._wanted is None:
            tasks.drop(SLOT)
        elif not self.is_searching or self._asked != self._wanted:
            self._search(self._wanted)

    def _offer(self) -> None:
        state = self._tab.state
        known = [state.run, *state.runs_here(), *self._best_stored()]
        (a, b), wanted = worth_comparing(known, self._made, self.idle)
        self._wanted = wanted if len(state.instance.game.sources) else None
        if (a, b) != state.compared:
            self._offered = on_instance(a, state.instance), on_instance(b, state.instance)
            state.compared = self._offered

    def _best_stored(self) -> list[Result]:
        state = self._tab.state
        if self._stored is None or self._store is not state.store:
            self._store, self._stored = state.store, []
            choices = stored_choices(state, one_per_solver=True).values()
            for choice in islice(choices, _MOST_FROM_STORE):
                with suppress(InputError):
                    run = choice.load()
                    run.timeline  # noqa: B018 - an illegal stored plan fails here
                    self._stored.append(run)
        return self._stored

    def _search(self, solver: str) -> None:
        def keep(run: Result) -> None:
            self._made[solver] = run
            self._redraw()

        def give_up(message: str | None) -> None:
            self._made = dict.fromkeys(_SEARCHES) | self._made
            self._tab.browser.complain(message)
            self._redraw()

        self._asked = solver
        instance = self._tab.state.instance
        work = partial(solve_in, instance=instance, solver=solver, time_limit=_SECONDS_PER_SEARCH)
        self._tab.tasks.start(SLOT, _SEARCHES[solver], work, keep, pool=SOLVERS, failed=give_up)
