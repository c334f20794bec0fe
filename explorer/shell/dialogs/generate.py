"""The generator's form."""

from explorer.shell import widgets
from explorer.shell.dialogs.base import Dialog
from explorer.tab.opening import Recipe
from explorer.tab.tab import Tab
from ffp2core.generators import FAMILIES
from ffp2core.settings import describe

_ROWS = (("kind",), ("nodes", "degree"), ("fires", "floods"), ("firefighters", "losses"), ("seed",))


class GenerateDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Generate an instance")
        self._fields = {name: widgets.setting_widget(one) for name, one in describe(Recipe).items()}
        self._fields["kind"].options = {family.title: kind for kind, family in FAMILIES.items()}
        self._fields["kind"].param.watch(self._name_the_firefighters, "value")
        rows = [widgets.row(*(self._fields[name] for name in names)) for names in _ROWS]
        self.fill(rows, [widgets.button("Make it", self._generate, primary=True, size="medium")])

    def _name_the_firefighters(self, _: object) -> None:
        in_crews = self._fields["kind"].value == "landscape"
        usual = describe(Recipe)["firefighters"].label
        self._fields["firefighters"].label = "Firefighters in each crew" if in_crews else usual

    def _generate(self) -> None:
        self.complain(None)
        origin = {name: str(field.value) for name, field in self._fields.items()}
        self.tab.open_origin(origin, then=self.close, failed=self.complain)
