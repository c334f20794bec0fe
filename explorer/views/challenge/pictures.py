"""The teacher's board: where the class put its firefighters, or one plan's replay."""

from dataclasses import dataclass

import numpy as np

from explorer.drawing.board.overlays import defence_map
from explorer.drawing.board.scene import Action, ActionBar, Pane, Scene
from explorer.drawing.graph_style import Look
from explorer.views.challenge.room import Room
from explorer.views.challenge.standings import Entry, standings
from ffp2core import Timeline
from ffp2core.play import defence_shares, idle_defenders
from ffp2core.text import counted, loss_text

_BACK = Action("results", "Back to the results", primary=True, keys=("Escape",))


class ClassMap:
    key = ""

    def scene(self, room: Room, look: Look) -> Scene:
        games = [entry for entry in standings(room) if entry.player]
        shares = defence_shares(entry.timeline() for entry in games)
        title = f"Where the class put its firefighters, in {counted(len(games), 'game')}"
        best = best_rival(room)
        lit = _useful_defences(best.timeline()) if best else []
        return Scene(
            [Pane(room.idle, title, lit)],
            pinned=0,
            strip=False,
            side=False,
            overlay=defence_map(room.idle, shares, "Defended in", look),
            bar=ActionBar(f"Lit up: what {_in_a_sentence(best)} needs" if best else "", [_BACK]),
            whole=True,
        )


@dataclass
class Replay:
    """It holds its timeline, since the board would stop playing whenever it got a new one."""

    entry: Entry
    timeline: Timeline
    pairing: bool = False
    """Whether the next name that is chosen is to be compared with this one."""

    @property
    def key(self) -> str:
        return self.entry.key

    def scene(self, room: Room, look: Look) -> Scene:
        actions = [Action("pair", "Cancel" if self.pairing else "Compare with…"), _BACK]
        best = best_rival(room)
        if best and best.key != self.key and not self.pairing:
            actions.insert(0, Action("compare", f"Compare with {_in_a_sentence(best)}"))
        bar = ActionBar("Choose the other name in the list." * self.pairing, actions)
        pane = Pane(self.timeline, f"{self.entry.name}: loss {loss_text(self.entry.loss)}")
        return Scene([pane], strip=False, side=False, bar=bar, whole=True)


def best_rival(room: Room) -> Entry | None:
    return next((entry for entry in standings(room) if entry.player is None), None)


def _useful_defences(timeline: Timeline) -> list[int]:
    return np.setdiff1d(timeline.order[timeline.used], idle_defenders(timeline)).tolist()


def _in_a_sentence(rival: Entry) -> str:
    return rival.name[0].lower() + rival.name[1:]
