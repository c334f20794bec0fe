"""Taking the game away: pictures, a page, and data."""

from dataclasses import replace
from typing import Any

import panel_material_ui as pmui

from explorer.drawing.board.risk_map import RISKS
from explorer.export import export_bytes
from explorer.server.pools import Job
from explorer.shell.dialogs.base import Dialog
from explorer.tab.address import view_of
from explorer.tab.state import State
from explorer.tab.tab import Tab
from ffp2core import Result
from ffp2core.formats import instance_text, vis_text
from ffp2core.times import time_text

_KINDS = {
    "gif": ("Animation (GIF)", "The whole game, for slides", "gif_box"),
    "png": ("This {} (PNG)", "A picture with its legend", "image"),
    "svg": ("This {} (SVG)", "The same, sharp at any size", "polyline"),
    "html": ("Web page (HTML)", "Replays with a slider, with no server or network", "language"),
    "csv": ("Timeline (CSV)", "What happened when", "table_chart"),
    "risk.png": ("Risk map (PNG)", "How often each node is lost under this plan", "image"),
    "risk.svg": ("Risk map (SVG)", "The same, sharp at any size", "polyline"),
    "risk.csv": ("Risks (CSV)", "A row for each node", "table_chart"),
    "run": ("Run file (JSON)", "Instance, plan and view, to open here again", "save"),
    "instance": ("Instance (JSON)", "The graph with its losses and sources", "hub"),
    "vis": ("Replay (.vis)", "For the firefighter-visualizer; fire only", "movie"),
}


def saved_run(state: State) -> Result:
    return replace(state.run, view=view_of(state))


class ExportDialog(Dialog):
    def __init__(self, tab: Tab) -> None:
        super().__init__(tab, "Export")
        style = {"highlight": False, "sizing_mode": "stretch_width", "margin": 0}
        self._menu = pmui.MenuList(items=self._items(), on_click=self._export, **style)
        self.fill([self._menu])

    def open(self) -> None:
        self._menu.param.update(items=self._items(), dense=self.state.instance.is_random)
        super().open()

    def _items(self) -> list[dict[str, str]]:
        instance = self.state.instance
        moment = "moment" if instance.is_timed else "step"
        return [
            {"label": label.format(moment), "secondary": detail, "icon": icon, "kind": kind}
            for kind, (label, detail, icon) in _KINDS.items()
            if (kind != "vis" or instance.is_classic) and ("risk" not in kind or instance.is_random)
        ]

    def _export(self, item: dict[str, Any]) -> None:
        state, kind, name = self.state, item["kind"], self.state.instance.name
        run, look, drawing = saved_run(state), state.look, state.drawing
        time = state.position.time_in(state.timeline)
        shown: dict[str, Any] = {"time": time}
        if kind.startswith("risk."):
            kind = kind.removeprefix("risk.")
            shown = {"risk": RISKS[0] if state.risk == "off" else state.risk}

        drawn = run
        if state.odds and state.odds.plan is state.run.timeline:
            # The very figure that the page shows.
            drawn = replace(run, loss=state.odds.risk.loss, error=state.odds.risk.error)

        def draw(job: Job) -> bytes:
            return export_bytes(
                kind, drawn, look=look, coordinates=drawing, should_stop=job.cancelled, **shown
            )

        self.close()
        if kind == "run":
            self.tab.download_run(run)
        elif kind == "instance":
            self.tab.download(name, ".json", lambda _: instance_text(run.instance))
        elif kind == "vis":
            self.tab.download(name, ".vis", lambda _: vis_text(run))
        elif "risk" in shown:
            self.tab.download(f"{name[:60]}-risk", f".{kind}", draw)
        else:
            if run.instance.is_random:
                name = f"{name[:40]}-outcome-{state.seed}"
            moment = f"{'time' if run.instance.is_timed else 'step'}-{time_text(time)}"
            stem = f"{name[:60]}-{moment}" if kind in ("png", "svg") else name
            self.tab.download(stem, f".{kind}", draw)
