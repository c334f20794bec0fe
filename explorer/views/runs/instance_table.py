"""The table with a row for each instance and solver."""

import re
from collections.abc import Callable
from typing import Any

import pandas as pd
import panel as pn
from bokeh.models.widgets.tables import NumberFormatter
from panel.viewable import Viewable, Viewer

from explorer.assets import ASSETS
from explorer.shell import widgets
from explorer.views.runs.overview import Overview
from ffp2core.bench.analysis import heading

_PAGE_ROWS = 20
_ROW_PIXELS = 36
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


class InstanceTable(Viewer):
    def __init__(self, on_run: Callable[[int], None]) -> None:
        super().__init__()
        self._on_run = on_run
        self._best_runs: list[int] = []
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
            page_size=_PAGE_ROWS,
            show_index=False,
            disabled=True,
            selectable=False,
            sizing_mode="stretch_width",
            margin=0,
            styles={"min-width": "0"},
        )
        self._table.on_click(self._on_click)
        advice = widgets.Text("Choose a row, or a dot above, to replay its best run.")
        parts = (widgets.heading("Every instance"), advice, self._table)
        self._column = widgets.column(*parts, margin=(0, 10, 12, 10))

    def __panel__(self) -> Viewable:
        return self._column

    def display(self, overview: Overview) -> None:
        table = overview.instances
        # Hidden behind a run, the table shrinks, and the page would lose its place.
        self._column.min_height = _ROW_PIXELS * (min(len(table), _PAGE_ROWS) + 4)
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
