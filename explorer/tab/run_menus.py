"""What runs are called, and which ones a tab and its store have for the instance on show."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from explorer.tab.state import State
from ffp2core import Result
from ffp2core.bench.store import IMPORTED
from ffp2core.settings import describe
from ffp2core.solvers import changed_settings, registry
from ffp2core.text import loss_text

BY_HAND = "by hand"
_PEOPLE = {"manual": "This plan", BY_HAND: "My game"}
_MOST_FROM_STORE = 300


def setting_texts(solver: str, settings: Mapping[str, Any]) -> list[str]:
    """By their labels; those of a solver that we do not have, by their names."""
    known = describe(registry()[solver].settings) if solver in registry() else {}
    return [
        f"{known[name].label if name in known else name}: "
        + (("yes" if value else "no") if isinstance(value, bool) else str(value))
        for name, value in settings.items()
    ]


def solver_title(solver: str, settings: Mapping[str, Any]) -> str:
    """A solver's name with the settings that differ from its defaults."""
    changed = setting_texts(solver, changed_settings(solver, settings))
    return f"{solver} ({', '.join(changed)})" if changed else solver


def run_name(run: Result) -> str:
    is_imported = run.origin == IMPORTED
    if run.solver in _PEOPLE and not is_imported:
        return _PEOPLE[run.solver] if len(run.timeline.order) else "Doing nothing"
    name = solver_title(run.solver, run.settings)
    if is_imported and run.solver in registry():
        name += f" ({IMPORTED})"
    return name + (f", seed {run.seed}" if run.seed else "") + ", optimal" * run.optimal


def run_title(run: Result) -> str:
    return f"{run_name(run)}: {loss_text(run.loss, run.error)}"


class Choice(NamedTuple):
    title: str
    load: Callable[[], Result]


def own_choices(runs: list[Result]) -> dict[str, Choice]:
    return {f"own {id(run)}": Choice(run_title(run), partial(_itself, run)) for run in runs}


def _itself(run: Result) -> Result:
    return run


def stored_choices(state: State, one_per_solver: bool = False) -> dict[str, Choice]:
    """The best first."""
    name = stored_name(state)
    if name is None:
        return {}
    frame = state.store.frame
    runs = frame[frame.instance == name].nsmallest(_MOST_FROM_STORE, "loss")
    if one_per_solver:
        runs = runs.drop_duplicates("solver")
    return {
        f"stored {run.Index}": Choice(
            run.solver
            + ("" if pd.isna(run.seed) else f", seed {run.seed}")
            + f"{', optimal' * run.optimal}: "
            + loss_text(run.loss, getattr(run, "loss_se", None)),
            partial(state.store.result, run.Index),
        )
        for run in runs.itertuples()
    }


def stored_name(state: State) -> str | None:
    """What the open store calls the instance on show, if it holds it."""
    if state.store is None:
        return None
    known = state.store.instances
    names = known.index[known.fingerprint == state.instance.fingerprint]
    return names[0] if len(names) else None
