"""The page's colours and measures."""

import base64
from pathlib import Path
from typing import Any

import panel_material_ui as pmui

from explorer.assets import ASSETS
from explorer.drawing.graph_style import FONTS, look_for
from explorer.server import delivery

FILLING = {"min-width": "0", "min-height": "0", "overflow": "hidden"}
"""Styles for a box that takes the room that is left, and never more."""
BESIDE_BOARD, _FRAME, _WINDOW = (
    (ASSETS / "page" / f"{name}.css").read_text(encoding="utf-8")
    for name in ("beside", "frame", "window")
)
TOUCH = "@media (pointer: coarse)"
_SMALL = "@media (max-width: 1100px)"
_FINGER = 44
# Larger to the finger than to the eye.
_HELP_SIGN = {
    "boxSizing": "content-box",
    "padding": "14px",
    "margin": "-14px -14px -14px -8px !important",
    "pointerEvents": "auto",
}


def _lettering() -> str:
    """Roboto's Latin letters, in the page itself.

    Material's own rules name no ranges, so a browser loads nine subsets one after another, and
    lays the page out after each, before it finds them.
    """
    rules = []
    for weight in (400, 700):
        for file in (Path(pmui.__file__).parent / "dist").glob(f"roboto-latin-{weight}-*.woff2"):
            source = f"data:font/woff2;base64,{base64.b64encode(file.read_bytes()).decode()}"
            face = f"font-family: Lettering; font-weight: {weight}; src: url({source})"
            rules.append(f"@font-face {{ {face} }}")
    return "\n".join(rules)


def _by_touch(style: dict[str, Any]) -> dict[str, Any]:
    return {"styleOverrides": {"root": {TOUCH: style}}}


def _material(dark: bool) -> dict[str, Any]:
    look = look_for(dark=dark)
    # Material's own colour for these is almost black in the dark theme too.
    faint_icons = {
        "styleOverrides": {"root": {"& .MuiIconButton-root": {"color": look.faint_text}}}
    }
    focus_ring = {"outline": "2px solid currentColor", "outlineOffset": "-4px"}
    # A menu that still grows, or a dialog that still fades, loses a quick click.
    at_once = {"defaultProps": {"transitionDuration": 0}}
    tall = {TOUCH: {"minHeight": _FINGER}}
    return {
        "palette": {
            "primary": {"main": look.series[0]},
            "background": {"default": look.background, "paper": look.background},
            "action": {"active": look.faint_text},
            "text": {"primary": look.text, "secondary": look.faint_text},
        },
        "components": {
            "MuiButton": {"styleOverrides": {"root": tall, "sizeSmall": {"fontSize": "13.5px"}}},
            "MuiToggleButton": {
                "styleOverrides": {"root": {"fontSize": "13.5px !important"} | tall}
            },
            # iOS zooms in on a field with smaller letters.
            "MuiInputBase": _by_touch({"minHeight": _FINGER, "fontSize": "16px"}),
            "MuiFormLabel": _by_touch({"&&": {"overflow": "visible"}, "& svg": _HELP_SIGN}),
            "MuiMenuItem": _by_touch({"minHeight": f"{_FINGER}px !important"}),
            "MuiFormControlLabel": _by_touch({"minHeight": _FINGER}),
            "MuiButtonBase": {"styleOverrides": {"root": {"&.Mui-focusVisible": focus_ring}}},
            "MuiDialog": at_once,
            "MuiMenu": at_once,
            "MuiInputAdornment": faint_icons,
            "MuiListItemButton": faint_icons,
            "MuiSelect": {"styleOverrides": {"select": {"paddingBlock": "7.5px !important"}}},
        },
        "shape": {"borderRadius": 8},
        "typography": {
            "fontFamily": FONTS,
            "fontSize": 13,
            "button": {"textTransform": "none", "fontSize": "14px"},
        },
    }


PAGE: dict[str, Any] = {
    "title": "FFP2 Explorer",
    "favicon": ASSETS / "page" / "icon.svg",
    "site_url": "",
    "template": delivery.page_template(),
    "raw_css": [_lettering(), _WINDOW],
    "sidebar_width": 280,
    "sidebar_variant": "permanent",
    "sidebar_resizable": False,
    "busy_indicator": None,
    "theme_config": {"light": _material(False), "dark": _material(True)},
    "stylesheets": [_FRAME],
}
_ACCENT = look_for(dark=True).fire
MENU: dict[str, Any] = {
    "variant": "standard",
    "sizing_mode": "stretch_width",
    "margin": 0,
    "css_classes": ["tabs"],
    "styles": {"min-width": "0"},
    "sx": {
        "& .MuiTab-root": {"minWidth": 76, "fontSize": "15px", "color": "#b9c2d4"},
        "& .MuiTab-root.Mui-selected": {"color": "#fff"},
        "& .MuiTabs-indicator": {"height": 3, "backgroundColor": _ACCENT},
        "@media (max-width: 1300px)": {"& .MuiTab-root": {"minWidth": 60, "paddingInline": "8px"}},
        _SMALL: {
            "minHeight": _FINGER,
            "& .MuiTab-root": {
                "flex": "1 0 auto",
                "minWidth": _FINGER,
                "maxWidth": 96,
                "minHeight": _FINGER,
                "padding": "0 2px",
                "fontSize": "14px",
            },
        },
    },
}
HEADER_BUTTON: dict[str, Any] = {
    "variant": "text",
    "sizing_mode": None,
    "icon_size": "19px",
    "align": "center",
    "margin": 0,
    "sx": {
        "color": "#fff",
        "height": 48,
        "padding": "0 13px",
        "border": 0,
        "borderRadius": 0,
        # The button of the view on show is marked as a tab would be.
        "&.MuiButton-outlined": {"boxShadow": f"inset 0 -3px {_ACCENT}"},
        "@media (max-width: 1200px)": {
            "flexDirection": "column",
            "minWidth": 46,
            "height": _FINGER,
            "padding": "0 4px",
            "fontSize": "11px",
            "lineHeight": "13px",
            "& .MuiButton-startIcon": {"margin": "0 0 2px"},
        },
    },
}
