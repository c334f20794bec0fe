"""Opening uploads: graphs, run files, run stores and plans."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import panel_material_ui as pmui
from panel.io import hold

from explorer.content.user_files import reading_text, run_or_greedy
from explorer.drawing.board.component import Position
from explorer.server.hosting import PAGE_LIMITS
from explorer.server.pools import Job
from explorer.shell import widgets
from explorer.shell.dialogs.base import Dialog
from explorer.shell.dialogs.upload import Upload
from explorer.tab.address import read_view
from explorer.tab.opening import prepared
from explorer.tab.state import Work
from explorer.tab.tab import Tab
from ffp2core import InputError, Timeline, simulate
from ffp2core.files import is_database
from ffp2core.formats import Opened, ReadOptions, open_bytes, read_plan
from ffp2core.result import result_of
from ffp2core.settings import describe

_WHAT = (
    "An instance, a run file, a run store, or a graph in any common format: edge lists, CSV and "
    "Excel tables, GraphML, GML, GEXF, Pajek and more. Choose two files to add a node table, or "
    "several run files at once. Up to 100 MB and 100,000 nodes."
)
_LOSSES = ("fire_loss", "flood_loss")
# Material shows no label for an empty value, and to the reader a blank one is the same.
_AS_IN_THE_FILE = " "


class Graph(NamedTuple):
    opened: Opened
    work: Work
    view: dict[str, Any]


class OpenDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Open")
        self._files: Mapping[str, bytes] = {}
        self._options = {
            name: pmui.Select(label=one.label, description=one.help, **widgets.FIELD)
            if name in _LOSSES
            else widgets.setting_widget(one)
            for name, one in describe(ReadOptions).items()
        }
        self._last = widgets.Text(faint=False, margin=(14, 6, 4, 6))
        fields = list(self._options.values())
        rows = [widgets.row(*fields[first : first + 3]) for first in range(0, len(fields), 3)]
        again = widgets.button("Read it again", self._read)
        self._again = widgets.column(self._last, *rows, again, visible=False)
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
            # One file's options must not silently apply to the next.
            for name, option in describe(ReadOptions).items():
                if name not in _LOSSES:
                    self._options[name].value = option.default
            self._files = files
            self._offer_attributes(())
            self._read()

    def _read(self) -> None:
        files = self._files
        options = {name: field.value for name, field in self._options.items()}

        def read(job: Job) -> Graph | list[Opened]:
            if len(files) > 1 and (runs := _run_files(files)):
                return runs
            opened = open_bytes(files, PAGE_LIMITS, **options)
            view = read_view(opened.run.view)[0] if opened.run else {}
            layout = view.pop("layout", "auto")
            work = prepared(run_or_greedy(opened), None, layout, job.cancelled)
            return Graph(opened, replace(work, reading=reading_text(opened)), view)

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
        self._offer_attributes(found.opened.attributes)
        self._offer_options(f"To read {', '.join(self._files)} another way:")
        taken = (*_LOSSES, *found.opened.reading.loss_columns)
        if others := [name for name in found.opened.attributes if name not in taken]:
            browser.tell(f"Under Open you can take the losses from {', '.join(others[:5])}.")

    def _offer_options(self, text: str) -> None:
        self._last.say(text)
        self._again.visible = True

    def _offer_attributes(self, attributes: tuple[str, ...]) -> None:
        titles = {_AS_IN_THE_FILE: "Default"} | {name: name for name in attributes}
        for field in (self._options[name] for name in _LOSSES):
            value = field.value if field.value in titles else _AS_IN_THE_FILE
            field.param.update(options=widgets.options(titles), value=value)

    def _read_plan(self, files: dict[str, bytes]) -> None:
        instance = self.state.instance
        notes: list[str] = []

        def read(_: Job) -> Timeline:
            name, data = next(iter(files.items()))
            return simulate(instance, read_plan(name, data, instance, PAGE_LIMITS, notes.append))

        @hold()
        def show(timeline: Timeline) -> None:
            self.close()
            for note in notes:
                self.tab.browser.warn(note)
            run = result_of(timeline)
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
