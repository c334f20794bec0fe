import base64
import socket

import pytest

import ffp2core
from explorer.cli import main
from explorer.server.hosting import HOSTING
from explorer.server.pools import Job
from explorer.server.solver_runs import solve_in
from explorer.shell.dialogs import upload
from ffp2core.limits import Limits
from tests.literal import worked_example


@pytest.mark.parametrize(
    ("claimed", "sent", "accepted"), [(8, 8, True), (11, 0, False), (1, 11, False)]
)
def test_the_upload_limit_holds_whatever_the_browser_claims(claimed, sent, accepted, monkeypatch):
    monkeypatch.setattr(upload, "PAGE_LIMITS", Limits(file_bytes=10))
    received, refusals = [], []
    chooser = upload.Upload(received.append, refusals.append)
    chooser._handle_msg({"type": "begin", "names": ["a.txt"], "bytes": claimed})
    for _ in range(sent):
        chooser._handle_msg({"type": "chunk", "index": 0, "base64": base64.b64encode(b"x")})
    chooser._handle_msg({"type": "end"})
    assert (received, len(refusals)) == (([{"a.txt": b"x" * 8}], 0) if accepted else ([], 1))


def test_no_solver_runs_past_the_servers_time_cap(monkeypatch):
    monkeypatch.setattr(HOSTING, "time_cap", 0.05)
    result = solve_in(Job(bool), worked_example(), "eda", 10**6, {"generations": 10**9})
    assert result.ended == "time limit"


def test_the_command_refuses_a_bad_file_or_a_taken_port(tmp_path, capsys):
    (tmp_path / "runs.sqlite").write_text("hello")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for arguments, message in (
            ([tmp_path / "absent.json"], "absent.json"),
            ([tmp_path / "runs.sqlite"], "store"),
            (["--port", taken.getsockname()[1]], "choose another --port"),
        ):
            assert main(list(map(str, arguments))) == 2
            assert message in capsys.readouterr().err


def test_the_export_command_draws_a_step_of_a_run(tmp_path, capsys):
    run, picture = str(tmp_path / "run.json"), tmp_path / "step.svg"
    ffp2core.save_run(ffp2core.Result(worked_example(), [8, 6, 1, 4], 352), run)
    assert main(["export", run, str(picture), "--step", "2", "--palette", "paper"]) == 0
    assert "348" in picture.read_text()
    assert "#00ffff" in picture.read_text()
    assert main(["export", run, str(tmp_path / "film.mp4")]) == 2
    assert ".gif" in capsys.readouterr().err
