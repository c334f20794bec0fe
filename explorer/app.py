"""The script for `panel serve explorer/app.py`."""

from explorer.page import Explorer

Explorer().servable(title="FFP2 Explorer")
