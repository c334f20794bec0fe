"""A browser tab has two desks, the user's own and Learn's, so that neither disturbs the other."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from explorer.tab.address import split_query
from explorer.tab.odds_watch import OddsWatch
from explorer.tab.reloading import Reloading
from explorer.tab.tab import Tab

_COMMON = ("dark", "palette")
# A challenge, or a file that is being read or written, was not about the last instance.
_LASTING_SLOTS = ("open", "download", "store", "challenge")


class Desks:
    """Each is a `Tab` with a state and tasks of its own. The user's says which view is on show."""

    def __init__(self, query: Mapping[str, str]) -> None:
        self.own = own = Tab()
        self.learning = learning = Tab(beside=own)
        own.state.learning = learning.state
        self._reloading = Reloading(own)
        self._odds = {desk: OddsWatch(desk) for desk in (own, learning)}
        own_query, lesson_query = split_query(query)
        own.state.dark = query.get("theme") == "dark"
        learning.state.param.update(view="learn", lesson=query.get("lesson", ""))
        self._reloading.restore(own_query)
        if lesson_query:
            Reloading(learning).restore(lesson_query)
        self._share_look()
        own.state.param.watch(self._share_look, list(_COMMON))
        self._instances = {desk: desk.state.run and desk.state.instance for desk in self._odds}

    @property
    def shown(self) -> Tab:
        return self.of(self.own.state.view)

    def of(self, view: str) -> Tab:
        return self.learning if view == "learn" else self.own

    def watch(self, changed: Callable[[], None]) -> None:
        for desk in self._instances:
            names = [name for name in desk.state.param if name != "name"]
            desk.state.param.watch(partial(self._on_change, desk, changed), names)

    def unlist(self, slots: tuple[str, ...]) -> None:
        """Announce all tasks but those whose progress the view on show displays itself."""
        for desk in self._instances:
            desk.tasks.unlisted = slots if desk is self.shown else ()

    def follow_odds(self) -> None:
        self._odds[self.shown].follow()

    def record(self) -> None:
        """Write the address, and what else a reload needs."""
        if not self.shown.state.opening:
            self._reloading.record()

    def close(self) -> None:
        for desk in self._instances:
            desk.tasks.drop_all()

    def _share_look(self, *events: Any) -> None:
        self.learning.state.param.update({name: getattr(self.own.state, name) for name in _COMMON})

    def _on_change(self, desk: Tab, changed: Callable[[], None], *events: Any) -> None:
        instance = desk.state.run and desk.state.instance
        if self._instances[desk] is not instance:
            self._instances[desk] = instance
            desk.tasks.drop_all(but=_LASTING_SLOTS)
        if desk in (self.own, self.shown):
            changed()
