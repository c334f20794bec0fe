"""One short visit each in Firefox and WebKit."""

import os
import time
from contextlib import ExitStack

import pytest

from tests.browser.driver import NoBrowser
from tests.browser.other_browsers import firefox, webkit

_PATIENCE = int(os.environ.get("FFP2_PATIENCE", "90"))
_HELPERS = """
const all = (selector, root = document) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")]
    .flatMap((one) => (one.shadowRoot ? all(selector, one.shadowRoot) : [])),
].filter((one) => one.getClientRects().length);
const text = (selector) => all(selector).map((one) => one.textContent).join(" ");
const named = (name) =>
  all("button").find((one) => name === (one.getAttribute("aria-label") ?? one.textContent.trim()));
const place = (one, inside) => {
  const box = one.getBoundingClientRect();
  const [x, y] = inside ?? [box.width / 2, box.height / 2];
  return [Math.round(box.left + x), Math.round(box.top + y)];
};
"""


@pytest.fixture(params=[firefox, webkit])
def window(request, tmp_path):
    with ExitStack() as stack:
        try:
            yield stack.enter_context(request.param(tmp_path))
        except NoBrowser as reason:
            pytest.skip(str(reason))


def test_loading_stepping_and_a_move_in_play(window, link, server, tmp_path):
    def wait_for(expression):
        """Its value, once that is true and has stopped changing."""
        deadline, last = time.monotonic() + _PATIENCE, None
        while not (value := window.run(f"{_HELPERS} return {expression};")) or value != last:
            if time.monotonic() > deadline:
                (tmp_path / "page.png").write_bytes(window.picture())
                pytest.fail(f"never true: {expression}; see {tmp_path / 'page.png'}")
            last = value
            time.sleep(0.15)
        return value

    def press(name):
        window.click(*wait_for(f"named('{name}') && place(named('{name}'))"))

    window.visit(f"{link.url}?example=ten-nodes-fire")
    wait_for("text('.board h2') === 'Ten nodes, fire' && !all('#loader').length")
    window.run("window.faults = []; onerror = (fault) => faults.push(String(fault));")
    press("Step forward")
    wait_for("location.search.includes('step=1')")

    press("Play")
    wait_for("text('.actionbar .prompt').includes('Step 1')")
    for node in ("8", "6"):
        graph = "all('canvas.graph')[0]"
        window.click(*wait_for(f"place({graph}, {graph}.pointOf('{node}'))"))
    wait_for("location.search.includes('moves=[[8,6]]')")
    link.cut()
    wait_for("text('.connection').includes('Reconnecting')")
    link.mend()
    press("Let it spread")
    wait_for("location.search.includes('moves=[[8,6],[]]')")
    wait_for("text('.legend [data-state]').startsWith('5 3 ')")
    assert window.run("return window.faults;") == []
    assert "Traceback" not in server.news()
