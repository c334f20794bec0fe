"""The charts beside the board. The EDA's are made when first needed, as all tabs wait for that."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.assets import ASSETS
from explorer.drawing.chart import Chart
from explorer.drawing.graph_style import Look
from explorer.shell import widgets
from explorer.views.solve.eda.model_chart import TOPICS, Lineage, ModelChart
from explorer.views.solve.progress_charts import LossChart, axes_of
from ffp2core.result import Progress

_IN_THE_CORNER = {"position": "absolute", "top": "-4px", "right": "6px", "z-index": "1"}
_IN_LITTLE_ROOM = (ASSETS / "charts" / "progress.css").read_text(encoding="utf-8")


class _Choice:
    """A quiet menu in a chart's corner. What the user chose holds whenever it is on offer."""

    def __init__(self, label: str, changed: Callable[[], None]) -> None:
        def choose(key: str) -> None:
            self.chosen = key
            changed()

        self.chosen = ""
        self._menu = widgets.quiet_select(
            label, {}, choose, width=104, margin=0, visible=False, styles=_IN_THE_CORNER
        )

    def offer(self, titles: Mapping[str, str], usual: str) -> str:
        key = self.chosen if self.chosen in titles else usual
        self._menu.show(key, options=widgets.options(titles), visible=len(titles) > 1)
        return key

    def over(self, chart: Chart) -> tuple[Viewable, ...]:
        return chart.pane, self._menu.widget


class ProgressPanel(Viewer):
    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.loss = LossChart()
        self._changed = changed
        self._axis = _Choice("Axis", changed)
        self._model: tuple[ModelChart, _Choice] | None = None
        self.above = _box("map", 5.5, visible=False)
        """For the map."""
        self._below = _box("model", 2.1, visible=False)
        middle = _box("losses", 3.1, *self._axis.over(self.loss))
        self._column = pn.Column(
            self.above, middle, self._below, stylesheets=[_IN_LITTLE_ROOM], **widgets.FILL
        )

    def __panel__(self) -> Viewable:
        return self._column

    @property
    def choices(self) -> tuple[str, str]:
        return self._axis.chosen, self._model[1].chosen if self._model else ""

    def offer_axes(self, histories: Sequence[Sequence[Progress]]) -> None:
        histories = [history for history in histories if history]
        if not histories:
            return
        axes = axes_of(histories)
        by_generation = axes.get("iteration") == "Generations"
        self.loss.axis = self._axis.offer(axes, "iteration" if by_generation else "seconds")
        # The menu names the axis too, and the EDA's charts have no room to spare.
        is_time = self.loss.axis == "seconds"
        label = "" if self.above.visible and len(axes) > 1 else axes[self.loss.axis].lower()
        self.loss.name_axes(label, x_unit="seconds" if is_time else "plain")
        self.loss.figure.xaxis[0].ticker.min_interval = int(not is_time)

    def expect_model(self, expected: bool) -> bool:
        """Returns whether its chart is yet to be made."""
        self._below.visible = expected
        return expected and self._model is None

    def make_model(self) -> None:
        if self._model is None:
            chart, topic = self._model = ModelChart(), _Choice("Show", self._changed)
            self._below.extend(topic.over(chart))

    def show_model(self, history: Sequence[Progress], lineage: Lineage | None, look: Look) -> None:
        if self._model and self._below.visible:
            chart, topic = self._model
            lacks_families = not lineage and sum(bool(point.components) for point in history) > 1
            topics = list(TOPICS)[lacks_families:]
            key = topic.offer({key: TOPICS[key] for key in topics}, topics[0])
            chart.display(key, history, lineage, look)


def _box(name: str, share: float, *objects: Viewable, **params: Any) -> pn.Column:
    styles = {"flex": f"{share} 1 0", "min-height": "0", "min-width": "0", "position": "relative"}
    return pn.Column(*objects, styles=styles, css_classes=[name], **widgets.FILL, **params)
