"""The times of the whole game: each element's speed, and when firefighters arrive."""

from functools import partial

from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.views.edit.fields import Form, typed_crossing, typed_time
from ffp2core import Instance, play
from ffp2core.instance import crews_text
from ffp2core.text import capitalised
from ffp2core.times import parse_timetable, time_text, timetable_text

_HELP = {
    "speed": "How long it takes to cross a typical edge, or never. A new value scales all its "
    "edges alike: half the time is twice the speed.",
    "interval": "Firefighters arrive at this time and at each multiple of it.",
    "timetable": "In place of the interval: 10:3, 25:2 brings three firefighters at time 10 and "
    "two at time 25.",
    "horizon": "An element that arrives after this time does not count. Empty means no limit.",
    "delay": "A defended node is lost like any other, but holds each element this long. Empty "
    "means that a defence stops them for good.",
}
_LONGEST_TIMETABLE = 20_000


class TimesForm(Form):
    def build(self) -> None:
        self._speeds = [
            self.field("", partial(self._with_speed, element), description=_HELP["speed"])
            for element in (0, 1)
        ]
        self._interval = self.field("Interval", self._with_interval, description=_HELP["interval"])
        self._timetable = self.field(
            "Timetable",
            self._with_timetable,
            description=_HELP["timetable"],
            placeholder="10:3, 25:2",
            max_length=2 * _LONGEST_TIMETABLE,
        )
        self._optional = {
            name: self.field(
                name.capitalize(), partial(self._with_optional, name), description=_HELP[name]
            )
            for name in ("horizon", "delay")
        }

    def __panel__(self) -> Viewable:
        return widgets.column(
            widgets.heading("The whole game"),
            widgets.row(*self._speeds),
            widgets.row(self._interval, self._optional["horizon"]),
            self._timetable,
            self._optional["delay"],
        )

    def refresh(self) -> None:
        instance = self.state.instance
        for element, field in enumerate(self._speeds):
            label = widgets.literal(f"{capitalised(instance.elements[element])} takes")
            field.show(time_text(play.typical_time(instance, element)), label=label)
        regular = instance.timetable is None
        self._interval.show(time_text(instance.interval) if regular else "", disabled=not regular)
        self._timetable.show(_timetable_text(instance))
        for name, field in self._optional.items():
            time = getattr(instance, name)
            field.show("" if time is None else time_text(time))

    def _with_speed(self, element: int, text: str) -> Instance:
        instance = self.state.instance
        time = typed_crossing(instance.elements[element], text)
        return play.with_typical_time(instance, element, time)

    def _with_interval(self, text: str) -> Instance:
        return self.state.instance.replace(interval=typed_time("The interval", text or "1"))

    def _with_timetable(self, text: str) -> Instance:
        instance = self.state.instance
        if not text:
            return play.without_timetable(instance)
        return instance.replace(timetable=parse_timetable(text))

    def _with_optional(self, name: str, text: str) -> Instance:
        time = typed_time(f"The {name}", text, zero_allowed=True) if text else None
        return self.state.instance.replace(**{name: time})


def _timetable_text(instance: Instance) -> str:
    """Words stand for one that is empty or too long to show; it can be replaced all the same."""
    if instance.timetable is None:
        return ""
    text = timetable_text(instance.timetable)
    return text if 0 < len(text) <= _LONGEST_TIMETABLE else crews_text(instance)
