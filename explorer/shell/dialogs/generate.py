"""The generator's form."""

from typing import Any

import panel_material_ui as pmui

from explorer.shell import widgets
from explorer.shell.dialogs.base import Dialog, field_row
from explorer.tab.chances import CHANCE_SETTINGS
from explorer.tab.opening import Recipe
from explorer.tab.tab import Tab
from ffp2core.edges import CHANCE_NAMES
from ffp2core.generators import FAMILIES
from ffp2core.settings import describe

_ROWS = (("kind",), ("nodes", "degree"), ("fires", "floods"), ("firefighters", "losses"), ("seed",))
_FIRST_CHANCE = 0.5


class GenerateDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Generate an instance")
        settings = describe(Recipe) | CHANCE_SETTINGS
        self._fields = {name: widgets.setting_widget(one) for name, one in settings.items()}
        self._fields["kind"].options = {family.title: kind for kind, family in FAMILIES.items()}
        self._fields["kind"].param.watch(self._name_the_firefighters, "value")
        rows = [field_row(*(self._fields[name] for name in names)) for names in _ROWS]
        make = widgets.button("Make it", self._generate, primary=True, size="medium")
        self.fill(rows + self._chance_rows(), [make])

    def _chance_rows(self) -> list[Any]:
        """Behind a switch, out of the way of the paper's game."""
        self._by_chance = pmui.Switch(label="Spread by chance", **widgets.FIELD)
        for name in CHANCE_NAMES:
            self._fields[name].param.update(value=_FIRST_CHANCE, step=0.05)
        self._fields["retry"].param.update(align="center", sizing_mode="fixed", width=200)
        fields = (self._fields[name] for name in CHANCE_SETTINGS)
        return [self._by_chance, field_row(*fields, visible=self._by_chance.param.value)]

    def _name_the_firefighters(self, _: object) -> None:
        in_crews = self._fields["kind"].value == "landscape"
        usual = describe(Recipe)["firefighters"].label
        self._fields["firefighters"].label = "Firefighters in each crew" if in_crews else usual

    def _generate(self) -> None:
        self.complain(None)
        origin = {name: str(field.value) for name, field in self._fields.items()}
        chances = {self._fields[name].value for name in CHANCE_NAMES}
        if not self._by_chance.value or chances == {1}:
            origin = {name: text for name, text in origin.items() if name not in CHANCE_SETTINGS}
        self.tab.open_origin(origin, then=self.close, failed=self.complain)
