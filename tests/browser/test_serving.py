import socket
import subprocess
import sys
import time

import psutil
from playwright.sync_api import expect

import explorer
import ffp2core
from tests import ROOT
from tests.browser.driver import User, serving
from tests.literal import WORKED_ORDER, worked_example


def test_a_server_with_a_file_and_a_password_listens_on_loopback_alone(new_user, tmp_path):
    ffp2core.save(worked_example(name="From the command"), tmp_path / "ten.json")
    with serving(tmp_path / "ten.json", "--password", "open sesame", "--firefighters", 3) as server:
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
        user = new_user(server.url)
        user.page.goto(server.url)
        for password in ("wrong", "open sesame"):
            user.page.locator("[name=username]").fill("student")
            user.page.locator("[name=password]").fill(password)
            user.page.locator("[name=password]").press("Enter")
            user.page.wait_for_url(lambda url, wrong=password == "wrong": ("error" in url) == wrong)
        expect(user.page.locator(".board .title")).to_contain_text("command10 nodes · 12 edges · 3")
        user.page.close()


def test_panel_serve_gives_the_same_app(new_user):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "panel", "serve", "explorer/app.py"]
    command += ["--address", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("running at" in line for line in process.stderr)
            user = new_user(f"http://localhost:{port}/app").visit("example=ten-nodes-fire")
            user.type("Order", "7 9")
            user.page.wait_for_url(lambda url: "plan=7,9" in url)
            user.go("Solve")
            user.press("Start")
            expect(user.caption).to_contain_text("best loss 3, optimal")
            user.page.close()
        finally:
            process.kill()


def test_the_notebook_widget_steps_without_a_server_or_network(browser, tmp_path):
    # Not the `user` fixture: a page saved by Panel asks for style sheets that it can do without.
    user = User(browser.new_context(), "")
    widget = explorer.show(worked_example(), WORKED_ORDER)
    widget.save(tmp_path / "widget.html", resources="inline")
    user.page.goto((tmp_path / "widget.html").as_uri())
    user.press("Last step")
    expect(user.loss).to_have_text("352")


def test_compiling_starts_before_any_visit_and_ends_with_the_server(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with serving() as server:
        helpers = psutil.Process(server.process.pid).children()
        deadline = time.monotonic() + 120
        while not any(tmp_path.rglob("*climb*.nbc")) and time.monotonic() < deadline:
            time.sleep(0.1)
        assert any(tmp_path.rglob("*climb*.nbc"))
    assert helpers
    assert not any(helper.is_running() for helper in helpers)
