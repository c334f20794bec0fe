"""The Firefighter Problem with two elements: instances, simulation and solvers.

The names in ``__all__`` are the public interface. Submodules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ffp2core.errors import InputError
    from ffp2core.evaluation import evaluate
    from ffp2core.formats import load, load_run, save, save_run
    from ffp2core.formats.networkx_graph import from_networkx, to_networkx
    from ffp2core.generators import generate
    from ffp2core.instance import Instance
    from ffp2core.result import Result
    from ffp2core.simulation import Timeline, simulate
    from ffp2core.solvers import solve

__version__ = "1.1.0"

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Timeline",
    "evaluate",
    "from_networkx",
    "generate",
    "load",
    "load_run",
    "save",
    "save_run",
    "simulate",
    "solve",
    "to_networkx",
]

# Imported on first use, because numba and networkx take most of a second.
_HOMES = {
    "InputError": "errors",
    "Instance": "instance",
    "Result": "result",
    "Timeline": "simulation",
    "evaluate": "evaluation",
    "from_networkx": "formats.networkx_graph",
    "generate": "generators",
    "load": "formats",
    "load_run": "formats",
    "save": "formats",
    "save_run": "formats",
    "simulate": "simulation",
    "solve": "solvers",
    "to_networkx": "formats.networkx_graph",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ffp2core' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"ffp2core.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
