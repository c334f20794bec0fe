"""Keeping the luck that is still to come from a player's browser."""

from explorer.drawing.board import payloads
from explorer.drawing.board.position import Position
from explorer.drawing.tries import foreseen
from ffp2core import Timeline
from ffp2core.simulation import play_order
from ffp2core.times import TICKS, to_ticks


def last_known_tick(timeline: Timeline, pinned: int | None) -> int | None:
    """The last tick whose luck the board may know, if there is one."""
    if (
        pinned is None
        or not timeline.instance.is_random
        or pinned >= Position.at_end(timeline).frame
    ):
        return None
    if timeline.instance.is_timed:
        return to_ticks(Position(pinned).time_in(timeline)) - pinned % 2
    return pinned // 2 * TICKS


def known_games_text(timelines: list[Timeline], known_until: int | None, serials: list[int]) -> str:
    first = timelines[0]
    unopposed = play_order(first.instance, first.order[:0], seed=first.seed)
    if known_until is not None:
        # With nobody in its way an element is ahead of the game, so none of its luck may show.
        timelines, unopposed = (
            [foreseen(one, known_until) for one in timelines],
            foreseen(unopposed, 0),
        )
    return payloads.games_text(timelines, unopposed, serials)
