"""The map with its controls, and the line that explains it."""

import html
from collections.abc import Callable

import panel as pn
import panel_material_ui as pmui

from explorer.shell import widgets
from explorer.views.solve.eda.playhead import SPEEDS
from explorer.views.solve.eda.population_map import PopulationMap
from explorer.views.solve.eda.wording import STAGES

_STAGE_STYLE = """
p { margin: 0; font-size: 13px; line-height: 1.35; }
.stages { display: flex; align-items: center; gap: 2px; margin-bottom: 3px; white-space: nowrap; }
.stages b { flex: 1; overflow: hidden; text-overflow: ellipsis; }
.stages span { padding: 1px 8px; border-radius: 10px; color: var(--mui-palette-text-secondary); }
.stages .now { background: var(--mui-palette-primary-main); font-weight: 700;
  color: var(--mui-palette-background-default); }
"""
_SPEED_MENU = {"width": 112, "align": "center", "margin": (0, 6, 12, 6)}


class Deck:
    """`act` gets "step", "seek", "speed", "hover" or "tap", and a value."""

    def __init__(self, act: Callable[[str, object], None], speed: str) -> None:
        self.map = PopulationMap(lambda name: act("hover", name), lambda name: act("tap", name))
        self._step = widgets.button(
            "Step",
            lambda: act("step", None),
            icon="skip_next",
            sizing_mode=None,
            width=84,
            height=28,
            margin=(2, 6, 8, 6),
        )
        slider = pmui.IntSlider(
            label="Generation",
            start=0,
            end=1,
            show_value=False,
            tooltips=False,
            size="small",
            min_width=60,
            sizing_mode="stretch_width",
            align="center",
            margin=(0, 10, 6, 10),
            stylesheets=[widgets.LABEL_ONLY_READ_OUT],
        )
        self._slider = widgets.Control(slider, lambda index: act("seek", index))
        speeds = widgets.quiet_select(
            "Speed", SPEEDS, lambda key: act("speed", key), value=speed, **_SPEED_MENU
        )
        self._line = pn.pane.HTML(
            sizing_mode="stretch_width",
            min_height=60,
            margin=(0, 6),
            disable_math=True,
            css_classes=["stage-line"],
            stylesheets=[_STAGE_STYLE],
        )
        controls = widgets.row(self._step, self._slider, speeds, styles={"flex-wrap": "wrap"})
        self.parts = (self.map.pane, self._line, controls)

    def show_position(self, index: int, count: int, can_step: bool) -> None:
        self._slider.show(index, end=max(count - 1, 1), disabled=count < 2)
        self._step.disabled = not can_step

    def resend_position(self) -> None:
        """A move of the playhead may have crossed the user's own on its way to the browser."""
        slider = self._slider.widget
        index = slider.value
        self._slider.show(abs(index - 1))
        self._slider.show(index)

    def say(self, title: str, stage: int | None, text: str) -> None:
        marks = "".join(
            f'<span class="{"now" * (each == stage)}">{name}</span>'
            for each, name in enumerate(STAGES)
        )
        heading = f'<p class="stages"><b>{html.escape(title)}</b>{marks}</p>'
        self._line.object = f"{heading}<p>{html.escape(text)}</p>"
