"""Faults of Panel 1.9 in what it sends to the browser, and the way round each."""

from typing import Any

from bokeh.document import Document
from panel.io import document as panel_document
from panel.io.resources import LOCAL_DIST
from panel.io.state import state

from explorer.assets import ASSETS, plain_script


def mend() -> None:
    """Make each task send what is queued. A closed tab has no queue, so its tasks still end.

    While the socket is busy, Panel queues a change, sets a flag and starts a task to send the
    queue. An earlier task that ends just then clears the flag. The new task takes that for a closed
    tab and gives up, so the change waits for the next one, or for ever if it was the last.
    """
    internals: dict[str, Any] = vars(panel_document)
    if not {"_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK"} <= internals.keys():
        return
    send = internals["_dispatch_msgs"]

    async def send_all(document: Document) -> None:
        if internals["_WRITE_MSGS"].get(document):
            internals["_WRITE_BLOCK"][document] = True
        await send(document)

    internals["_dispatch_msgs"] = send_all


def keep_styles_local() -> None:
    """Panel points a session at its CDN until it has written that session's page.

    It writes none for a session that is made anew because its websocket came late.
    """
    if state.curdoc is not None:
        state.curdoc.template_variables["dist_url"] = LOCAL_DIST


def page_template() -> str:
    """Material's, with the script that mends how its widgets send their values.

    That must run before the first widget is made, which no component's script does.
    """
    script = plain_script(ASSETS / "page" / "widget_state.js")
    return (
        '{% extends "base.html" %}{% block postamble %}{{ super() }}'
        "{% raw %}<script>(() => {\n" + script + "})();</script>{% endraw %}{% endblock %}"
    )
