"""The script for `panel serve explorer/app.py`."""

from explorer.shell.page import Explorer

Explorer().servable(title="FFP2 Explorer")
