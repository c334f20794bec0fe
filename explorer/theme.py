"""The page's colours and measures."""

from typing import Any

from explorer.assets import ASSETS
from explorer.look import look_for

FILLING = {"min-height": "0", "overflow": "hidden"}
"""Styles for a box that takes the room that is left, and never more."""
_HEADER_HEIGHT = "48px !important"


def _material(dark: bool) -> dict[str, Any]:
    look = look_for(dark=dark)
    # Material's own colour for these is almost black in the dark theme too.
    faint_icons = {
        "styleOverrides": {"root": {"& .MuiIconButton-root": {"color": look.faint_text}}}
    }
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
            "MuiInputAdornment": faint_icons,
            "MuiListItemButton": faint_icons,
            "MuiSelect": {"styleOverrides": {"select": {"paddingBlock": "7.5px !important"}}},
        },
        "shape": {"borderRadius": 8},
        "typography": {"fontSize": 13, "button": {"textTransform": "none", "fontSize": "14px"}},
    }


PAGE: dict[str, Any] = {
    "title": "FFP2 Explorer",
    "favicon": ASSETS / "page" / "icon.svg",
    "site_url": "",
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
