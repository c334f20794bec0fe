"""Measuring the plan on show over ever more outcomes, for as long as a view shows them."""

from explorer.drawing.odds import Odds, measured
from explorer.server import warm_up
from explorer.server.pools import RISKS, Job
from explorer.tab.tab import Tab
from ffp2core import Timeline

_SLOT = "odds"
_LARGEST_MEASURED_AT_ONCE = 2000


class OddsWatch:
    """Each round is a task of its own, so tabs take turns, and its result asks for a redraw."""

    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        self._asked: tuple[Timeline, Odds | None] | None = None
        self._failed: Timeline | None = None

    def follow(self) -> None:
        """Start the next round, if there is one. A small game gets its first at once."""
        state, tasks = self._tab.state, self._tab.tasks
        plan, instance = state.run.timeline, state.instance
        before = state.odds if state.odds and state.odds.plan is plan else None
        if self._asked != (plan, before):
            tasks.drop(_SLOT)
        if _SLOT in tasks or self._failed is plan or (before and not before.next_outcomes):
            return
        self._asked = (plan, before)
        is_small = instance.num_nodes + instance.num_edges <= _LARGEST_MEASURED_AT_ONCE
        if before is None and is_small and warm_up.can_play("random"):
            state.odds = measured(plan)
            return

        def measure(job: Job) -> Odds:
            warm_up.wait_to_play("random", job.cancelled)
            return measured(plan, before, job.cancelled)

        def show(odds: Odds) -> None:
            if state.run.timeline is plan:
                state.odds = odds

        def give_up(message: str | None) -> None:
            self._failed = plan if message else None
            self._tab.browser.complain(message)

        tasks.start(_SLOT, "", measure, show, pool=RISKS, failed=give_up)
