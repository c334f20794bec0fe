"""The header's switches that fold the sidebar and the charts away, without asking the server."""

from typing import ClassVar

import param

from explorer.assets import ASSETS, bundled
from explorer.drawing.script import Script


class Folds(Script):
    topic = param.String(doc="A new one starts at the sidebar's top, and with its own folds.")
    needs_sidebar = param.Boolean(doc="Whether it begins open in a small window too.")
    sidebar_name = param.String()
    charts_name = param.String()
    has_charts = param.Boolean()

    _esm = bundled(ASSETS / "page" / "folds.js")
    _stylesheets: ClassVar = [(ASSETS / "page" / "folds.css").read_text(encoding="utf-8")]

    def follow(self, view: str, lesson: str) -> None:
        self.param.update(
            topic=lesson if view == "learn" else view,
            needs_sidebar=view == "learn",
            sidebar_name="Lesson" if view == "learn" else "Options",
            charts_name="Class" if view == "challenge" else "Charts",
        )
