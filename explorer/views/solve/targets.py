"""What a run can be measured against: the greedy plan, and the optimum or a bound."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from explorer.server import warm_up
from explorer.server.pools import TARGETS, Job
from explorer.server.solver_runs import solve_in
from explorer.tab.background import Task
from explorer.tab.state import on_instance
from explorer.tab.tab import Tab
from ffp2core import Instance, Result
from ffp2core.result import Progress
from ffp2core.risk import margin

GREEDY, OPTIMUM, BEST_KNOWN = "Greedy", "Optimum", "Best known"
_SOLVERS = ("greedy", "auto")
_SECONDS_BETWEEN_LOOKS, _SECONDS_OF_A_THOROUGH_SEARCH = 0.5, 4
_MOST_SHARED, _LARGEST_SHARED = 32, 20_000
# A class works on one instance, which need not be solved for each tab.
_shared: dict[tuple[str, str], Result] = {}


class Targets:
    """They are looked for on one thread, and never while a watched solver needs the cores."""

    def __init__(self, tab: Tab, slot: str, changed: Callable[[], None]) -> None:
        self._tab, self._slot, self._changed = tab, f"{slot} targets", changed
        self._instance: Instance | None = None
        self._found: dict[str, Result | None] = {}
        self._task: Task | None = None

    def refresh(self, wanted: bool, busy: bool, own: Iterable[Result]) -> None:
        """`own` are runs of this tab, which may make the search needless."""
        instance, tasks = self._tab.state.instance, self._tab.tasks
        if instance is not self._instance:
            self._instance, self._found = instance, {}
            tasks.drop(self._slot)
        for run in own:
            known = self._found.get("auto")
            is_ours = run.solver == "auto" and not run.origin
            is_thorough = is_ours and run.seconds >= _SECONDS_OF_A_THOROUGH_SEARCH
            if (run.optimal and not (known and known.optimal)) or (is_thorough and not known):
                self._found["auto"] = run
        solver = next((name for name in _SOLVERS if name not in self._found), None)
        if solver is None:
            tasks.drop(self._slot)
        elif self._task and self._slot in tasks:
            (TARGETS.pause if busy else TARGETS.submit)(self._task.job)
        elif wanted and warm_up.is_under_way():
            # It would compile in this process, and so hold up every tab.
            tasks.later(self._slot, _SECONDS_BETWEEN_LOOKS, self._changed)
        elif wanted and (not busy or solver == "greedy"):
            keep = partial(self._keep, solver)
            work, failed = partial(_find, instance, solver), lambda _: keep(None)
            self._task = tasks.start(self._slot, "", work, keep, pool=TARGETS, failed=failed)

    @property
    def are_awaited(self) -> bool:
        return "auto" not in self._found

    @property
    def runs(self) -> dict[str, Result]:
        greedy, best = map(self._found.get, _SOLVERS)
        named = {GREEDY: greedy, OPTIMUM if best and best.optimal else BEST_KNOWN: best}
        return {name: run for name, run in named.items() if run}

    def _keep(self, solver: str, run: Result | None) -> None:
        self._found[solver] = run
        self._changed()


def _find(instance: Instance, solver: str, job: Job) -> Result:
    key = (instance.fingerprint, solver)
    if known := _shared.get(key):
        return on_instance(known, instance)
    run = replace(solve_in(job, instance, solver, threads=1), history=())
    if not job.cancelled() and instance.num_nodes + instance.num_edges <= _LARGEST_SHARED:
        _shared[key] = run
        for old in list(_shared)[:-_MOST_SHARED]:
            _shared.pop(old, None)
    return run


def gap_text(end: Progress, targets: dict[str, Result]) -> str | None:
    """How far a run's end is from the best that there can be, or that is known."""
    best = targets.get(OPTIMUM) or targets.get(BEST_KNOWN)
    if best is None:
        return None
    doubt = margin(end.error or 0, best.error or 0)
    is_level = math.isclose(end.loss, best.loss, rel_tol=1e-9, abs_tol=doubt)
    gap, is_worse = _excess(end.loss, best.loss), end.loss > best.loss and not is_level
    if best.optimal:
        return f"ends {gap} above the optimum" if is_worse else "ends at the optimum"
    if best.lower_bound:
        least = f"{gap} to" if is_worse else "at most"
        return f"ends {least} {_excess(end.loss, best.lower_bound)} above the optimum"
    if is_level:
        return None if end in best.history[-1:] else "ends level with the best known"
    return f"ends {gap} {'above' if is_worse else 'below'} the best known"


def _excess(loss: float, reference: float) -> str:
    if not reference:
        return f"{loss:.3g}"
    share = 100 * abs(loss / reference - 1)
    return f"{share:.2g}%" if share < 10 else f"{share:,.0f}%"
