"""The system's Firefox and WebKit, which Playwright cannot drive."""

import json
import os
import shutil
import socket
from collections.abc import Callable
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from tests.browser.driver import NoBrowser

_SIZE = (1366, 768)


class Window(NamedTuple):
    visit: Callable[[str], Any]
    run: Callable[[str], Any]
    """Runs a function's body in the page."""
    click: Callable[[int, int], Any]
    picture: Callable[[], bytes]


@contextmanager
def firefox(folder):
    program = _find("firefox-esr", "firefox", package="firefox-esr")
    from marionette_driver.marionette import Marionette

    port = _free_port()
    # Firefox calls its maker on starting. This proxy takes no connection.
    with socket.socket() as nowhere:
        nowhere.bind(("127.0.0.1", 0))
        preferences = {
            "marionette.port": port,
            "network.proxy.type": 1,
            **{f"network.proxy.{kind}": "127.0.0.1" for kind in ("http", "ssl")},
            **{f"network.proxy.{kind}_port": nowhere.getsockname()[1] for kind in ("http", "ssl")},
            "network.proxy.allow_bypass": False,
            "network.proxy.failover_direct": False,
            "network.captive-portal-service.enabled": False,
            "network.connectivity-service.enabled": False,
            "network.dns.disablePrefetch": True,
            "network.trr.mode": 5,
        }
        lines = (f"user_pref({json.dumps(each)[1:-1]});\n" for each in preferences.items())
        (folder / "user.js").write_text("".join(lines))
        with _running(program, "--headless", "--marionette", "--profile", folder, home=folder):
            client = Marionette("127.0.0.1", port)
            client.raise_for_port(120, check_process_status=False)
            client.start_session()
            client.set_window_rect(width=_SIZE[0], height=_SIZE[1])

            def click(x, y):
                mouse = client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
                mouse.pointer_move(x, y).click().perform()

            try:
                yield Window(
                    client.navigate,
                    lambda body: client.execute_script(body, sandbox=None),
                    click,
                    lambda: client.screenshot(format="binary"),
                )
            finally:
                client.delete_session()


@contextmanager
def webkit(folder):
    program = _find("WebKitWebDriver", package="webkit2gtk-driver")
    display = _find("xvfb-run", package="xvfb")
    from selenium.webdriver import ActionChains, Proxy, Remote, WebKitGTKOptions
    from selenium.webdriver.common.utils import is_connectable
    from selenium.webdriver.remote.client_config import ClientConfig

    port = _free_port()
    screen = "--server-args=-screen 0 {}x{}x24".format(*_SIZE)
    command = (display, "--auto-servernum", screen, program, f"--port={port}")
    with _running(*command, home=folder) as process:
        while not is_connectable(port, "127.0.0.1"):
            with suppress(psutil.TimeoutExpired):
                raise AssertionError(f"WebKit's driver ended with {process.wait(0.1)}")
        url = f"http://127.0.0.1:{port}"
        direct = ClientConfig(url, proxy=Proxy({"proxyType": "DIRECT"}))
        with Remote(url, options=WebKitGTKOptions(), client_config=direct) as driver:
            driver.set_window_size(*_SIZE)

            def click(x, y):
                actions = ActionChains(driver, duration=0).w3c_actions
                actions.pointer_action.move_to_location(x, y).click()
                actions.perform()

            yield Window(driver.get, driver.execute_script, click, driver.get_screenshot_as_png)


def _find(*names, package):
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    raise NoBrowser(f"no {names[0]}: install your system's {package} package")


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def _running(*command, home: Path):
    with (home / "log").open("w") as log:
        environment = os.environ | {"HOME": str(home)}
        process = psutil.Popen(list(map(str, command)), stdout=log, stderr=log, env=environment)
    try:
        yield process
    finally:
        family = [*process.children(recursive=True), process]
        for one in family:
            with suppress(psutil.NoSuchProcess):
                one.terminate()
        for one in psutil.wait_procs(family, 3)[1]:
            with suppress(psutil.NoSuchProcess):
                one.kill()
