"""One run of a benchmark: its facts, its recorded progress, and its neighbours on the instance."""

import math
from collections.abc import Callable

from panel.io import hold
from panel.viewable import Viewable

from explorer.drawing.graph_style import Look
from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.run_menus import Choice, own_choices, setting_texts, stored_choices
from explorer.tab.tab import Tab
from explorer.views.runs.wording import duration_text
from explorer.views.solve import ProgressPanel, has_generations
from ffp2core import Result
from ffp2core.bench.store import IMPORTED
from ffp2core.formats import checked_run
from ffp2core.text import counted, loss_text


class RunDetails(Part):
    """Renders as a part of the sidebar; `charts` stands beside the board."""

    def __init__(self, tab: Tab, switch: Callable[[Callable[[], Result]], None]) -> None:
        super().__init__(tab)
        self._shown: tuple[Result, Look] | None = None
        self._choices: dict[str, Choice] = {}
        self._progress = ProgressPanel(self._draw)
        self._menu = widgets.select("Run", {}, lambda key: switch(self._choices[key].load))
        self._facts = widgets.Text(faint=False)
        self.charts = self._progress.__panel__()

    def __panel__(self) -> Viewable:
        return widgets.column(widgets.heading("Runs on this instance"), self._menu, self._facts)

    def display(self, run: Result) -> None:
        state = self.state
        if self._shown == (run, state.look):
            return
        self._shown = (run, state.look)
        lacking = self._progress.expect_model(has_generations(run.history))
        self._draw()
        if lacking:
            # A turn later, so that the graph does not wait for this chart.
            self.tab.tasks.later("store charts", 0, self._add_model)
        self._choices = own_choices([run, *state.runs_here()]) | stored_choices(state)
        titles = {key: choice.title for key, choice in self._choices.items()}
        self._menu.show(next(iter(titles)), options=widgets.options(titles))
        self._facts.say(run_facts(run))

    def _add_model(self) -> None:
        with hold():
            self._progress.make_model()
            self._draw()

    def _draw(self) -> None:
        assert self._shown is not None
        run, look = self._shown
        self._progress.offer_axes([run.history])
        self._progress.loss.show_run(run.history, look, {})
        self._progress.show_model(run.history, None, look)


def run_facts(run: Result) -> str:
    effort = ["No time recorded" if math.isnan(run.seconds) else duration_text(run.seconds)]
    if run.evaluations:
        effort.append(counted(run.evaluations, "evaluation"))
    lines = [", ".join([*effort, IMPORTED if run.origin == IMPORTED else run.ended])]
    if run.lower_bound is not None:
        lines.append(f"Lower bound {loss_text(run.lower_bound)}")
    if run.error is not None:
        lines.append(f"Expected loss measured on {counted(run.outcomes, 'fresh outcome')}")
    if settings := setting_texts(run.solver, run.settings):
        lines += ["", *sorted(settings)]
    return "\n".join(lines)


def mismatch(run: Result) -> str | None:
    """The warning for a run whose plan does not lose what it claims."""
    if run.instance.is_random:
        checked = checked_run(run, lambda _: None)
        if checked.loss == run.loss:
            return None
        claimed, found = (loss_text(one.loss, one.error) for one in (run, checked))
        return f"This run claims an expected loss of {claimed}, but its plan loses {found}."
    if math.isclose(run.loss, run.timeline.loss, rel_tol=1e-9):
        return None
    return (
        f"This run claims a loss of {run.loss:.10g}, but its plan loses {run.timeline.loss:.10g}."
    )
