"""Edit's sidebar. The paper's game has one page, and a quiet way to a second."""

from collections.abc import Callable
from functools import cached_property

import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.tab import Tab
from explorer.views.edit.edge_form import EdgeForm
from explorer.views.edit.instance_form import InstanceForm
from explorer.views.edit.times_form import TimesForm
from ffp2core import Instance, compiling, play
from ffp2core.compiling import parts

_NODES, _TIMES = "Nodes", "Edges and times"


class Sidebar(Part):
    def __init__(
        self, tab: Tab, change: Callable[[Instance], None], redraw: Callable[[], None]
    ) -> None:
        self._change = change
        self._redraw = redraw
        self.shows_times = False
        super().__init__(tab)

    def build(self) -> None:
        pages = pmui.RadioButtonGroup(
            options=[_NODES, _TIMES],
            value=_NODES,
            variant="outlined",
            visible=False,
            **widgets.FIELD,
        )
        self._pages = widgets.Control(pages, lambda page: self.turn(page == _TIMES))
        self._form = InstanceForm(self.tab, self._change)
        self._way_in = widgets.button(
            "Directions and times", self._open_times, variant="text", end_icon="chevron_right"
        )
        note = widgets.Text("Your changes stay with this tab. To keep them, use Export.")
        self._nodes_page = widgets.column(self._form, note, self._way_in)
        self._times_page = widgets.column(visible=False)

    def __panel__(self) -> Viewable:
        return widgets.column(self._pages, self._nodes_page, self._times_page)

    @cached_property
    def edge(self) -> EdgeForm:
        return EdgeForm(self.tab, self._change, self._redraw)

    @cached_property
    def _times(self) -> TimesForm:
        return TimesForm(self.tab, self._change)

    @cached_property
    def _way_back(self) -> pmui.Button:
        return widgets.button("Back to the paper's game", self._make_classic, variant="text")

    @property
    def offers_edges(self) -> bool:
        return self.shows_times or not self.state.instance.is_classic

    def turn(self, to_times: bool) -> None:
        self.shows_times = to_times
        self._redraw()

    def refresh(self) -> None:
        self._pages.show(_TIMES if self.shows_times else _NODES, visible=self.offers_edges)
        self._way_in.visible = not self.offers_edges
        self._nodes_page.visible = not self.shows_times
        self._times_page.visible = self.shows_times
        if not self.shows_times:
            self._form.refresh()
            return
        self._times.refresh()
        self.edge.refresh()
        self._way_back.disabled = self.state.instance.is_classic
        if not self._times_page.objects:
            self._times_page.objects = [self.edge, self._times, self._way_back]

    def _open_times(self) -> None:
        """The first change on that page must not compile on the thread that all tabs share."""
        self.tab.tasks.start(
            "times",
            "Preparing directions and times",
            lambda _: compiling.finish(parts.TIMED),
            lambda _: self.turn(True),
        )

    def _make_classic(self) -> None:
        self.shows_times = False
        with self.tab.browser.reporting():
            self._change(play.as_classic(self.state.instance))
