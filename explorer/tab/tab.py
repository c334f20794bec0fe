"""One browser tab: its state, and the services that its views share."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.drawing.board.component import Board
from explorer.server import warm_up
from explorer.server.pools import Job
from explorer.tab.background import Tasks
from explorer.tab.browser import Browser
from explorer.tab.opening import prepared, work_of
from explorer.tab.state import State, Work
from ffp2core import Result
from ffp2core.formats import run_text


class Tab:
    def __init__(self, beside: "Tab | None" = None) -> None:
        """One `beside` another shares its browser and board, as Learn's does."""
        self.beside = beside
        self.state = State()
        self.browser: Browser = beside.browser if beside else Browser()
        self.board: Board = (
            beside.board if beside else Board(sizing_mode="stretch_both", margin=0, page_keys=True)
        )
        self.tasks: Tasks = Tasks(self.browser, beside.tasks if beside else None)
        self._wanted_chances: dict[str, float] = {}

    def open_origin(
        self,
        origin: Mapping[str, str],
        then: Callable[[], object] = bool,
        failed: Callable[[str | None], None] | None = None,
        **changes: Any,
    ) -> None:
        """Open an example, a lesson or a generated instance; until then the screen stays."""

        def work(job: Job) -> Work:
            return work_of(origin, job.cancelled)

        def show(opened: Work) -> None:
            self.state.open(opened, **changes)
            then()

        self.tasks.start("open", "Making the instance", work, show, failed=failed)

    def open_run(self, run: Result, then: Callable[[], object], **changes: Any) -> None:
        """Show a run, on the drawing that is already there if the instance is the same."""
        state = self.state

        def lay_out(job: Job) -> Work:
            return replace(prepared(run, None, should_stop=job.cancelled), borrowed=True)

        def show(work: Work) -> None:
            state.open(work, **changes)
            then()

        if run.instance.fingerprint == state.instance.fingerprint:
            self.tasks.drop("open")
            state.take(run, selected=None, **changes)
            then()
        else:
            self.tasks.start("open", "Laying out the graph", lay_out, show)

    def set_chance(self, name: str, value: float, then: Callable[[], object]) -> None:
        """As `State.set_chance`, once the kernels are ready. `then` follows, whatever happens."""
        earlier = self._wanted_chances if "chance" in self.tasks else {}
        wanted = self._wanted_chances = earlier | {name: value}

        def get_ready(job: Job) -> None:
            warm_up.wait_to_play("random", job.cancelled)

        def change(_: None = None) -> None:
            with self.browser.reporting():
                for each in wanted.items():
                    self.state.set_chance(*each)
            then()

        if warm_up.can_play("random"):
            self.tasks.drop("chance")
            change()
        else:
            label, failed = "Preparing games of chance", self.browser.complaining(then)
            self.tasks.start("chance", label, get_ready, change, failed=failed)

    def download(self, stem: str, suffix: str, make: Callable[[Job], str | bytes]) -> None:
        """Make a file in the background, and hand it to the browser."""
        name = (re.sub(r"[^\w.-]+", "-", stem).strip("-.")[:80] or "ffp2") + suffix
        hand_over = partial(self.browser.download, name)
        self.tasks.start(f"download{suffix}", f"Making {name}", make, hand_over)

    def download_run(self, run: Result) -> None:
        self.download(run.instance.name, "-run.json", lambda _: run_text(run))
