"""The plans that a tab has for the instance on show: its own, and those of the open store."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from explorer.tab.run_names import run_title
from explorer.tab.state import State
from ffp2core import Result
from ffp2core.text import loss_text

_MOST_FROM_STORE = 300


class Choice(NamedTuple):
    title: str
    load: Callable[[], Result]


def own_choices(runs: list[Result]) -> dict[str, Choice]:
    return {f"own {id(run)}": Choice(run_title(run), partial(lambda own: own, run)) for run in runs}


def stored_choices(state: State) -> dict[str, Choice]:
    """The best first."""
    name = stored_name(state)
    if name is None:
        return {}
    frame = state.store.frame
    runs = frame[frame.instance == name].nsmallest(_MOST_FROM_STORE, "loss")
    return {
        f"stored {run.Index}": Choice(
            f"{run.solver}, seed {run.seed}{', optimal' * run.optimal}: {loss_text(run.loss)}",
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
