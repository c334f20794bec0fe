"""The Runs view's main page: the ranking, then the charts, then every instance."""

from collections.abc import Callable

import panel as pn
from panel.viewable import Viewable, Viewer

from explorer.assets import ASSETS
from explorer.drawing.graph_style import Look
from explorer.shell import page_style, widgets
from explorer.tab.tab import Tab
from explorer.views.runs.charts.gallery import Gallery
from explorer.views.runs.charts.plots import plots_of
from explorer.views.runs.instance_table import InstanceTable
from explorer.views.runs.overview import Overview
from explorer.views.runs.standings import legend_html, standings_html

_STYLESHEET = (ASSETS / "charts" / "standings.css").read_text(encoding="utf-8")
_SCROLLING = page_style.FILLING | {"overflow": "hidden auto", "scrollbar-width": "thin"}


class OverviewPanel(Viewer):
    """`on_run` gets the id of the run behind a clicked row or dot."""

    def __init__(self, tab: Tab, on_run: Callable[[int], None]) -> None:
        super().__init__()
        self._overview: Overview | None = None
        self._look: Look | None = None
        self._standings, self._legend = _html((14, 16, 4, 16)), _html((2, 16, 6, 16))
        self._gallery = Gallery(tab, on_run, self._make_room)
        self._table = InstanceTable(on_run)
        parts = (self._standings, self._gallery, self._legend, self._table)
        self._column = pn.Column(*parts, scroll="y-auto", styles=_SCROLLING, **widgets.FILL)

    def __panel__(self) -> Viewable:
        return self._column

    def display(self, overview: Overview, look: Look) -> None:
        if overview is not self._overview:
            self._table.display(overview)
        if overview is not self._overview or look != self._look:
            self._standings.object = standings_html(overview, look)
            self._gallery.display(plots_of(overview), look)
            self._legend.object = legend_html(overview, look)
        self._overview, self._look = overview, look

    def _make_room(self) -> None:
        self._standings.visible = self._table.__panel__().visible = not self._gallery.enlarged
        if self._overview and self._look:
            self._gallery.display(plots_of(self._overview), self._look)


def _html(margin: tuple[int, ...]) -> pn.pane.HTML:
    return pn.pane.HTML(
        sizing_mode="stretch_width", margin=margin, disable_math=True, stylesheets=[_STYLESHEET]
    )
