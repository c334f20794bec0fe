"""The charts beside the board that show a run's progress, live or recorded."""

from collections.abc import Sequence

import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.drawing.graph_style import Look
from explorer.shell.widgets import FILL
from explorer.views.solve.progress_charts import LossChart, MixtureCharts
from ffp2core.result import Progress


class ProgressPanel(Viewer):
    """The mixture's charts are made when first needed, as every tab waits while one is made."""

    def __init__(self) -> None:
        super().__init__()
        self.loss = LossChart()
        self._mixture: MixtureCharts | None = None
        self._lower = pn.Column(visible=False, styles={"flex": "0 0 54%"}, **FILL)
        self._column = pn.Column(self.loss.pane(), self._lower, **FILL)

    def __panel__(self) -> Viewable:
        return self._column

    @property
    def lacks_mixture(self) -> bool:
        return self._lower.visible and self._mixture is None

    def expect_mixture(self, expected: bool) -> None:
        self._lower.visible = expected

    def make_mixture(self) -> None:
        if self.lacks_mixture:
            self._mixture = MixtureCharts()
            self._lower.extend(chart.pane() for chart in self._mixture.charts)

    def display(self, history: Sequence[Progress], look: Look) -> None:
        self.loss.show_run(history, look)
        if self._mixture and self._lower.visible:
            self._mixture.show(history, look)
