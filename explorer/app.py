"""The script for `panel serve explorer/app.py`."""

import logging
import os
import sys

import panel as pn

from explorer.server import delivery, warm_up
from explorer.server.hosting import HOSTING
from explorer.shell.page import Explorer

_ROUTES = "explorer.views.challenge.routes"
_REFUSAL = (
    "FFP2_PASSWORD is set, but `panel serve` cannot ask for it, so the explorer is not served. "
    "Start `ffp2-explorer` instead, or unset it and use Panel's --basic-auth."
)

delivery.keep_styles_local()
if os.getenv("FFP2_PASSWORD"):
    logging.getLogger("explorer").error(_REFUSAL)
    refusal = pn.pane.Str(_REFUSAL, styles={"font-size": "16px"}, margin=24)
    refusal.stylesheets = ["pre { white-space: pre-wrap; }"]
    refusal.servable(title="FFP2 Explorer")
else:
    HOSTING.has_routes = bool({_ROUTES, f"--plugins={_ROUTES}"} & set(sys.orig_argv))
    warm_up.start_helpers()
    Explorer().servable(title="FFP2 Explorer")
