import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import explorer
import ffp2core
from tests import ROOT
from tests.browser.driver import User, serving
from tests.browser.visit import enter, tour
from tests.literal import WORKED_ORDER, worked_example


def test_a_server_with_a_file_and_a_password_listens_on_loopback_alone(new_user, tmp_path):
    ffp2core.save(worked_example(name="From the command"), tmp_path / "ten.json")
    password = ["--password", "pyproject.toml"]
    with serving(tmp_path / "ten.json", *password, "--firefighters", 3) as server:
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
        user = new_user(server.url)
        user.page.goto(f"{server.url}?view=play&theme=dark")
        enter(user, "wrong")
        expect(user.page.get_by_role("alert")).to_contain_text("not the password")
        assert Axe().run(user.page).response["violations"] == []
        enter(user, "pyproject.toml")
        expect(user.page.locator(".board .title")).to_contain_text("command10 nodes · 12 edges · 3")
        assert "view=play&theme=dark" in user.page.url
        user.page.close()


@contextmanager
def panel_serve(*arguments):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "panel", "serve", "explorer/app.py", *arguments]
    command += ["--address", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("running at" in line for line in process.stderr)
            yield f"http://localhost:{port}/app", process.stderr
        finally:
            process.kill()


def test_panel_serve_gives_the_same_app_even_to_a_websocket_that_comes_late(new_user):
    hasty = ["--check-unused-sessions", "50", "--unused-session-lifetime", "1"]
    with panel_serve(*hasty, "--log-level", "debug") as (url, log):
        user = new_user(url)

        def once_the_session_is_gone(route):
            assert any("Discarding session" in line for line in log)
            threading.Thread(target=log.read, daemon=True).start()
            route.continue_()

        user.page.route("**/panel.min.js*", once_the_session_is_gone)
        user.visit("example=ten-nodes-fire")
        user.type("Order", "7 9")
        user.page.wait_for_url(lambda url: "plan=7,9" in url)
        user.go("Solve")
        user.press("Start")
        expect(user.caption).to_contain_text("best loss 3, optimal")
        user.page.close()


def test_panel_serve_refuses_to_serve_without_the_password_that_is_set(new_user, monkeypatch):
    monkeypatch.setenv("FFP2_PASSWORD", "open sesame")
    with panel_serve() as (url, log):
        user = new_user(url)
        user.page.goto(url)
        expect(user.page.get_by_text("FFP2_PASSWORD is set, but")).to_be_visible()
        expect(user.graph).to_have_count(0)
        assert any("FFP2_PASSWORD is set, but" in line for line in log)
        user.page.close()


def test_a_first_visit_takes_under_two_megabytes_and_a_second_next_to_nothing(new_user, link):
    first = sum(sum(counted.values()) for _, counted in tour(new_user(link.url), link))
    _, second = next(tour(new_user(link.url), link))
    assert 1_000_000 < first < 2_000_000
    assert second["http"] < 10_000
    assert 0 < second["websocket"] < 50_000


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
