"""The losses of many orders, by the fastest evaluator that can play the game."""

from collections import Counter
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from ffp2core.errors import InputError
from ffp2core.game import Game, TimedGame
from ffp2core.instance import Instance, check_instance
from ffp2core.kernels import first_faulty, play_checked
from ffp2core.outcomes import Outcomes
from ffp2core.risk import USUAL_OUTCOMES, checked_outcomes
from ffp2core.simulation import simulate

# A batch passes over the whole graph at every step, so it pays only in short games.
_LONGEST_BATCHED_GAME = 100
_LARGEST_BATCHED_GRAPH = 200_000
_FEWEST_BATCHED_ORDERS = 4
_suits_batches: WeakKeyDictionary[Instance, bool] = WeakKeyDictionary()


def evaluate(
    instance: Instance, orders: ArrayLike, *, outcomes: int = USUAL_OUTCOMES, seed: int = 0
) -> np.ndarray:
    """Return the loss of each order.

    Parameters
    ----------
    orders
        (count, n) node positions 0..n-1, a permutation in each row. Rows may also be
        shorter than n.
    outcomes, seed
        Under chance, a loss is the mean over the outcomes that `expect` plays with these.
    """
    check_instance(instance)
    rows = _as_rows(orders)
    count, first = checked_outcomes(outcomes, seed)
    if instance.is_random:
        return Outcomes(instance).mean_losses(
            checked_orders(rows, instance.num_nodes), first, count
        )
    batched = len(rows) >= _FEWEST_BATCHED_ORDERS and suits_batches(instance)
    losses = np.empty(len(rows))
    faulty = play_checked(kernel_game(instance), batched, rows, losses)
    if faulty >= 0:
        raise InputError(f"order {faulty} {_fault(rows[faulty], instance.num_nodes)}")
    return losses


def kernel_game(instance: Instance) -> Game | TimedGame:
    """What to give a kernel that takes either."""
    return instance.game if instance.is_classic else instance.timed_game


def suits_batches(instance: Instance) -> bool:
    """Whether 64 games at once beat one at a time."""
    if instance not in _suits_batches:
        _suits_batches[instance] = (
            instance.is_classic
            and instance.num_nodes <= _LARGEST_BATCHED_GRAPH
            and simulate(instance, []).num_steps <= _LONGEST_BATCHED_GAME
        )
    return _suits_batches[instance]


def checked_orders(orders: ArrayLike, num_nodes: int) -> np.ndarray:
    """A copy that kernels can trust: int32 rows of distinct positions."""
    rows = np.array(_as_rows(orders))
    faulty = first_faulty(rows, num_nodes)
    if faulty >= 0:
        which = "the order" if len(rows) == 1 else f"order {faulty}"
        raise InputError(f"{which} {_fault(rows[faulty], num_nodes)}")
    return rows.astype(np.int32, copy=False)


def _as_rows(orders: ArrayLike) -> np.ndarray:
    try:
        rows = np.asarray(orders)
    except ValueError:
        raise InputError("orders must all have the same length") from None
    if rows.ndim != 2:
        raise InputError(f"orders must be a (count, n) array, not one of shape {rows.shape}")
    if rows.size and rows.dtype.kind not in "iu":
        raise InputError(f"orders must hold whole node positions, not {rows.dtype}")
    return np.ascontiguousarray(rows, np.int32 if rows.dtype == np.int32 else np.int64)


def _fault(row: np.ndarray, count: int) -> str:
    outside = row[(row < 0) | (row >= count)]
    if len(outside):
        return f"holds {outside[0]}, which is no position in 0 to {count - 1}"
    return f"repeats position {Counter(row.tolist()).most_common(1)[0][0]}"
