"""Other people's solvers.

One that a program registers runs in that program. A plugin, which a command's flag or an entry
point names, runs in a process of its own, where it can be ended and can harm no other run.
"""

from ffp2core.solvers.entry import Solver
from ffp2core.solvers.outside.host import end_hosts
from ffp2core.solvers.outside.loading import load_plugins, plugins, prepare_for_plugins
from ffp2core.solvers.outside.plugin import Plugin, overrun
from ffp2core.solvers.outside.registering import REGISTERED, register_solver


def solvers() -> dict[str, Solver]:
    return {name: one.solver for name, one in (plugins() | REGISTERED).items()}


def find(name: str) -> Solver | None:
    found = REGISTERED.get(name) or plugins().get(name)
    return found.solver if found else None
