"""Challenge: the teacher's screen, with the class's results, its map and its replays."""

from typing import Any

from panel.viewable import Viewable

from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Scene
from explorer.drawing.layouts import Drawing
from explorer.server.hosting import HOSTING
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.state import State, Work, on_instance
from explorer.views.challenge import invitation, keeping, rivals, rooms
from explorer.views.challenge.pictures import ClassMap, Replay, best_rival
from explorer.views.challenge.room import Room
from explorer.views.challenge.screen import Screen, invitation_content, results_content
from explorer.views.challenge.standings import Entry, results_csv, standings
from explorer.views.challenge.teacher import Offer, Teacher
from ffp2core.result import result_of

_SECONDS_BETWEEN_LOOKS = 0.3
_HOW = (
    "Students scan the code, give a nickname and play this game without hints. The server replays "
    "every plan.\n\nReveal adds the solvers, and from then on no result can be improved. Choose a "
    "name to replay or compare its plan.\n\nOnly this tab is in charge. Download the results "
    "before you close it."
)


class ChallengeView(View):
    chooses_instance = False

    def build(self) -> None:
        self._teacher = Teacher(self.tab, self.redraw)
        self._screen, self._list = Screen(self._hear), Screen(self._hear)
        self._keeper = keeping.Keeper(self._recall)
        self._origin = self._address = ""
        self._picture: ClassMap | Replay | None = None
        self._awaited: State | None = None
        self._news: object = None
        self._addresses = widgets.select("Address for the class", {}, self._choose_address)
        self._again = widgets.button("New round of this game", self._start_again, icon="replay")
        self.tab.tasks.later("challenge", 0, self._look)

    def __panel__(self) -> Viewable:
        how = widgets.Text(_HOW, faint=False, margin=(3, 6, 14, 6))
        controls = (self._addresses, self._again, self._keeper)
        return widgets.column(widgets.heading("Challenge"), how, *controls)

    def refresh(self) -> None:
        if self._awaited and not self._awaited.opening:
            self._propose(self._awaited)
        teacher, room, look = self._teacher, self._teacher.room, self.state.look
        addresses = invitation.addresses(self._origin, room.code) if room else []
        address = self._address if self._address in addresses else next(iter(addresses), None)
        self._again.visible, self._addresses.widget.visible = room is not None, len(addresses) > 1
        if address:
            titles = {one: one.partition("://")[2] for one in addresses}
            self._addresses.show(address, options=widgets.options(titles))
        offer = teacher.offer and teacher.offer.instance.name
        content = {"ready": teacher.ready, "problem": teacher.problem, "offer": offer}
        if room and self._picture:
            self._list.draw(look, **results_content(room), chosen=self._picture.key)
        elif room:
            own = invitation.address_at(self._origin, room.code) if HOSTING.has_routes else None
            content |= results_content(room) | invitation_content(address, own)
            self._screen.draw(look, **content)
        else:
            self._screen.draw(look, **content)

    def main(self) -> Viewable:
        return self._list if self._picture else self._screen

    def drawing(self) -> Drawing:
        return self._teacher.room.drawing if self._teacher.room else self.state.drawing

    def scene(self) -> Scene | None:
        room = self._teacher.room
        return self._picture.scene(room, self.state.look) if room and self._picture else None

    def open_from(self, shown: State) -> None:
        if not (self._teacher.room and shown.view == "challenge"):
            self._propose(shown)
        self._picture = None
        self.redraw()

    def respond(self, gesture: Gesture) -> None:
        room, picture = self._teacher.room, self._picture
        if gesture.name == "results":
            self._picture = None
        elif room and isinstance(picture, Replay) and gesture.name == "pair":
            picture.pairing = not picture.pairing
        elif room and isinstance(picture, Replay) and gesture.name == "compare":
            self._compare(room, picture, best_rival(room) or picture.entry)
        self.redraw()

    def _propose(self, state: State) -> None:
        """While an address is being opened, the state holds a stand-in."""
        self._awaited = state if state.opening else None
        if not state.opening:
            self._teacher.propose(Offer(state.instance, state.drawing, state.seed))

    def _hear(self, message: dict[str, Any]) -> None:
        """From a screen. Only this tab's view holds the room, so no other can act on it."""
        teacher, room, kind = self._teacher, self._teacher.room, message["type"]
        with self.tab.browser.reporting():
            if kind == "open":
                self.open_from(self.state)
            elif kind == "accept":
                teacher.accept()
            elif kind == "decline":
                teacher.offer, teacher.problem = None, ""
            elif room:
                self._act(room, kind, message.get("key"))
        self.redraw()

    def _act(self, room: Room, kind: str, key: object) -> None:
        if kind == "reveal":
            room.reveal()
        elif kind in ("close", "reopen"):
            room.set_closed(kind == "close")
        elif kind == "remove":
            room.remove(key)
        elif kind == "map" and room.finishers:
            self._picture = ClassMap()
        elif kind == "download":
            table = results_csv(room)
            self.tab.download(room.instance.name, f"-challenge-{room.code}.csv", lambda _: table)
        elif kind == "choose" and (found := [one for one in standings(room) if one.key == key]):
            if isinstance(self._picture, Replay) and self._picture.pairing:
                self._compare(room, self._picture, found[0])
            else:
                self._picture = Replay(found[0], found[0].timeline())
                self.state.position = Position()

    def _compare(self, room: Room, shown: Replay, other: Entry) -> None:
        shown.pairing, state = False, self.state
        # In quotes, so that no nickname passes for a solver's.
        runs = [
            result_of(timeline, f"“{entry.name}”" if entry.player else entry.name)
            for entry, timeline in ((shown.entry, shown.timeline), (other, other.timeline()))
        ]
        changes = {"view": "compare", "seed": room.seed, "position": Position()}
        if state.instance.fingerprint != room.instance.fingerprint:
            state.open(Work(runs[0], room.drawing, borrowed=True), compared=tuple(runs), **changes)
        else:
            pair = tuple(on_instance(run, state.instance) for run in runs)
            game = state.game if state.seed == room.seed else None
            state.param.update(compared=pair, game=game, **changes)

    def _recall(self, origin: str, game_text: str, class_text: str) -> None:
        self._origin = origin
        with self.tab.browser.reporting():
            self._teacher.recall(game_text, class_text)

    def _look(self) -> None:
        """It goes on behind other views, so that the tab keeps every result."""
        self.tab.tasks.later("challenge", _SECONDS_BETWEEN_LOOKS, self._look)
        room, self._keeper.asking = self._teacher.room, True
        if room and rooms.find(room.code):
            news = (room, room.changes, len(rivals.revealed(room)), rivals.are_sought(room))
            if news != self._news:
                self._news = news
                self._keeper.keep(room)
                self.redraw()

    def _choose_address(self, address: str) -> None:
        self._address = address
        self.redraw()

    def _start_again(self) -> None:
        if room := self._teacher.room:
            self._teacher.propose_next_round(room)
            self._picture = None
            self.redraw()
