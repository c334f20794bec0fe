"""The fields of an instance and of its selected node."""

from collections.abc import Callable
from typing import Any

from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.views.edit.fields import Form
from ffp2core import Instance, play
from ffp2core.formats import overridden, plan_text
from ffp2core.game import BURNING, FLOODED
from ffp2core.instance import DEFAULT_ELEMENTS
from ffp2core.settings import Setting
from ffp2core.text import capitalised

_HORIZON = Setting(0, "Horizon", "The game ends after this many steps. Empty means no limit.")
_LOSS = Setting(0.0, "Loss", "what is lost if this element reaches the node.", most=1e100)
_SOURCES = {"burning": BURNING, "flooded": FLOODED}
_SOURCES_HELP = "The nodes at which this element starts: ids or labels, with commas between them."
_MOST_SOURCES_SHOWN = 300
_LOSSES = ("fire_loss", "flood_loss")


class InstanceForm(Form):
    def build(self) -> None:
        self._fields: dict[str, widgets.Control] = {}
        self._add("name", "Name")
        self._add("horizon", _HORIZON.label, description=_HORIZON.help)
        self._add("fire", "First element", max_length=30)
        self._add("flood", "Second element", max_length=30)
        self._add("burning", "Starts at", description=_SOURCES_HELP)
        self._add("flooded", "Starts at", description=_SOURCES_HELP)
        self._add("label", "Label")
        self._add("fire_loss", "Fire loss", description=f"w: {_LOSS.help}")
        self._add("flood_loss", "Flood loss", description=f"u: {_LOSS.help}")

    def __panel__(self) -> Viewable:
        field = self._fields
        return widgets.column(
            widgets.heading("The instance"),
            *(field["name"], field["horizon"]),
            widgets.row(field["fire"], field["burning"]),
            widgets.row(field["flood"], field["flooded"]),
            widgets.heading("The selected node"),
            *(field["label"], widgets.row(field["fire_loss"], field["flood_loss"])),
        )

    def refresh(self) -> None:
        instance, node = self.state.instance, self.state.selected
        horizon = "" if instance.horizon is None else str(instance.horizon)
        # A horizon that counts time stands with the other times.
        self._fields["horizon"].widget.visible = not instance.is_timed
        texts = dict(zip(DEFAULT_ELEMENTS, instance.elements, strict=True))
        for name, text in (texts | {"name": instance.name, "horizon": horizon}).items():
            self._fields[name].show(text)
        for name, flag in _SOURCES.items():
            sources = instance.ids_at((instance.state & flag).nonzero()[0])
            fits = len(sources) <= _MOST_SOURCES_SHOWN
            text = plan_text(sources, instance) if fits else f"{len(sources):,} nodes"
            self._fields[name].show(text, disabled=not fits)
        label = instance.labels[node] if instance.labels and node is not None else ""
        self._fields["label"].show(label, disabled=node is None)
        for element, name in zip(instance.elements, _LOSSES, strict=True):
            text = "" if node is None else f"{getattr(instance, name)[node]:.6g}"
            title = widgets.literal(f"{capitalised(element)} loss")
            self._fields[name].show(text, disabled=node is None, label=title)

    def _add(self, name: str, label: str, **params: Any) -> None:
        def retyped(text: str) -> Instance:
            state = self.state
            return _retyped(state.instance, state.selected, name, text, self.tab.browser.warn)

        self._fields[name] = self.field(label, retyped, **params)


def _retyped(
    instance: Instance, node: int | None, field: str, text: str, warn: Callable[[str], None]
) -> Instance:
    if field == "name":
        return instance.replace(name=text or instance.name)
    if field == "horizon":
        return instance.replace(horizon=_HORIZON.checked("The horizon", text) if text else None)
    if field in DEFAULT_ELEMENTS:
        names = dict(zip(DEFAULT_ELEMENTS, instance.elements, strict=True)) | {field: text or field}
        return instance.replace(elements=tuple(names.values()))
    if field in _SOURCES:
        return overridden(instance, {field: text}, warn)
    if node is None:
        return instance
    if field == "label":
        return play.with_label(instance, node, text)
    return play.with_value(instance, field, node, _LOSS.checked("A loss", text))
