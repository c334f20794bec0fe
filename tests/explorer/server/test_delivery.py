import asyncio
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from bokeh.document import Document
from panel.io import document as panel_document

import explorer.shell.page  # noqa: F401


class Connection:
    """Each message is its list of events, and is written once `may_finish` is set."""

    def __init__(self):
        self._socket = self
        self.protocol = SimpleNamespace(create=lambda kind, events: events)
        self.written = []
        self.may_finish = asyncio.get_running_loop().create_future()

    def write(self, msg):
        self.written += msg
        return [self.may_finish]


def test_a_change_queued_as_the_last_write_ends_is_sent(monkeypatch):
    monkeypatch.setitem(panel_document.extra_socket_handlers, Connection, Connection.write)

    async def written():
        document = Document()
        connection = Connection()
        panel_document.schedule_write_events(document, [connection], ["searching"])
        await asyncio.sleep(0)
        connection.may_finish.set_result(None)
        panel_document.schedule_write_events(document, [connection], ["verdict"])
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})
        return connection.written

    with ThreadPoolExecutor(1) as thread:  # this one may have an event loop already
        assert thread.submit(asyncio.run, written()).result() == ["searching", "verdict"]
