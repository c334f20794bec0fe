"""The page's colours and measures."""

import base64
from pathlib import Path
from typing import Any

import panel_material_ui as pmui

from explorer.assets import ASSETS
from explorer.drawing.graph_style import FONTS, look_for

FILLING = {"min-width": "0", "min-height": "0", "overflow": "hidden"}
"""Styles for a box that takes the room that is left, and never more."""
BESIDE_BOARD = FILLING | {
    "flex": "0 0 44%",
    "padding": "8px",
    "border-left": "1px solid var(--mui-palette-divider)",
}
_HEADER_HEIGHT = "48px !important"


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


def _material(dark: bool) -> dict[str, Any]:
    look = look_for(dark=dark)
    # Material's own colour for these is almost black in the dark theme too.
    faint_icons = {
        "styleOverrides": {"root": {"& .MuiIconButton-root": {"color": look.faint_text}}}
    }
    # A menu that still grows, or a dialog that still fades, loses a quick click.
    at_once = {"defaultProps": {"transitionDuration": 0}}
    return {
        "palette": {
            "primary": {"main": look.series[0]},
            "background": {"default": look.background, "paper": look.background},
            "action": {"active": look.faint_text},
            "text": {"primary": look.text, "secondary": look.faint_text},
        },
        "components": {
            "MuiButton": {"styleOverrides": {"sizeSmall": {"fontSize": "13.5px"}}},
            "MuiToggleButton": {"styleOverrides": {"root": {"fontSize": "13.5px !important"}}},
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
    "raw_css": [_lettering(), "#loader { background: none !important; }"],
    "sidebar_width": 280,
    "sidebar_resizable": False,
    "busy_indicator": None,
    "theme_config": {"light": _material(False), "dark": _material(True)},
    "sx": {
        "& .MuiToolbar-root": {"minHeight": _HEADER_HEIGHT},
        "& .header": {"background": "#1b2333", "color": "#fff", "boxShadow": "none"},
        "& .title": {"fontSize": "19px", "fontWeight": 700, "whiteSpace": "nowrap"},
        "& .sidebar": {"scrollbarWidth": "thin"},
    },
}
MENU: dict[str, Any] = {
    "variant": "scrollable",
    "sizing_mode": "stretch_width",
    "margin": (0, 0, 0, 20),
    "styles": {"min-width": "0"},
    "sx": {
        "& .MuiTab-root": {"minWidth": 76, "fontSize": "15px", "color": "#b9c2d4"},
        "& .MuiTab-root.Mui-selected": {"color": "#fff"},
        "& .MuiTabs-indicator": {"height": 3, "backgroundColor": look_for(dark=True).fire},
    },
}
HEADER_BUTTON: dict[str, Any] = {
    "variant": "text",
    "sizing_mode": None,
    "icon_size": "19px",
    "width": 92,
    "align": "center",
    "margin": (0, 2),
    "sx": {"color": "#fff"},
}
