"""Keeping the EDA's generations for those who watch, in bounded memory."""

import numpy as np

from ffp2core.result import MOST_GENERATIONS, MOST_MEMBERS, RECORD_BYTES, Generation
from ffp2core.solvers.eda.mixture import Mixture
from ffp2core.solvers.search import Search

_BYTES_FOR_A_GENERATION = RECORD_BYTES // 8


class Recorder:
    """It draws no random numbers and plays no games: it only copies the orders.

    When the record is full, it keeps the generations whose numbers have few significant bits.
    So the early ones, in which most happens, stay whole.
    """

    def __init__(self, search: Search, components: int) -> None:
        self._search = search
        self._families = np.arange(components)
        self._kept: list[Generation] = []
        self._bits = MOST_GENERATIONS.bit_length()
        count = search.instance.num_nodes
        self._kind = np.min_scalar_type(count - 1)
        pair = 2 * count * self._kind.itemsize
        self._room = min(_BYTES_FOR_A_GENERATION // pair, MOST_MEMBERS)
        self._samples = np.empty((0, count), self._kind)

    def sampled(self, members: np.ndarray) -> None:
        """Call this before the local search changes them."""
        if self._search.recording:
            self._samples = members.astype(self._kind)

    def learned(
        self,
        number: int,
        members: np.ndarray,
        losses: np.ndarray,
        parents: np.ndarray,
        mixture: Mixture,
    ) -> None:
        if not self._search.recording:
            return
        families, centres = self._families[parents], np.array(mixture.rows)
        self._families = families[centres]
        rows = _with_others(centres, len(members), self._room)
        latest = Generation(
            number,
            self._samples[rows],
            members[rows].astype(self._kind),
            losses[rows],
            parents[rows],
            families[rows],
            np.searchsorted(rows, centres),
            mixture.components,
            np.bincount(families, minlength=len(centres)),
            self._search.best_order.astype(self._kind),
        )
        if self._is_kept(number):
            self._kept.append(latest)
            self._make_room()
        earlier = self._kept[:-1] if self._kept[-1] is latest else self._kept
        self._search.generations = (*earlier, latest)

    def _is_kept(self, number: int) -> bool:
        return number % 2 ** max(number.bit_length() - self._bits, 0) == 0

    def _make_room(self) -> None:
        size = max(each.samples.nbytes for each in self._kept[:2]) * 2
        # One place is for the latest.
        while len(self._kept) >= max(min(RECORD_BYTES // size, MOST_GENERATIONS), 2):
            self._bits -= 1
            self._kept = [each for each in self._kept if self._is_kept(each.number)]


def _with_others(centres: np.ndarray, size: int, room: int) -> np.ndarray:
    """Rising rows: the centres, and the first of the others, which were drawn at random."""
    if size <= room:
        return np.arange(size)
    distinct = np.unique(centres)
    others = np.setdiff1d(np.arange(room), distinct)[: max(room - len(distinct), 0)]
    return np.union1d(distinct, others)
