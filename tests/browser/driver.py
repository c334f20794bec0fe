"""A real server and a real Chromium, for the browser tests and the page's benchmarks."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse

from playwright.sync_api import Error, expect

from tests import ROOT

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"
_PATIENCE = int(os.environ.get("FFP2_PATIENCE", "90")) * 1000
_SLOWDOWN = float(os.environ.get("FFP2_SLOWDOWN", "1"))
expect.set_options(timeout=_PATIENCE)


class NoBrowser(Exception):
    pass


def launch(playwright):
    """The Chromium named by FFP2_CHROMIUM or found on the path, or else Playwright's own."""
    names = [os.environ.get("FFP2_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    try:
        return playwright.chromium.launch(
            executable_path=path, args=[*_QUIET, _OFFLINE, "--disable-gpu"]
        )
    except Error as error:
        raise NoBrowser(
            "no browser: install your system's chromium package, or run "
            f"`{sys.executable} -m playwright install chromium` ({error.message.splitlines()[0]})"
        ) from None


class Server:
    def __init__(self, process, url, log):
        self.process, self.url, self._log, self._read = process, url, log, 0

    def news(self):
        """What the server has written to standard error since the last call."""
        text = self._log.read_text(errors="replace")
        news, self._read = text[self._read :], len(text)
        return news


@contextmanager
def serving(*arguments, command=(sys.executable, "-m", "explorer"), cwd=ROOT, port=0):
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w") as log:
        process = subprocess.Popen(
            [*command, *map(str, arguments), "--port", str(port), "--no-show"],
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
            cwd=cwd,
        )
        try:
            url = re.search(r"http://\S+", process.stdout.readline())
            assert url, Path(log.name).read_text()
            yield Server(process, url[0], Path(log.name))
        finally:
            process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


class User:
    """Someone at one tab. `faults` collects console errors and requests that leave the machine."""

    def __init__(self, context, url):
        self.page, self.url, self.faults = context.new_page(), url, []
        page = self.page
        page.set_default_timeout(_PATIENCE)
        if _SLOWDOWN > 1:
            context.new_cdp_session(page).send(
                "Emulation.setCPUThrottlingRate", {"rate": _SLOWDOWN}
            )
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("pageerror", lambda error: self.faults.append(f"{error}\n{error.stack}"))
        page.on("request", self._inspect)
        page.on("dialog", lambda dialog: dialog.accept())
        self.graph = page.locator("canvas.graph").first
        self.loss = page.locator(".score .loss")
        self.position = page.locator(".transport .position")
        self.card = page.locator(".side .card")
        self.prompt = page.locator(".actionbar .prompt")
        self.title = page.locator(".board h2")
        self.caption = page.locator(".pane .caption").first
        self.alerts = page.locator(".messages")

    def _inspect(self, request):
        address = urlparse(request.url)
        if address.scheme in ("http", "https") and address.hostname not in (
            "127.0.0.1",
            "localhost",
        ):
            self.faults.append(f"a request left the machine: {request.url}")

    def visit(self, query=""):
        self.page.goto(f"{self.url}?{query}")
        return self.wait()

    def reload(self):
        self.page.reload()
        return self.wait()

    def wait(self):
        self.page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        expect(self.page.locator("#loader")).to_be_hidden()
        return self

    def go(self, view):
        self.page.get_by_role("tab", name=view, exact=True).click()
        self.page.wait_for_url(
            lambda url: f"view={view.lower()}" in url or (view == "Replay" and "view=" not in url)
        )

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).filter(visible=True)

    def press(self, name):
        self.button(name).click()

    def field(self, label):
        found = self.page.get_by_label(re.compile(f"^{re.escape(label)}"))
        return found.and_(self.page.locator("input, textarea")).filter(visible=True)

    def type(self, label, text):
        self.field(label).fill(str(text))
        self.field(label).blur()

    def menu(self, label):
        box = self.page.locator(
            ".MuiFormControl-root",
            has=self.page.locator("label", has_text=re.compile(f"^{re.escape(label)}")),
        )
        return box.filter(visible=True).get_by_role("combobox")

    def choose(self, label, option):
        self.menu(label).click()
        self.page.get_by_role("listbox").locator("li", has_text=option).first.click()
        expect(self.page.get_by_role("listbox")).to_be_hidden()

    def point(self, node):
        """Where a node is on the page, once the graph is at rest with nothing over it."""
        self.graph.hover(trial=True)
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        box = self.graph.bounding_box()
        x, y = self.graph.evaluate("(canvas, id) => canvas.pointOf(id)", str(node))
        return box["x"] + x, box["y"] + y

    def click(self, *nodes):
        for node in nodes:
            self.page.mouse.click(*self.point(node))

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()

    def expect_counts(self, *counts):
        """The legend's numbers for U, B, F, BF and D."""
        expect(self.page.locator(".legend [data-state]")).to_have_text(list(map(str, counts)))

    def upload(self, files):
        """`files` maps names to text or bytes."""
        self.press("Open")
        self.choose_files(files)

    def choose_files(self, files, chooser="Choose files"):
        """In the dialog that is already open."""
        payloads = [
            {
                "name": name,
                "mimeType": "text/plain",
                "buffer": data.encode() if isinstance(data, str) else data,
            }
            for name, data in files.items()
        ]
        self.page.get_by_label(chooser, exact=True).set_input_files(payloads)

    def download(self, locator):
        with self.page.expect_download() as downloading:
            locator.click()
        return Path(downloading.value.path()).read_bytes()

    def export(self, kind):
        self.press("Export")
        data = self.download(self.page.get_by_role("dialog").get_by_text(kind, exact=True))
        expect(self.page.get_by_role("dialog")).to_be_hidden()
        return data

    def wait_for_lines(self, *names):
        """Wait until the charts hold lines of these names."""
        script = """(names) => {
            const models = [...Bokeh.documents[0].all_models];
            const sources = models.filter((model) => model.type === "ColumnDataSource");
            const drawn = sources.flatMap((source) => [...source.get_column("name") ?? []]);
            return names.every((name) => drawn.includes(name));
        }"""
        self.page.wait_for_function(script, arg=list(names), polling=100)

    def click_dot(self):
        """Click the last dot of the first chart that has some."""
        script = """() => {
            for (const view of Bokeh.index.query((one) => one.model.glyph?.type === "Scatter")) {
                const { sx, sy } = view.glyph;
                const box = view.plot_view.el.getBoundingClientRect();
                if (sx?.length && box.width) return [box.left + sx.at(-1), box.top + sy.at(-1)];
            }
        }"""
        self.page.mouse.click(*self.page.wait_for_function(script, polling=100).json_value())

    def dot(self, name):
        """Where the dot with this name is on the page."""
        script = """(name) => {
            for (const view of Bokeh.index.query((one) => one.model.glyph?.type === "Scatter")) {
                const dot = [...view.model.data_source.get_column("name")].lastIndexOf(name);
                const box = view.plot_view.el.getBoundingClientRect();
                const [x, y] = [view.glyph.sx?.[dot], view.glyph.sy?.[dot]];
                if (x && box.width) return [box.left + x, box.top + y];
            }
        }"""
        return self.page.wait_for_function(script, arg=name, polling=100).json_value()
