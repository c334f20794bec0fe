"""What runs are called in menus and captions."""

from collections.abc import Mapping
from typing import Any

from ffp2core import Result
from ffp2core.solvers import changed_settings
from ffp2core.text import loss_text

BY_HAND = "by hand"
_PEOPLE = {"manual": "This plan", BY_HAND: "My game"}


def solver_title(solver: str, settings: Mapping[str, Any]) -> str:
    """A solver's name with the settings that differ from its defaults."""
    changed = [f"{name} {value}" for name, value in changed_settings(solver, settings).items()]
    return f"{solver} ({', '.join(changed)})" if changed else solver


def run_name(run: Result) -> str:
    if run.solver in _PEOPLE:
        return _PEOPLE[run.solver] if len(run.timeline.order) else "Doing nothing"
    seed = f", seed {run.seed}" if run.seed else ""
    return solver_title(run.solver, run.settings) + seed + (", optimal" if run.optimal else "")


def run_title(run: Result) -> str:
    return f"{run_name(run)}: {loss_text(run.loss)}"
