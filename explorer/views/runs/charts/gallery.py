"""The charts side by side, or one of them enlarged."""

from collections.abc import Callable
from functools import partial

import panel as pn
from panel.io import hold
from panel.viewable import Viewable, Viewer

from explorer.drawing.graph_style import Look
from explorer.server.pools import Job
from explorer.shell import widgets
from explorer.tab.tab import Tab
from explorer.views.runs.charts.plots import Plot
from explorer.views.runs.charts.screen import PlotChart

_NAMES = ("gap-by-size", "gap-over-time", "within-gap")
# In pairs with the same keys, since Bokeh keeps a style that is no longer named.
_LARGE_BOX = {"flex": "1 1 320px", "min-width": "0", "position": "relative", "height": "100%"}
_SMALL_BOX = _LARGE_BOX | {"height": "clamp(270px, 44vh, 520px)"}
_ROW_OF_ALL = {"flex": "none", "flex-wrap": "wrap", "row-gap": "12px", "height": "auto"}
_ROW_OF_ONE = _ROW_OF_ALL | {"flex": "1 0 300px", "flex-wrap": "nowrap", "height": "0"}
_IN_THE_CORNER = {"position": "absolute", "top": "4px", "right": "10px", "z-index": "1"}
_QUIET_BUTTON = """
:host .bk-btn, :host(.solid) .bk-btn.bk-btn-default {
  min-height: 0; padding: 3px 5px; border: 0; border-radius: 6px; box-shadow: none;
  font: 12px Lettering, sans-serif; color: var(--mui-palette-primary-main); background: none;
}
:host(.solid) .bk-btn.bk-btn-default:is(:hover, :focus-visible) {
  background: var(--mui-palette-action-selected);
}
"""


class _Frame:
    """A chart with its buttons."""

    def __init__(
        self, chart: PlotChart, resize: Callable[[], None], save: Callable[[], None]
    ) -> None:
        self._chart = chart
        self._resize, self._save = _button("Enlarge", resize), _button("SVG", save)
        buttons = pn.Row(self._resize, self._save, margin=0, styles=_IN_THE_CORNER)
        self.box = pn.Column(chart.pane, buttons, styles=_SMALL_BOX, **widgets.FILL)

    def draw(self, plot: Plot, look: Look, large: bool) -> None:
        self._chart.draw(plot, look, large)
        self._resize.label = "Back to all" if large else "Enlarge"
        self._resize.visible = large or bool(plot.series)
        self._save.visible = bool(plot.series)
        self.box.styles = _LARGE_BOX if large else _SMALL_BOX


class Gallery(Viewer):
    def __init__(
        self, tab: Tab, on_run: Callable[[int], None], resized: Callable[[], None]
    ) -> None:
        super().__init__()
        self._tab, self._resized = tab, resized
        self._plots: dict[str, Plot] = {}
        self.enlarged: str | None = None
        self._frames = {
            name: _Frame(
                PlotChart(on_run, over_time=name != _NAMES[0]),
                partial(self._resize, name),
                partial(self._save, name),
            )
            for name in _NAMES
        }
        boxes = [frame.box for frame in self._frames.values()]
        self._row = pn.Row(
            *boxes, sizing_mode="stretch_both", margin=(8, 8, 0, 8), styles=_ROW_OF_ALL
        )

    def __panel__(self) -> Viewable:
        return self._row

    def display(self, plots: dict[str, Plot], look: Look) -> None:
        self._plots = plots
        self._row.styles = _ROW_OF_ONE if self.enlarged else _ROW_OF_ALL
        for name, frame in self._frames.items():
            frame.box.visible = self.enlarged in (None, name)
            frame.draw(plots[name], look, large=self.enlarged == name)

    def _resize(self, chosen: str) -> None:
        self.enlarged = None if self.enlarged else chosen
        with hold():
            self._resized()

    def _save(self, name: str) -> None:
        if name in self._plots:
            self._tab.download(f"runs-{name}", ".svg", partial(_svg, self._plots[name]))


def _svg(plot: Plot, _: Job) -> bytes:
    from explorer.views.runs.charts.svg import svg_of

    return svg_of(plot)


def _button(label: str, action: Callable[[], None]) -> pn.widgets.Button:
    """Not Material's, six of which would delay the first sight of the charts."""
    return pn.widgets.Button(
        label=label, on_click=lambda _: action(), margin=0, stylesheets=[_QUIET_BUTTON]
    )
