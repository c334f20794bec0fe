"""The script for `panel serve explorer/app.py`."""

from explorer.server import warm_up
from explorer.shell.page import Explorer

warm_up.start_helpers()
Explorer().servable(title="FFP2 Explorer")
