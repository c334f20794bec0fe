"""A tab's hold on its challenge: opening one, finding it again after a reload, replacing it."""

from collections.abc import Callable
from typing import NamedTuple

from explorer.drawing.layouts import Drawing
from explorer.tab.tab import Tab
from explorer.views.challenge import keeping, rooms
from explorer.views.challenge.room import Room
from ffp2core import InputError, Instance
from ffp2core.limits import LARGEST_SEED
from ffp2core.play import HandGame

_OUTCOMES_TO_TRY = 100


class Offer(NamedTuple):
    """A game to set the class."""

    instance: Instance
    drawing: Drawing
    seed: int
    rounds: int = 0


class Teacher:
    def __init__(self, tab: Tab, changed: Callable[[], None]) -> None:
        self._tab, self._changed = tab, changed
        self.room: Room | None = None
        self.ready = False
        """False until it is known whether the tab has a challenge from before a reload."""
        self.offer: Offer | None = None
        """One that waits: to be ready, or for leave to replace a challenge with players."""
        self.problem = ""

    def recall(self, game_text: str, class_text: str) -> None:
        def failed(message: str | None) -> None:
            if message:
                self.problem = f"The last challenge ended with the server's restart: {message}."
            self._resume(None)

        room = keeping.living_room(class_text)
        if room or not class_text:
            self._resume(room)
            return
        self._tab.tasks.start(
            "open challenge",
            "Bringing the challenge back",
            lambda _: keeping.rebuilt_room(game_text, class_text),
            # A copy of this tab may have been quicker.
            lambda made: self._resume(
                keeping.living_room(class_text) or self._admitted(lambda: made)
            ),
            failed=failed,
        )

    def propose(self, offer: Offer, anew: bool = False) -> None:
        """Unless it is wanted `anew`, the challenge that is open stays if it has this game."""
        self.offer, room = offer, self.room
        if not self.ready:
            return
        if room and not anew and _is_same_game(room, offer):
            self.offer = None
        elif not (room and room.players):
            self.accept()

    def propose_next_round(self, room: Room) -> None:
        """Under chance the class knows the last outcome, so it gets the next that can be played."""
        instance, further = room.instance, 0
        if instance.is_random:
            later = range(1, min(_OUTCOMES_TO_TRY, LARGEST_SEED - room.seed) + 1)
            playable = (n for n in later if not HandGame(instance, seed=room.seed + n).over)
            further = next(playable, 0)
        offer = Offer(instance, room.drawing, room.seed + further, room.rounds + further)
        self.propose(offer, anew=True)

    def accept(self) -> None:
        offer, self.offer, self.problem = self.offer, None, ""
        room = offer and self._admitted(lambda: rooms.new_room(*offer))
        if room:
            if self.room:
                rooms.forget(self.room)
            self.room = room

    def _admitted(self, make: Callable[[], Room]) -> Room | None:
        try:
            return rooms.admit(make())
        except InputError as refusal:
            self.problem = str(refusal)
            return None

    def _resume(self, room: Room | None) -> None:
        self.room, self.ready = room, True
        if self.offer:
            self.propose(self.offer)
        self._changed()


def _is_same_game(room: Room, offer: Offer) -> bool:
    is_same_luck = 0 <= room.seed - offer.seed <= room.rounds or not room.instance.is_random
    return is_same_luck and room.instance.fingerprint == offer.instance.fingerprint
