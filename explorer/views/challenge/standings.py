"""The class and the solvers in one list, for the screen and as a table."""

from collections.abc import Callable
from typing import NamedTuple

from explorer.export.table import columns_csv
from explorer.views.challenge import rivals
from explorer.views.challenge.room import Player, Room
from ffp2core import Timeline
from ffp2core.formats import plan_text
from ffp2core.text import printable, spreadsheet_cell


class Entry(NamedTuple):
    key: str
    name: str
    loss: float
    timeline: Callable[[], Timeline]
    place: int | None = None
    """Among the players. Equal losses share it."""
    player: Player | None = None


def standings(room: Room) -> list[Entry]:
    """The least loss first, a solver before the players that match it, and late players last."""
    entries = list(map(_of_rival, reversed(rivals.revealed(room))))
    place, last = 0, None
    for count, player in enumerate(room.finishers, 1):
        if _merit(player.loss, player) != last:
            place, last = count, _merit(player.loss, player)
        entries.append(
            Entry(player.key, player.name, player.loss, _replay(room, player), place, player)
        )
    return sorted(entries, key=lambda entry: _merit(entry.loss, entry.player))


def _merit(loss: float, player: Player | None) -> tuple[bool, float]:
    """Losses that differ only by the order of adding count as equal."""
    return bool(player and player.late), float(f"{loss:.10g}")


def _of_rival(rival: rivals.Rival) -> Entry:
    return Entry(rival.name, rival.name, rival.timeline.loss, lambda: rival.timeline)


def _replay(room: Room, player: Player) -> Callable[[], Timeline]:
    moves = player.best or player.moves
    return lambda: room.game_of(moves).timeline


def results_csv(room: Room) -> bytes:
    """One row for each entry, then one without a loss for each name that has no finished game."""
    rows = [_row(room, entry) for entry in standings(room)]
    rows += [{"name": player.name, "kind": "student", "games": 0} for player in room.unfinished]
    names = ["place", "name", "kind", "loss", "fire_loss", "flood_loss", "games", "after_reveal"]
    names += ["outcome"] * room.instance.is_random + ["plan"]
    return columns_csv({name: [spreadsheet_cell(row.get(name)) for row in rows] for name in names})


def _row(room: Room, entry: Entry) -> dict[str, object]:
    timeline, player = entry.timeline(), entry.player
    losses = {name: getattr(timeline, name) for name in ("loss", "fire_loss", "flood_loss")}
    return {
        "place": entry.place,
        "name": entry.name,
        "kind": "student" if player else "solver",
        **{name: f"{loss:.12g}" for name, loss in losses.items()},
        "games": player and player.games,
        "after_reveal": player and ("yes" if player.late else "no"),
        "outcome": room.seed,
        "plan": printable(plan_text(timeline.schedule, room.instance)),
    }
