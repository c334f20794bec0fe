"""The Firefighter Problem with two elements: instances, simulation and solvers.

The names in ``__all__`` are the public interface. Submodules are private.
"""

from typing import TYPE_CHECKING

from ffp2core.lazy import on_first_use as _on_first_use

if TYPE_CHECKING:
    from ffp2core.bench.frames import read_runs, run_result
    from ffp2core.errors import InputError
    from ffp2core.evaluation import evaluate
    from ffp2core.formats import from_networkx, load, load_run, save, save_run, to_networkx
    from ffp2core.generators import generate
    from ffp2core.instance import Instance
    from ffp2core.result import Result
    from ffp2core.risk import Risk, expect
    from ffp2core.simulation import Timeline, simulate
    from ffp2core.solvers import register_solver, solve

__version__ = "1.1.0"

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Risk",
    "Timeline",
    "evaluate",
    "expect",
    "from_networkx",
    "generate",
    "load",
    "load_run",
    "read_runs",
    "register_solver",
    "run_result",
    "save",
    "save_run",
    "simulate",
    "solve",
    "to_networkx",
]

_HOMES = {
    "bench.frames": "read_runs run_result",
    "errors": "InputError",
    "evaluation": "evaluate",
    "formats": "from_networkx load load_run save save_run to_networkx",
    "generators": "generate",
    "instance": "Instance",
    "result": "Result",
    "risk": "Risk expect",
    "simulation": "Timeline simulate",
    "solvers": "register_solver solve",
}
__getattr__ = _on_first_use(__name__, _HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
