"""The Runs view's filters and its paired test."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as pmui
from panel.viewable import Viewable, Viewer

from explorer.shell import widgets
from explorer.views.runs.overview import Overview, Selection
from ffp2core.bench.analysis import is_estimated

_GAPS = {"0": "0%", "0.01": "1%", "0.02": "2%", "0.05": "5%", "0.1": "10%", "0.25": "25%"}
# Material shows no label for an empty value, and a solver's name never starts with a line break.
_BEST, _BEST_TITLE = "\nbest", "Optimum or best known"
_COMPACT = {"& .MuiFormGroup-root": {"flexWrap": "wrap"}, "& .MuiCheckbox-root": {"padding": "4px"}}


class RunFilters(Viewer):
    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()

        def notify(_: Any) -> None:
            changed()

        self._text: Any = pmui.TextInput(label="Instance name contains", **widgets.FIELD)
        self._text.param.watch(notify, "value_input")
        style = widgets.FIELD | {"margin": (0, 12, 8, 12), "sx": _COMPACT}
        self._solvers = widgets.Control(pmui.CheckBoxGroup(inline=True, **style), notify)
        self._nodes = widgets.select("Nodes", {"0": "Any"}, notify)
        self._gap = widgets.select("Gap to reach", _GAPS, notify, value="0.01")
        self._reference = widgets.select("Reference", {_BEST: _BEST_TITLE}, notify)
        self._pair = [widgets.select(f"Solver {name}", {}, notify) for name in "AB"]
        self._test = widgets.Text(faint=False)

    def __panel__(self) -> Viewable:
        return widgets.column(
            *(widgets.heading("Filter"), self._text, self._solvers),
            *(widgets.row(self._nodes, self._gap), self._reference),
            *(widgets.heading("Paired test"), widgets.row(*self._pair), self._test),
        )

    @property
    def selection(self) -> Selection:
        reference = self._reference.widget.value
        a, b = (menu.widget.value or "" for menu in self._pair)
        return Selection(
            self._text.value_input.strip(),
            tuple(
                name
                for name in self._solvers.widget.values
                if name not in self._solvers.widget.value
            ),
            int(self._nodes.widget.value),
            "" if reference == _BEST else reference,
            float(self._gap.widget.value),
            (a, b),
        )

    def display(self, overview: Overview) -> None:
        chosen, runs = overview.selection, overview.runs
        solvers = {name: name for name in runs.solvers}
        sizes = {str(size): f"{size:,}" for size in sorted(set(runs.instances.nodes))}
        best = "Best known" if is_estimated(runs.frame).all() else _BEST_TITLE
        references = {_BEST: best} | {name: f"Best of {name}" for name in solvers}
        self._solvers.show(
            [name for name in solvers if name not in chosen.hidden],
            options=widgets.options(solvers),
        )
        self._nodes.show(str(chosen.nodes), options=widgets.options({"0": "Any"} | sizes))
        self._reference.show(chosen.reference or _BEST, options=widgets.options(references))
        for menu, name in zip(self._pair, chosen.pair, strict=True):
            menu.show(name or runs.solvers[0], options=widgets.options(solvers))
        self._test.say(overview.test)
