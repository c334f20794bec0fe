"""Solvers that cannot play some of a benchmark's instances, as the exact ones under chance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from ffp2core import InputError, Instance
from ffp2core.bench.contestant import Contestant
from ffp2core.solvers import find_solver
from ffp2core.text import counted


class Refusals:
    """Such runs are left out and said once. They are no failures: another try would not help."""

    def __init__(self, contestants: Sequence[Contestant]) -> None:
        self._solvers = [find_solver(name) for name in dict.fromkeys(c.solver for c in contestants)]
        self._refused: dict[str, set[str]] = defaultdict(set)
        """Fingerprints, by reason."""

    def playable(self, named: Iterator[tuple[Instance, str]]) -> Iterator[tuple[Instance, str]]:
        """Those that some solver takes. If there is none, raise before a store is touched."""
        kept = (one for one in named if len(self.refusing(one[0])) < len(self._solvers))
        if (first := next(kept, None)) is None:
            raise InputError("; ".join(self._refused))
        return chain([first], kept)

    def refusing(self, instance: Instance) -> list[str]:
        """The names of those that refuse it."""
        reasons = {one.name: reason for one in self._solvers if (reason := one.refusal(instance))}
        for reason in reasons.values():
            self._refused[reason].add(instance.fingerprint)
        return list(reasons)

    def notes(self) -> list[str]:
        return [
            f"left out on {counted(len(instances), 'instance')}: {reason}"
            for reason, instances in self._refused.items()
        ]
