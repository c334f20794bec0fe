"""Runs: from a benchmark's table down to one run on its graph."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from panel.viewable import Viewable

from explorer.assets import ASSETS
from explorer.drawing.board.component import Gesture, Position
from explorer.drawing.board.scene import Action, ActionBar, Pane, Scene
from explorer.server import warm_up
from explorer.server.hosted_store import snapshot
from explorer.server.hosting import HOSTING
from explorer.server.pools import Job
from explorer.shell import widgets
from explorer.shell.view import View
from explorer.tab.run_menus import run_title
from explorer.views.replay import respond_in_replay
from explorer.views.runs.details import RunDetails, mismatch
from explorer.views.runs.filters import RunFilters
from explorer.views.runs.overview import Overview, Selection, overview_of
from explorer.views.runs.overview_panel import OverviewPanel
from explorer.views.solve import has_generations, outcome_note
from ffp2core import Result
from ffp2core.bench.analysis import Format, ranking_method, render
from ffp2core.bench.store import Runs
from ffp2core.text import counted

_EXAMPLE = ASSETS / "example-runs.sqlite"
_EMPTY = (
    "No runs yet.\n\nOpen a store made by “ffp2 bench”, or run files, with Open above. "
    "Runs that you make under Solve appear here too."
)
_DOWNLOADS: dict[str, tuple[str, Format, str]] = {
    "By solver, CSV": ("solvers", "csv", ".csv"),
    "By solver, LaTeX": ("solvers", "latex", ".tex"),
    "By instance, CSV": ("instances", "csv", ".csv"),
    "By instance, LaTeX": ("instances", "latex", ".tex"),
    "By size, CSV": ("sizes", "csv", ".csv"),
    "By size, LaTeX": ("sizes", "latex", ".tex"),
}


class RunsView(View):
    chooses_instance = False

    def build(self) -> None:
        self._sources: tuple[Any, ...] = (None, ())
        """The store and this tab's runs, as last seen."""
        self._merged: Runs | None = None
        self._selection: Selection | None = None
        self._overview: Overview | None = None
        self._drilled: Result | None = None
        self._warning: str | None = None
        self._filters = RunFilters(self.redraw)
        self._panel = OverviewPanel(self.tab, self._open_run)
        self._details = RunDetails(self.tab, self._drill)
        self._facts = widgets.Text(faint=False)
        marked = {"border-left": "3px solid var(--mui-palette-warning-main)", "padding-left": "8px"}
        self._notes = widgets.Text(faint=False, styles=marked, margin=(6, 6, 10, 6))
        self._reload = widgets.button("Refresh", lambda: self._load(self.state.store.refreshed))
        self._example = widgets.button("Example", self._load_example)
        download = widgets.menu_button(
            "Download", self._save, [{"label": name} for name in _DOWNLOADS]
        )
        buttons = widgets.row(self._reload, self._example, download)
        self._of_overview = widgets.column(buttons, self._filters)
        self._of_run = widgets.column(self._details)
        if HOSTING.store and self.state.store is None:
            self._load(partial(snapshot, HOSTING.store))

    def __panel__(self) -> Viewable:
        return widgets.column(
            widgets.heading("Runs"), self._facts, self._notes, self._of_overview, self._of_run
        )

    @cached_property
    def _empty(self) -> Viewable:
        text = widgets.Text(
            _EMPTY, faint=False, styles={"font-size": "16px", "text-align": "center"}
        )
        example = widgets.button(
            "Open the example store", self._load_example, True, margin=(20, 90)
        )
        return widgets.column(text, example, max_width=420, styles={"margin": "auto"})

    @property
    def _has_runs(self) -> bool:
        store = self.state.store
        return bool(self.state.runs) or (store is not None and len(store.frame) > 0)

    def refresh(self) -> None:
        state, store = self.state, self.state.store
        if (store, state.runs) != self._sources:
            self._sources = (store, state.runs)
            self._merged = self._selection = self._drilled = None
        if self._drilled and self._drilled.plan is not state.run.plan:
            self._drilled = None
        self._of_overview.visible = not self._drilled and (self._has_runs or store is not None)
        self._of_run.visible = self._drilled is not None
        self._reload.visible = store is not None and store.refreshable
        self._example.visible = store is None
        counts = {store.name: len(store.frame)} if store else {}
        counts |= {"This tab": len(state.runs)} if state.runs else {}
        facts = [f"{name}: {counted(count, 'run')}" for name, count in counts.items()]
        self._facts.say("\n".join(facts) or "None is open.")
        self._notes.say("\n".join(store.notes if store else []))
        self._notes.visible = bool(self._notes.object)
        if self._drilled:
            self._details.display(self._drilled)
        elif self._has_runs:
            self._analyse()
            if self._overview:
                self._panel.display(self._overview, state.look)

    def scene(self) -> Scene | None:
        if self._drilled is None:
            return None
        back = Action("back", "Back to the table", primary=True)
        actions = [back, Action("compare", "Compare"), Action("replay", "Ask why")]
        if has_generations(self._drilled.history):
            actions.append(Action("generations", "Watch its generations"))
        bar = ActionBar(self._warning or "", actions)
        timeline = self.state.timeline
        title = run_title(self._drilled) + outcome_note(timeline)
        return Scene([Pane(timeline, title)], side=False, bar=bar)

    def main(self) -> Viewable | None:
        if self._drilled:
            return self._details.charts if self._drilled.history else None
        loading = "store" in self.tab.tasks
        return self._panel.__panel__() if self._has_runs or loading else self._empty

    def respond(self, gesture: Gesture) -> None:
        if gesture.name == "back":
            self._drilled = None
            self.redraw()
        elif gesture.name == "compare":
            self.state.view = "compare"
        elif gesture.name == "generations":
            self.state.view = "solve"
        elif gesture.name == "replay" or gesture.kind == "reorder":
            self.state.view = "replay"
            respond_in_replay(self.state, gesture)

    def _load(self, read: Callable[[], Runs]) -> None:
        def done(store: Runs) -> None:
            self.state.store = store

        failed = self.tab.browser.complaining(self.redraw)
        self.tab.tasks.start("store", "Reading the store", lambda _: read(), done, failed=failed)

    def _load_example(self) -> None:
        self._load(lambda: Runs.from_bytes("The example store", _EXAMPLE.read_bytes()))

    def _analyse(self) -> None:
        (store, own), merged, selection = self._sources, self._merged, self._filters.selection

        def work(_: Job) -> Overview:
            runs = merged or ((store or Runs()).with_results(own) if own else store)
            return overview_of(runs, selection)

        def done(overview: Overview) -> None:
            self._overview, self._merged = overview, overview.runs
            self._filters.display(overview)
            self._selection = self._filters.selection._replace(text=selection.text)
            self.redraw()

        if selection != self._selection:
            self._selection = selection
            self.tab.tasks.start("store overview", "Analysing the runs", work, done)

    def _save(self, item: dict[str, str]) -> None:
        if self._overview:
            name, form, suffix = _DOWNLOADS[item["label"]]
            table = getattr(self._overview, name).drop(columns="best_run", errors="ignore")
            about = [f"{ranking_method()}.", *self._overview.ranking.notes] * (name == "solvers")
            self.tab.download(
                f"runs-{name}", suffix, lambda _: render(table, form, " ".join(about))
            )

    def _open_run(self, run: int) -> None:
        if self._overview:
            self._drill(partial(self._overview.runs.result, run))

    def _drill(self, load: Callable[[], Result]) -> None:
        def check(_: Job) -> tuple[Result, Position, str | None]:
            run = load()
            warm_up.wait_to_play(run.instance.kind)
            return run, Position.at_end(run.timeline), mismatch(run)

        def open_checked(checked: tuple[Result, Position, str | None]) -> None:
            run, end, warning = checked

            def show() -> None:
                self._drilled, self._warning = run, warning
                self.tab.browser.complain(warning)
                self.redraw()

            self.tab.open_run(run, then=show, position=end)

        self.tab.tasks.start("open", "Opening the run", check, open_checked)
