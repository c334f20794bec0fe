"""What a player knows when firefighters arrive, and the game that is left from there.

Nothing here may depend on luck that is still to come.
"""

from typing import NamedTuple

import numpy as np

from ffp2core.game import BURNING, DEFENDED, FLOODED, NEVER
from ffp2core.instance import Instance
from ffp2core.play.hand_game import HandGame
from ffp2core.times import LONGEST_TIME, TICKS, to_ticks


class Arcs(NamedTuple):
    """Between cells, as in `TimedGame`."""

    tails: np.ndarray
    heads: np.ndarray
    ticks: np.ndarray
    chances: np.ndarray

    def only(self, kept: np.ndarray) -> "Arcs":
        return Arcs(*(column[kept] for column in self))


class Present(NamedTuple):
    now: int
    """The tick at which the firefighters arrive. All before it has been seen."""
    reached: np.ndarray
    """(2n,) by cell."""
    defended: np.ndarray
    """(n,) with those placed just now."""
    ahead: Arcs
    """The arcs that no element has come to yet."""
    under_way: Arcs
    """Those with an undecided try."""
    began: np.ndarray
    """When each such try began, or will begin once a defence lets the element go."""


class Rest(NamedTuple):
    """A game that starts where another stands. Its first nodes are the other's."""

    instance: Instance
    exact: bool
    """False if times had to be rounded."""
    lost: float = 0.0
    """The loss so far, if the instance leaves it out."""


def present_of(game: HandGame) -> Present:
    """Of a game that is neither classic nor over."""
    instance, timeline = game.instance, game.timeline
    rules, count = instance.timed_game, instance.num_nodes
    assert timeline.due_ticks is not None
    now, due = int(rules.crew_ticks[game.step]), timeline.due_ticks.ravel()
    defended = timeline.defended_at < NEVER
    holds = np.tile(defended, 2)
    safe = holds & (instance.delay is None)
    reached = (due < now) & ~safe
    tails = np.repeat(np.arange(2 * count), np.diff(rules.starts))
    arcs = Arcs(tails, rules.heads.astype(np.int64), rules.ticks, instance.luck.chances)
    arcs = arcs.only(~(reached | safe)[arcs.heads] & ~safe[tails])
    tried = arcs.only(reached[arcs.tails])
    leaves = (due + holds * to_ticks(instance.delay or 0))[tried.tails]
    failed = np.maximum(now - 1 - leaves, 0) // tried.ticks
    began = leaves + failed * tried.ticks
    goes_on = ((failed == 0) | instance.retry) & (began + tried.ticks <= rules.horizon)
    ahead = arcs.only(~reached[arcs.tails])
    return Present(now, reached, defended, ahead, tried.only(goes_on), began[goes_on])


def threat_chances(game: HandGame) -> np.ndarray:
    """(n,) the chance that one of the tries now under way gets to each node."""
    tries, count = present_of(game).under_way, game.instance.num_nodes
    with np.errstate(divide="ignore"):
        return -np.expm1(np.bincount(tries.heads % count, np.log1p(-tries.chances), count))


def rest_of_random_game(game: HandGame) -> Rest:
    """Reached nodes are sources that lead nowhere, and stand-ins make the tries under way.

    The clock starts when the oldest of these began. In a game of steps all began together, so
    every edge keeps its one step. Otherwise one more source sets each stand-in off in its time.
    """
    instance, count = game.instance, game.instance.num_nodes
    now, reached, defended, ahead, under_way, began = present_of(game)
    # A stand-in that starts later is defended, as its node is, or a solver could defend it.
    held = began >= now
    set_off = began - held * to_ticks(instance.delay or 0)
    start = int((set_off - held).min(initial=now - 1))
    starts = np.column_stack([under_way.tails, set_off - start, held])
    stand_ins, made_by = np.unique(starts, axis=0, return_inverse=True)
    floods, waits, holds = stand_ins[:, 0] // count, stand_ins[:, 1], stand_ins[:, 2]
    places, late = count + np.arange(len(stand_ins)), waits > 0
    starter = count + len(stand_ins)

    tails = np.r_[ahead.tails % count, places[made_by.ravel()], np.full(late.sum(), starter)]
    heads = np.r_[ahead.heads % count, under_way.heads % count, places[late]]
    is_flood = np.r_[ahead.heads // count, under_way.heads // count, floods[late]] == 1
    times = np.r_[ahead.ticks, under_way.ticks, waits[late]] / TICKS
    chances = np.r_[ahead.chances, under_way.chances, np.ones(late.sum())]
    states = np.r_[
        np.where(defended, DEFENDED, reached[:count] * BURNING | reached[count:] * FLOODED),
        np.where(late, holds * DEFENDED, floods + 1),
        np.bitwise_or.reduce(floods[late] + 1),
    ]
    stakes = instance.timed_game.losses
    losses = np.pad((stakes * ~reached).reshape(2, -1), ((0, 0), (0, len(stand_ins) + 1)))
    rest = Instance(
        range(starter + 1),
        np.column_stack([tails, heads]),
        fire_loss=losses[0],
        flood_loss=losses[1],
        state=states,
        directed=True,
        fire_time=np.where(is_flood, np.inf, times),
        flood_time=np.where(is_flood, times, np.inf),
        fire_chance=chances,
        flood_chance=chances,
        retry=instance.retry,
        timetable=[],
        delay=instance.delay,
        horizon=instance.horizon and (to_ticks(instance.horizon) - start) / TICKS,
    )
    crewed = with_crews_left(rest, instance, game.step, len(game.placed), start)
    return crewed._replace(lost=float(stakes[reached].sum()))


def with_crews_left(rest: Instance, whole: Instance, step: int, placed: int, start: int) -> Rest:
    """Give `rest`, whose clock starts at the tick `start`, the firefighters who are yet to place.

    Regular arrivals go on beyond the longest time of a timetable. All times then get a larger unit.
    """
    game = whole.timed_game
    ticks, sizes = game.crew_ticks[step:] - start, game.crew_sizes[step:].copy()
    sizes[:1] -= placed
    needed = (sizes > 0) & (sizes.cumsum() - sizes < whole.num_nodes)
    ticks, sizes = ticks[needed], sizes[needed]
    unit, exact = 1, True
    while int(ticks.max(initial=0)) > unit * LONGEST_TIME * TICKS:
        unit *= 10
    if unit > 1:
        delay = to_ticks(rest.delay or 0)
        exact = not (np.r_[ticks, rest.timed_game.ticks, delay] % unit).any()
        rest = rest.replace(
            fire_time=np.maximum(rest.fire_time / unit, 1 / TICKS),
            flood_time=np.maximum(rest.flood_time / unit, 1 / TICKS),
            delay=rest.delay and delay // unit / TICKS,
        )
    times = np.maximum(ticks // unit, 1) / TICKS
    return Rest(rest.replace(timetable=zip(times.tolist(), sizes.tolist(), strict=True)), exact)
