"""Annealing an order on a sample of outcomes."""

import math

import numpy as np

from ffp2core.compiling import borrowing, inner
from ffp2core.kernels import BitSample, TickSample, below, block_loss, uniform

_TO_A_NEIGHBOUR, _SWAPPING = 0.3, 0.4
_HEAD = 10


@inner
def _place(stream: np.ndarray, length: int) -> int:
    """Mostly among the first entries, which decide most outcomes."""
    return min(int(_HEAD * math.expm1(uniform(stream) * math.log1p(length / _HEAD))), length - 1)


@inner
def _change(
    order: np.ndarray, starts: np.ndarray, neighbours: np.ndarray, stream: np.ndarray
) -> None:
    """Swap two entries, or move one to the other's place."""
    first = min(_place(stream, len(order)), _place(stream, len(order)))
    second = _place(stream, len(order))
    degree = starts[order[first] + 1] - starts[order[first]]
    if degree and uniform(stream) < _TO_A_NEIGHBOUR:
        neighbour = neighbours[starts[order[first]] + below(stream, degree)]
        for entry in range(len(order)):
            second = entry if order[entry] == neighbour else second
    if uniform(stream) < _SWAPPING:
        order[first], order[second] = order[second], order[first]
        return
    if uniform(stream) < 0.5:
        first, second = second, first
    node, way = order[first], 1 if second > first else -1
    for entry in range(first, second, way):
        order[entry] = order[entry + way]
    order[second] = node


@borrowing
def anneal(
    sample: BitSample | TickSample,
    blocks: np.ndarray,
    orders: np.ndarray,
    losses: np.ndarray,
    starts: np.ndarray,
    neighbours: np.ndarray,
    temperature: float,
    most_work: int,
    stream: np.ndarray,
) -> int:
    """Change `orders[0]` for about `most_work`; return the number of changes tried.

    `losses[0]` has its loss in each of the sample's blocks, NaN if unknown, and only these `blocks`
    are played. The second rows are for a candidate, which is dropped once it falls behind.
    """
    order, candidate = orders[0], orders[1]
    tried, end = 0, sample.work[0] + most_work
    for block in blocks:
        if math.isnan(losses[0, block]):
            losses[0, block] = block_loss(sample, block, order)
    while sample.work[0] < end or not tried:
        for entry in range(len(order)):
            candidate[entry] = order[entry]
        _change(candidate, starts, neighbours, stream)
        tried += 1
        allowed = -temperature * math.log(1 - uniform(stream))
        first, ahead, is_kept = below(stream, len(blocks)), 0.0, True
        for index in range(len(blocks)):
            block = blocks[(first + index) % len(blocks)]
            losses[1, block] = block_loss(sample, block, candidate)
            ahead += losses[0, block] - losses[1, block] + allowed
            if ahead < 0 or (not index and losses[0, block] == losses[1, block]):
                is_kept = False
                break
        if is_kept:
            for entry in range(len(order)):
                order[entry] = candidate[entry]
            for block in range(losses.shape[1]):
                losses[0, block] = np.nan
            for block in blocks:
                losses[0, block] = losses[1, block]
    return tried
