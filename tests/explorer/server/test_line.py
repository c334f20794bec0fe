import asyncio
from types import SimpleNamespace

from explorer.server import line as lines
from explorer.server.line import Line, is_deserted


class Socket:
    application = None

    def __init__(self):
        self.frames = []
        self.write_frame = self.frames.append

    def close(self):
        pass


def message(name):
    header, metadata, content = (f"{name}{part}" for part in "hmc")
    return SimpleNamespace(
        header_json=header, metadata_json=metadata, content_json=content, buffers=[]
    )


def test_a_new_socket_gets_what_the_tab_has_not_heard_if_that_is_still_kept(monkeypatch):
    async def break_and_resume():
        line, second = Line(Socket()), Socket()
        line.send_message(message(1))
        line.confirm(1)
        line.wait()
        line.send_message(message(2))
        assert [count for count in range(9) if line.can_resume(count)] == [1, 2, 3, 4, 5, 6]
        line.heard = 7
        line.resume(second, 2)
        assert second.frames == ["~7", "1c", "2h", "2m", "2c"]

        monkeypatch.setattr(lines, "_MOST_UNCONFIRMED", len("3m3c"))
        line.send_message(message(3))
        assert [count for count in range(12) if line.can_resume(count)] == [7, 8, 9]

    asyncio.run(break_and_resume())


def test_a_tab_keeps_its_solvers_over_a_short_break_only():
    async def stay_away():
        line = Line(Socket())
        session = SimpleNamespace(_subscribed_connections=[SimpleNamespace(_socket=line)])
        line.wait()
        assert not is_deserted(session)
        line.broke_at -= lines.SECONDS_SOLVING_ALONE + 1
        assert is_deserted(session)
        line.resume(Socket(), 0)
        assert not is_deserted(session)

    asyncio.run(stay_away())
    assert is_deserted(SimpleNamespace(_subscribed_connections=[]))
