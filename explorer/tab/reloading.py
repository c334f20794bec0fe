"""Surviving a reload: the address says what it can, and the browser's tab keeps the rest."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from explorer.content.examples import DEFAULT_EXAMPLE
from explorer.server.hosting import HOSTING, PAGE_LIMITS
from explorer.server.pools import Job
from explorer.tab.address import (
    KEPT_MOVES,
    moves_to_keep,
    query_of,
    read_game,
    read_view,
    short_plan_text,
)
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
_MOVES_GONE = "The game of this address was too long for it, and stays with its own browser tab."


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
        browser.param.update(
            kept_moves=moves_to_keep(state.game),
            has_runs=bool(state.runs),
            address=query_of(state, self._plan),
        )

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
        plan, unkept = json.dumps(state.run.plan), state.shelved is not None
        browser.param.update(kept_instance=text, kept_plan=plan, unkept=unkept)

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
        moves = query.get("moves")

        def finish(work: Work) -> None:
            changes: dict[str, Any] = {"lesson": query.get("lesson", "")}
            with browser.reporting():
                if "plan" in query:
                    changes["run"] = _with_plan(work.run, query["plan"])
                if moves is not None:
                    changes["game"] = read_game(moves, work.run.instance, view["seed"])
            state.show(work, **changes)

        def give_up(message: str | None) -> None:
            browser.complain(message and f"This address cannot be opened: {message}")
            state.opening = False

        def in_background(make: Callable[[], Result], origin: Mapping[str, str] | None) -> None:
            def work(job: Job) -> Work:
                return prepared(make(), origin, view["layout"], job.cancelled)

            self.tab.tasks.start("open", "Opening the instance", work, finish, failed=give_up)

        def begin(instance: str = "", plan: str = "", kept_moves: str = "") -> None:
            nonlocal moves
            if moves == KEPT_MOVES:
                moves = kept_moves or None
                browser.complain(None if moves else _MOVES_GONE)
            try:
                if "own" in query and instance:
                    in_background(lambda: _kept_run(instance, plan), None)
                elif "own" in query:
                    browser.tell(_GONE, "error")
                    state.opening = False
                elif view["layout"] == "auto" and opens_at_once(origin):
                    finish(work_of(origin))
                else:
                    in_background(lambda: run_of(origin), origin)
            except InputError as error:
                give_up(str(error))

        if "own" in query or moves == KEPT_MOVES:
            browser.on_kept = begin
        else:
            begin()


def _with_plan(run: Result, text: str) -> Result:
    try:
        plan = parse_plan(text, run.instance)
        return run if plan == run.plan else result_of(simulate(run.instance, plan))
    except InputError as error:
        raise InputError(f"The plan in the address is left out: {error}") from None


def _kept_run(instance: str, plan: str) -> Result:
    opened = open_bytes({"kept.json": instance.encode("utf-8", "replace")}, PAGE_LIMITS)
    return result_of(simulate(opened.instance, json.loads(plan)))
