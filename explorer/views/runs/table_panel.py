"""The Runs view's charts and table."""

import html
import re
from collections.abc import Callable
from typing import Any

import pandas as pd
import panel as pn
from bokeh.models.widgets.tables import NumberFormatter
from panel.viewable import Viewable, Viewer

from explorer.assets import ASSETS
from explorer.drawing.graph_style import Look
from explorer.shell import page_style, widgets
from explorer.views.runs.benchmark_charts import OverviewCharts, solver_colours
from explorer.views.runs.overview import Overview
from ffp2core.bench.analysis import heading

_LEGEND_ENTRY = (
    '<span style="white-space: nowrap; margin-right: 1.2em">'
    '<span style="color: {colour}">⬤</span> {name}</span> '
)
_ERROR = "0,0.00[0]"
_DETAILS = re.compile(r"^ \(.*\)")
_COLUMNS = {
    "instance": None,
    "solver": None,
    "nodes": "0",
    "runs": "0",
    "reference": "0,0.00",
    "reference_se": _ERROR,
    "proved": None,
    "min": "0,0.00",
    "min_se": _ERROR,
    "max": "0,0.00",
    "mean": "0,0.00",
    "mean_se": _ERROR,
    "sd": "0,0.00",
    "mae": "0,0.00",
    "mape": "0.0000",
    "gap": "+0.00%",
    "reached": "0",
    "seconds": "0.000",
}


class OverviewPanel(Viewer):
    def __init__(self, on_run: Callable[[int], None]) -> None:
        super().__init__()
        self._on_run = on_run
        self._overview: Overview | None = None
        self._look: Look | None = None
        self._best_runs: list[int] = []
        self._charts = OverviewCharts(on_run)
        self._legend = pn.pane.HTML(
            sizing_mode="stretch_width",
            margin=(4, 16),
            disable_math=True,
            styles={"font-size": "13px"},
        )
        self._table = pn.widgets.Tabulator(
            pd.DataFrame(columns=list(_COLUMNS)),
            hidden_columns=[name for name in _COLUMNS if name.endswith("_se")],
            titles={name: heading(name) for name in _COLUMNS},
            formatters={
                name: NumberFormatter(format=form, nan_format="–", text_align="right")
                for name, form in _COLUMNS.items()
                if form
            },
            stylesheets=[(ASSETS / "page" / "table.css").read_text(encoding="utf-8")],
            layout="fit_data_fill",
            pagination="remote",
            page_size=25,
            show_index=False,
            disabled=True,
            selectable=False,
            sizing_mode="stretch_both",
            margin=(0, 8, 4, 8),
            styles=page_style.FILLING,
        )
        self._table.on_click(self._on_click)
        charts = (self._charts.gaps, self._charts.convergence, self._charts.shares)
        panes = [chart.pane for chart in charts]
        upper = pn.Row(
            *panes, sizing_mode="stretch_both", margin=(8, 8, 0, 8), styles={"flex": "0 0 38%"}
        )
        parts = (upper, self._legend, self._table)
        self._column = pn.Column(*parts, styles={"min-width": "0"}, **widgets.FILL)

    def __panel__(self) -> Viewable:
        return self._column

    def display(self, overview: Overview, look: Look) -> None:
        if overview is not self._overview:
            self._show_table(overview)
        if overview is not self._overview or look != self._look:
            self._show_charts(overview, look)
        self._overview, self._look = overview, look

    def _show_table(self, overview: Overview) -> None:
        table = overview.instances
        self._best_runs = table.best_run.tolist()
        proved = table.proved.map({True: "yes", False: "no"})
        shown = table.assign(proved=proved, reached=table.reached.astype(float))
        if "rules" in shown:
            shown["instance"] = _with_rules(table, overview.runs.instances)
        if "mean_se" in shown:
            # The errors need the room. Gap and SD say much the same, and downloads have them all.
            unproved = ["proved"] * (not table.proved.any())
            shown = shown.drop(columns=["max", "max_se", "mae", "mape", *unproved])
        self._table.param.update(
            value=shown.reindex(columns=list(_COLUMNS), fill_value=""),
            hidden_columns=[name for name in _COLUMNS if name not in shown],
            css_classes=["with-rules"] * ("rules" in shown),
            page=1,
        )

    def _show_charts(self, overview: Overview, look: Look) -> None:
        self._charts.show(overview, look)
        shown = set(overview.instances.solver)
        entries = [
            _LEGEND_ENTRY.format(colour=colour, name=html.escape(name))
            for name, colour in solver_colours(overview, look).items()
            if name in shown
        ]
        advice = (
            "Click a row or a dot to replay its best run."
            if shown
            else "No run matches the filter."
        )
        notes = html.escape(" ".join([advice, *overview.notes]))
        self._legend.object = (
            f'{"".join(entries[:20])}<span style="color: {look.faint_text}">{notes}</span>'
        )

    def _on_click(self, event: Any) -> None:
        self._on_run(self._best_runs[event.row])


def _with_rules(table: pd.DataFrame, instances: pd.DataFrame) -> list[str]:
    """Under the name, as no room is left beside the numbers. It need not repeat them."""
    names, texts = instances.name.to_dict(), []
    for distinct, rules in zip(table.instance, table.rules, strict=True):
        name = names[distinct]
        tail = _DETAILS.sub("", distinct.removeprefix(name))
        short = name + tail if distinct.startswith(name) else distinct
        texts.append(f"{short}\n{rules}" if rules else distinct)
    return texts
