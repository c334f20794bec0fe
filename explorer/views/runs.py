"""Runs: from a benchmark's table down to one run on its graph."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.viewable import Viewable

from explorer import widgets
from explorer.assets import ASSETS
from explorer.board.component import Gesture, Position
from explorer.board.scene import Action, ActionBar, Pane, Scene
from explorer.choices import own_choices, stored_choices
from explorer.hosting import HOSTING, PAGE_LIMITS
from explorer.jobs import Job
from explorer.naming import run_title
from explorer.overview import Overview, overview_of
from explorer.panels.overview import OverviewPanel
from explorer.panels.progress import ProgressPanel, beside_board
from explorer.panels.run_filters import RunFilters
from explorer.replaying import respond_in_replay
from explorer.tab import Tab
from explorer.views.base import View
from ffp2core.bench.runs import Runs
from ffp2core.bench.tables import render
from ffp2core.result import Result
from ffp2core.text import counted, loss_text

_EMPTY = (
    "No runs yet.\n\nOpen a store made by “ffp2 bench”, or run files, with Open above. "
    "Runs that you make under Solve appear here too."
)
_DOWNLOADS = {
    "By instance, CSV": ("instances", "csv", ".csv"),
    "By instance, LaTeX": ("instances", "latex", ".tex"),
    "By size, CSV": ("sizes", "csv", ".csv"),
    "By size, LaTeX": ("sizes", "latex", ".tex"),
}


class RunsView(View):
    chooses_instance = False

    def __init__(self, tab: Tab, redraw: Callable[[], None]) -> None:
        super().__init__(tab, redraw)
        self._asked: tuple[Any, ...] = (None,)
        self._overview: Overview | None = None
        self._drawn: object = None
        self._drilled: Result | None = None
        self._drilled_in: object = None
        self._charted: object = None
        self._filters, self._panel = RunFilters(redraw), OverviewPanel(self._open_run)
        self._progress = ProgressPanel()
        self._facts = widgets.Text(faint=False)
        self._reload = widgets.button("Refresh", lambda: self._load(self.state.store.refreshed))
        self._download = pmui.MenuButton(
            label="Download",
            items=[{"label": name} for name in _DOWNLOADS],
            variant="outlined",
            on_click=self._save,
            **widgets.FIELD | {"margin": (4, 6)},
        )
        self._siblings = widgets.select("Run", {}, self._switch_run)
        self._details = widgets.Text(faint=False)
        self._of_overview = widgets.column(widgets.row(self._reload, self._download), self._filters)
        self._of_run = widgets.column(
            widgets.heading("Runs on this instance"), self._siblings, self._details
        )
        example = partial(Runs.open, ASSETS / "example-runs.sqlite", name="The example store")
        self._empty = pn.Column(
            widgets.Text(_EMPTY, faint=False, styles={"font-size": "16px", "text-align": "center"}),
            widgets.button(
                "Open the example store",
                lambda: self._load(example),
                True,
                size="large",
                margin=(20, 70),
            ),
            width=420,
            styles={"margin": "auto"},
        )
        self._beside = beside_board(self._progress)
        self.main = pn.Row(
            self._empty, self._panel, self._beside, margin=0, styles={"display": "contents"}
        )
        if HOSTING.store and self.state.store is None:
            self._load(partial(Runs.open, HOSTING.store, PAGE_LIMITS, HOSTING.store.name))

    def __panel__(self) -> Viewable:
        return widgets.column(widgets.heading("Runs"), self._facts, self._of_overview, self._of_run)

    def refresh(self) -> None:
        state = self.state
        if self._drilled and (
            self._drilled.plan is not state.run.plan or self._drilled_in is not state.store
        ):
            self._drilled = None
        drilled, loading = self._drilled is not None, "store" in self.tab.tasks
        has_runs = bool(state.runs) or (state.store is not None and len(state.store.frame) > 0)
        self._empty.visible = not has_runs and not loading
        self._panel.__panel__().visible = has_runs and not drilled
        self._of_overview.visible = not drilled and (has_runs or state.store is not None)
        self._beside.visible = self._of_run.visible = drilled
        self._reload.visible = state.store is not None and state.store.refreshable
        stored = (
            []
            if state.store is None
            else [f"{state.store.name}: {counted(len(state.store.frame), 'run')}"]
        )
        own = [f"This tab: {counted(len(state.runs), 'run')}"] if state.runs else []
        self._facts.say("\n".join(stored + own) or "None is open.")
        if self._drilled:
            self._show_run(self._drilled)
        elif has_runs:
            self._show_overview()

    def scene(self) -> Scene | None:
        if self._drilled is None:
            return None
        timeline = self.state.timeline
        back = Action("back", "Back to the table", primary=True)
        actions = [Action("compare", "Compare"), Action("replay", "Ask why"), back]
        bar = ActionBar(_mismatch(self._drilled) or "", actions)
        return Scene([Pane(timeline, run_title(self._drilled))], side=False, bar=bar)

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == "back":
            self._drilled = None
            self.redraw()
        elif gesture.name == "compare":
            self.state.param.update(view="compare", compared=None)
        elif gesture.name == "replay" or gesture.kind == "reorder":
            self.state.view = "replay"
            respond_in_replay(self.state, gesture)

    def _load(self, read: Callable[[], Runs]) -> None:
        def failed(message: str | None) -> None:
            self.tab.browser.complain(message)
            self.redraw()

        def done(store: Runs) -> None:
            self.state.store = store

        self.tab.tasks.start("store", "Reading the store", lambda _: read(), done, failed=failed)

    def _show_overview(self) -> None:
        store, own, selection = asked = (self.state.store, self.state.runs, self._filters.selection)
        known = (
            self._overview.runs
            if self._overview
            and asked[:2] == self._asked[:2]
            and "store overview" not in self.tab.tasks
            else None
        )

        def analyse(_: Job) -> Overview:
            runs = known or (store if store and not own else (store or Runs()).with_results(own))
            return overview_of(runs, selection)

        if asked != self._asked:
            self._asked = asked
            self.tab.tasks.start(
                "store overview", "Analysing the runs", analyse, self._take_overview
            )
        if self._overview and self._drawn != (drawn := (id(self._overview), self.state.look)):
            self._drawn = drawn
            self._panel.show_charts(self._overview, self.state.look)

    def _take_overview(self, overview: Overview) -> None:
        self._overview, self._drawn = overview, None
        self._filters.show(overview)
        self._asked = (*self._asked[:2], self._filters.selection)
        self._panel.show_table(overview)
        self.redraw()

    def _save(self, item: dict[str, str]) -> None:
        if self._overview:
            name, form, suffix = _DOWNLOADS[item["label"]]
            table = getattr(self._overview, name).drop(columns="best_run", errors="ignore")
            self.tab.download(f"runs-{name}", suffix, lambda _: render(table, form))  # type: ignore[arg-type]

    def _open_run(self, run: int) -> None:
        if self._overview:
            self._drill(partial(self._overview.runs.result, run))

    def _switch_run(self, key: str) -> None:
        if key in (choices := self._choices()):
            self._drill(choices[key].load)

    def _drill(self, load: Callable[[], Result]) -> None:
        def show() -> None:
            self._drilled, self._drilled_in = run, self.state.store
            self.tab.browser.complain(_mismatch(run))
            self.redraw()

        with self.tab.browser.reporting():
            run = load()
            self.tab.open_run(run, then=show, position=Position(2 * run.timeline.num_steps))

    def _choices(self) -> dict[str, Any]:
        return own_choices(self.state.runs_here()) | stored_choices(self.state)

    def _show_run(self, run: Result) -> None:
        if self._charted == (run, self.state.look):
            return
        self._charted = (run, self.state.look)
        self._progress.expect_mixture(any(point.components for point in run.history))
        self._progress.show(run.history, self.state.look)
        titles = {"shown": run_title(run)} | {
            key: one.title for key, one in self._choices().items()
        }
        self._siblings.show("shown", options=widgets.options(titles))
        bound = [] if run.lower_bound is None else [f"Lower bound {loss_text(run.lower_bound)}"]
        effort = f"{run.seconds:.3g} s, {counted(run.evaluations, 'evaluation')}, {run.ended}"
        settings = [f"{name}: {value}" for name, value in run.settings.items()]
        self._details.say("\n".join([effort, *bound, "", *settings]))


def _mismatch(run: Result) -> str | None:
    if math.isclose(run.loss, run.timeline.loss, rel_tol=1e-9):
        return None
    return (
        f"This run claims a loss of {run.loss:.10g}, but its plan loses {run.timeline.loss:.10g}."
    )
