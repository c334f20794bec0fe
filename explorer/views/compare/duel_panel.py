"""Two plans on many outcomes: how often each wins, and by how much on average."""

import time
from collections.abc import Callable
from functools import partial

import panel as pn
from panel.viewable import Viewable

from explorer.drawing.board.wording import percent
from explorer.drawing.graph_style import Look
from explorer.server import warm_up
from explorer.server.pools import Job
from explorer.shell import widgets
from explorer.shell.view import Part
from explorer.tab.run_menus import BY_HAND
from explorer.tab.tab import Tab
from ffp2core import Result
from ffp2core.play import Duel, duel
from ffp2core.text import counted, loss_text

_SECONDS = 1.5
_BY_HAND_NOTE = " A game by hand keeps its moves here, though you would have played otherwise."


class DuelPanel(Part):
    """Shown only under chance."""

    def __init__(self, tab: Tab, show_outcome: Callable[[int], None]) -> None:
        self._show_outcome = show_outcome
        super().__init__(tab)

    def build(self) -> None:
        self._pair: tuple[Result, Result] | None = None
        self._duel: Duel | None = None
        self._heading = widgets.heading("")
        self._shares = pn.pane.HTML(sizing_mode="stretch_width", margin=(2, 6), disable_math=True)
        self._verdict = widgets.Text(faint=False)
        self._examples = [
            widgets.button(
                f"Where {name} wins", partial(self._show_win, side), variant="text", margin=(0, 6)
            )
            for side, name in enumerate("AB")
        ]
        self._box = widgets.column(visible=False)

    def __panel__(self) -> Viewable:
        return self._box

    def refresh(self, wanted: bool = True) -> None:
        pair = self.state.compared
        self._box.visible = wanted and self.state.instance.is_random
        if not self._box.visible or pair is None:
            self._pair = None
            self.tab.tasks.drop("duel")
            return
        if not self._box.objects:
            parts = [self._heading, self._shares, self._verdict, widgets.row(*self._examples)]
            self._box.objects = [*parts, widgets.heading("This outcome")]
        if self._pair != pair:
            self._pair, self._duel = pair, None
            failed = self.tab.browser.complaining(self.refresh)
            work = partial(_measure, pair)
            self.tab.tasks.start("duel", "Playing both plans", work, self._take, failed=failed)
        found = self._duel
        shares = found.shares if found else (0.0, 0.0, 0.0)
        self._heading.say(counted(len(found.differences), "outcome") if found else "Many outcomes")
        self._shares.object = _shares_html(shares, self.state.look)
        for button, share in zip(self._examples, shares[::2], strict=True):
            button.disabled = not share
        if found is None:
            self._verdict.say("Measuring…" if "duel" in self.tab.tasks else "Not measured.")
        else:
            by_hand = any(run.solver == BY_HAND and run.plan for run in pair)
            self._verdict.say(_verdict(found) + _BY_HAND_NOTE * by_hand)

    def _take(self, found: Duel) -> None:
        self._duel = found
        self.refresh()

    def _show_win(self, side: int) -> None:
        seed = self._duel and self._duel.won_by(side, self.state.seed)
        if isinstance(seed, int):
            self._show_outcome(seed)


def _measure(pair: tuple[Result, Result], job: Job) -> Duel | None:
    warm_up.wait_to_play("random", job.cancelled)
    if job.cancelled():
        return None
    deadline = time.monotonic() + _SECONDS
    a, b = (run.timeline for run in pair)
    return duel(a, b, lambda: job.cancelled() or time.monotonic() > deadline)


def _verdict(found: Duel) -> str:
    if not found.differences.any():
        return "They lose the same in each of these outcomes."
    gap = loss_text(abs(found.mean), found.error)
    if found.winner is None:
        return f"Too close to call: on average they differ by {gap}."
    return f"{'AB'[found.winner]} is better: on average it loses {gap} less."


def _shares_html(shares: tuple[float, float, float], look: Look) -> str:
    """One bar in three parts, in the colours that the map of differences gives A and B."""
    colours = (look.series[0], look.edge, look.accent)
    parts = "".join(
        f'<i style="flex: {share} 0 2px; background: {colour}"></i>'
        for share, colour in zip(shares, colours, strict=True)
        if share
    )
    labels = "".join(
        f"<span>{name} <b>{percent(share) if any(shares) else '…'}</b></span>"
        for name, share in zip(("A wins", "Ties", "B wins"), shares, strict=True)
    )
    return (
        '<div style="display: flex; gap: 2px; height: 10px; border-radius: 5px; overflow: hidden">'
        f"{parts}</div>"
        '<div style="display: flex; justify-content: space-between; margin-top: 4px; '
        f'font-size: 13px">{labels}</div>'
    )
