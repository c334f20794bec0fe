"""A fault of Panel 1.9 in how it sends changes to the browser, and the way round it.

While the socket is busy, Panel queues a change, sets a flag and starts a task to send the queue.
An earlier task that ends just then clears the flag. The new task takes that for a closed tab and
gives up, so the change waits for the next one. If it was the last, the page never shows it.
"""

from typing import Any

from bokeh.document import Document
from panel.io import document as panel_document


def mend() -> None:
    """Make each task send what is queued. A closed tab has no queue, so its tasks still end."""
    internals: dict[str, Any] = vars(panel_document)
    if not {"_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK"} <= internals.keys():
        return
    send = internals["_dispatch_msgs"]

    async def send_all(document: Document) -> None:
        if internals["_WRITE_MSGS"].get(document):
            internals["_WRITE_BLOCK"][document] = True
        await send(document)

    internals["_dispatch_msgs"] = send_all
