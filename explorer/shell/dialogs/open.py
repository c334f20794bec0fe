"""Opening uploads: graphs, run files, run stores and plans."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from panel.io import hold

from explorer.content.user_files import (
    advice_on,
    open_with_interval,
    reading_text,
    run_or_greedy,
    unused,
)
from explorer.drawing.board.component import Position
from explorer.server import warm_up
from explorer.server.hosting import PAGE_LIMITS
from explorer.server.pools import Job
from explorer.shell import widgets
from explorer.shell.dialogs.base import Dialog
from explorer.shell.dialogs.read_form import ReadForm
from explorer.shell.dialogs.upload import Upload
from explorer.tab.address import read_view
from explorer.tab.opening import prepared
from explorer.tab.state import Work
from explorer.tab.tab import Tab
from ffp2core import InputError, Result, simulate
from ffp2core.files import is_database
from ffp2core.formats import Opened, open_bytes, read_plan
from ffp2core.result import result_of

_WHAT = (
    "An instance, a run file, a run store, or a graph in any common format: edge lists, CSV and "
    "Excel tables, GraphML, GML, GEXF, Pajek and more. Choose two files to add a node table, or "
    "several run files at once. Up to 100 MB and 100,000 nodes."
)


class Graph(NamedTuple):
    opened: Opened
    work: Work
    view: dict[str, Any]
    advice: str | None


class OpenDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Open")
        self._files: Mapping[str, bytes] = {}
        self._form = ReadForm()
        self._last = widgets.Text(faint=False, margin=(14, 6, 4, 6))
        again = widgets.button("Read it again", self._read)
        self._again = widgets.column(self._last, self._form, again, visible=False)
        files = Upload(
            self._receive,
            self.complain,
            label="Choose files",
            detail="or drop them here",
            multiple=True,
        )
        plan = Upload(
            self._read_plan, self.complain, label="Choose a plan", detail="for the instance on show"
        )
        self.fill([widgets.Text(_WHAT), widgets.row(files, plan, margin=(6, 0))], [self._again])

    def _receive(self, files: dict[str, bytes]) -> None:
        self.complain(None)
        self._again.visible, self._files = False, {}
        if any(is_database(data) or name.endswith(".sqlite") for name, data in files.items()):
            self.tab.tasks.start(
                "open",
                "Opening the store",
                lambda _: _store(files),
                self._show_store,
                failed=self.complain,
            )
        else:
            self._form.reset()
            self._files = files
            self._read()

    def _read(self) -> None:
        files = self._files
        options = self._form.options()

        def read(job: Job) -> Graph | list[Opened]:
            if len(files) > 1 and (runs := _run_files(files)):
                return runs
            opened = open_with_interval(files, PAGE_LIMITS, options)
            view = read_view(opened.run.view)[0] if opened.run else {}
            layout = view.pop("layout", "auto")
            warm_up.wait_to_solve("greedy", opened.instance.kind, job.cancelled)
            work = prepared(run_or_greedy(opened), None, layout, job.cancelled)
            work = replace(work, reading=reading_text(opened), offer=unused(opened))
            return Graph(opened, work, view, advice_on(opened, work.run))

        def failed(message: str | None) -> None:
            self.complain(message)
            self._offer_options("If the file is sound, say how to read it:")

        self.complain(None)
        label = f"Reading {', '.join(files)[:80]}"
        self.tab.tasks.start("open", label, read, self._show, failed=failed)

    @hold()
    def _show(self, found: Graph | list[Opened]) -> None:
        self.close()
        state, browser = self.state, self.tab.browser
        for opened in [found.opened] if isinstance(found, Graph) else found:
            for note in opened.notes:
                browser.warn(note)
            if opened.run:
                state.keep(opened.run)
        if not isinstance(found, Graph):
            state.view = "runs"
            return
        view = found.view.get("view", state.view)
        if not len(found.opened.instance.game.sources):
            view = "edit"
        state.open(
            found.work, **found.view | {"view": "replay" if view in ("runs", "learn") else view}
        )
        self._form.offer(found.opened)
        self._offer_options(f"To read {', '.join(self._files)} another way:")
        if found.advice:
            browser.tell(found.advice)
        taken = ("fire_loss", "flood_loss", *found.opened.reading.loss_columns)
        if others := [name for name in found.opened.attributes if name not in taken]:
            browser.tell(f"Under Open you can take the losses from {', '.join(others[:5])}.")

    def _offer_options(self, text: str) -> None:
        self._last.say(text)
        self._again.visible = True

    def _read_plan(self, files: dict[str, bytes]) -> None:
        instance = self.state.instance
        notes: list[str] = []

        def read(_: Job) -> Result:
            name, data = next(iter(files.items()))
            plan = read_plan(name, data, instance, PAGE_LIMITS, notes.append)
            return result_of(simulate(instance, plan))

        @hold()
        def show(run: Result) -> None:
            self.close()
            for note in notes:
                self.tab.browser.warn(note)
            self.state.keep(run)
            self.state.take(run, view="replay", position=Position())

        self.complain(None)
        self._again.visible = False
        self.tab.tasks.start("plan", "Reading the plan", read, show, failed=self.complain)

    def _show_store(self, store: Any) -> None:
        self.close()
        self.state.param.update(store=store, view="runs")


def _store(files: Mapping[str, bytes]) -> Any:
    from ffp2core.bench.store import Runs

    if len(files) > 1:
        raise InputError("Open a run store on its own.")
    return Runs.from_bytes(*next(iter(files.items())), PAGE_LIMITS)


def _run_files(files: Mapping[str, bytes]) -> list[Opened]:
    """Several files that each hold a run; nothing if they are meant as one graph."""
    if not all(b"ffp2-run" in data[:1000] or name.endswith(".vis") for name, data in files.items()):
        return []
    return [open_bytes({name: data}, PAGE_LIMITS) for name, data in files.items()]
