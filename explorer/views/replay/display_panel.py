"""The layout and the palette."""

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.drawing.layouts import layout
from explorer.shell import widgets
from explorer.shell.view import Part
from ffp2core.formats import parse_nodes

_LAYOUTS = {
    "auto": "Automatic",
    "file": "The instance's own",
    "force": "Force",
    "rings": "Rings around the sources",
}
_TAKEN = {"file": "the instance's own", "force": "force", "rings": "rings"}


class DisplayPanel(Part):
    def build(self) -> None:
        self._layout = widgets.select("Layout", _LAYOUTS, self._lay_out)
        find = pmui.TextInput(label="Find a node", placeholder="id or label", **widgets.FIELD)
        self._find = widgets.Control(find, self._select)
        switch = pmui.Switch(label="The paper's colours", size="small", margin=(4, 14))
        self._paper = widgets.Control(switch, self._recolour)

    def __panel__(self) -> Viewable:
        return widgets.column(self._layout, self._find, self._paper)

    def refresh(self) -> None:
        state = self.state
        placed = state.instance.coordinates is not None
        if "layout" not in self.tab.tasks:
            taken = f": {_TAKEN[state.drawing.kind]}" if state.layout == "auto" else ""
            options = widgets.options(_LAYOUTS | {"auto": _LAYOUTS["auto"] + taken})
            self._layout.show(
                state.layout, options=options, disabled_options=[] if placed else ["file"]
            )
        self._paper.show(state.palette == "paper")

    def _lay_out(self, kind: str) -> None:
        state, instance = self.state, self.state.instance
        self.tab.tasks.start(
            "layout",
            "Laying out the graph",
            lambda job: layout(instance, kind, job.cancelled),
            lambda drawing: state.param.update(drawing=drawing, layout=kind),
            failed=self.tab.browser.complaining(self.refresh),
        )

    def _select(self, text: str) -> None:
        with self.tab.browser.reporting():
            for node in parse_nodes(text, self.state.instance, self.tab.browser.warn)[:1]:
                self.state.selected = self.state.instance.position(node)
            self._find.show("")

    def _recolour(self, paper: bool) -> None:
        self.state.palette = "paper" if paper else "accessible"
