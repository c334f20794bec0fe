"""Surviving a reload: the address says what it can, and the browser's tab keeps the rest."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from explorer.content.examples import DEFAULT_EXAMPLE
from explorer.server.hosting import HOSTING, PAGE_LIMITS
from explorer.server.pools import Job
from explorer.tab.address import query_of, read_game, read_view, short_plan_text
from explorer.tab.chances import CHANCE_SETTINGS
from explorer.tab.opening import ORIGIN_KEYS, opens_at_once, prepared, run_of, work_of
from explorer.tab.state import Work
from explorer.tab.tab import Tab
from ffp2core import InputError, Instance, Result, simulate
from ffp2core.formats import instance_text, open_bytes, parse_plan
from ffp2core.result import result_of

# Browsers keep about 5 MB for a tab.
_LARGEST_KEPT = 60_000
_GONE = (
    "The instance of this address is not here. An uploaded or edited one stays with its browser "
    "tab, and a very large one is not kept at all. Open its file or run file again."
)


class Reloading:
    def __init__(self, tab: Tab) -> None:
        self.tab = tab
        self._run: Result | None = None
        self._plan: str | None = None
        self._kept: Instance | None = None

    def record(self) -> None:
        state, browser = self.tab.state, self.tab.browser
        if state.opening:
            return
        if self._run is not state.run:
            self._run = state.run
            self._plan = None if state.origin is None else short_plan_text(state.run)
            if self._plan is None and state.run is state.first_run:
                self._plan = ""
            self._keep()
        browser.address = query_of(state, self._plan)

    def _keep(self) -> None:
        state, browser = self.tab.state, self.tab.browser
        instance = state.instance
        fits = instance.num_nodes + instance.num_edges <= _LARGEST_KEPT
        if self._plan is not None or not fits:
            self._kept = None
            unkept = self._plan is None or state.shelved is not None
            browser.param.update(kept_instance="", kept_plan="", unkept=unkept)
            return
        text = browser.kept_instance if self._kept is instance else instance_text(instance)
        self._kept = instance
        browser.param.update(kept_instance=text, kept_plan=json.dumps(state.run.plan), unkept=False)

    def restore(self, query: Mapping[str, str]) -> None:
        """Open what the address names. Each part that is wrong is reported and left out."""
        state, browser = self.tab.state, self.tab.browser
        start = {"file": "1"} if HOSTING.run else {"example": DEFAULT_EXAMPLE}
        origin = {name: query[name] for name in ORIGIN_KEYS if name in query}
        if origin.keys() <= CHANCE_SETTINGS.keys():
            origin = start | origin
        if HOSTING.store and not query.keys() & {*ORIGIN_KEYS, "own", "view"}:
            query = {**query, "view": "runs"}
        view, complaints = read_view(query)
        for complaint in complaints:
            browser.complain(f"In the address: {complaint}")
        state.show(work_of({"example": DEFAULT_EXAMPLE}), **view | {"layout": "auto"}, opening=True)

        def finish(work: Work) -> None:
            changes: dict[str, Any] = {"lesson": query.get("lesson", "")}
            with browser.reporting():
                if "plan" in query:
                    changes["run"] = _with_plan(work.run, query["plan"])
                if "moves" in query:
                    changes["game"] = read_game(query["moves"], work.run.instance, view["seed"])
            state.show(work, **changes)

        def give_up(message: str | None) -> None:
            browser.complain(message and f"This address cannot be opened: {message}")
            state.opening = False

        def in_background(make: Callable[[], Result], origin: Mapping[str, str] | None) -> None:
            def work(job: Job) -> Work:
                return prepared(make(), origin, view["layout"], job.cancelled)

            self.tab.tasks.start("open", "Opening the instance", work, finish, failed=give_up)

        def take_kept(instance: str, plan: str) -> None:
            if instance:
                in_background(lambda: _kept_run(instance, plan), None)
            else:
                browser.tell(_GONE, "error")
                state.opening = False

        if "own" in query:
            browser.on_kept = take_kept
            return
        try:
            if view["layout"] == "auto" and opens_at_once(origin):
                finish(work_of(origin))
            else:
                in_background(lambda: run_of(origin), origin)
        except InputError as error:
            give_up(str(error))


def _with_plan(run: Result, text: str) -> Result:
    try:
        plan = parse_plan(text, run.instance)
        return run if plan == run.plan else result_of(simulate(run.instance, plan))
    except InputError as error:
        raise InputError(f"The plan in the address is left out: {error}") from None


def _kept_run(instance: str, plan: str) -> Result:
    opened = open_bytes({"kept.json": instance.encode("utf-8", "replace")}, PAGE_LIMITS)
    return result_of(simulate(opened.instance, json.loads(plan)))
