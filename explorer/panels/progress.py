"""The charts beside the board that show a run's progress, live or recorded."""

from collections.abc import Sequence
from typing import Any

import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.look import Look
from explorer.plots.chart import Chart
from explorer.plots.progress import LossChart, MixtureCharts
from ffp2core.result import Progress


def chart_pane(chart: Chart, **params: Any) -> pn.Column:
    filling = {"sizing_mode": "stretch_both", "margin": 0}
    styles = {"min-width": "0", "min-height": "0"}
    return pn.Column(pn.pane.Bokeh(chart.figure, **filling), styles=styles, **filling, **params)


def beside_board(*objects: Any) -> pn.Column:
    styles = {"flex": "0 0 44%", "min-width": "0", "padding": "8px"}
    styles |= {"border-left": "1px solid var(--mui-palette-divider)"}
    return pn.Column(*objects, sizing_mode="stretch_both", margin=0, styles=styles)


class ProgressPanel(Viewer):
    def __init__(self) -> None:
        super().__init__()
        self.loss, self._mixture = LossChart(), MixtureCharts()
        charts = map(chart_pane, self._mixture.charts)
        self._lower = pn.Column(
            *charts, sizing_mode="stretch_both", margin=0, styles={"flex": "0 0 54%"}
        )
        self._column = pn.Column(
            chart_pane(self.loss), self._lower, sizing_mode="stretch_both", margin=0
        )

    def __panel__(self) -> Viewable:
        return self._column

    def expect_mixture(self, expected: bool) -> None:
        self._lower.visible = expected

    def display(self, history: Sequence[Progress], look: Look) -> None:
        for chart in (self.loss, *self._mixture.charts):
            chart.restyle(look)
        self.loss.show_run(history, look)
        if self._lower.visible:
            self._mixture.show(history, look)
