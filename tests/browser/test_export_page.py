from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect, sync_playwright

from explorer.content.examples import EXAMPLES
from explorer.drawing.graph_style import look_for
from explorer.export import export
from ffp2core import Result
from tests.browser.driver import NoBrowser, launch
from tests.explorer.export.reading import node_points

NAME = "</script><b>$$x$$"
COLOURS_AT = """points => {
    const canvas = document.querySelector("canvas"), scale = canvas.width / scene.width;
    const pixel = ([x, y]) => canvas.getContext("2d").getImageData(x * scale, y * scale, 1, 1).data;
    return points.map(point => [...pixel(point).slice(0, 3)]);
}"""


def replay(path, town):
    look = look_for()
    points = node_points(town).tolist()
    with sync_playwright() as playwright:
        page, faults = launch(playwright).new_page(), []
        page.on("pageerror", faults.append)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("request", lambda sent: sent.url != path.as_uri() and faults.append(sent.url))
        page.goto(path.as_uri())
        slider = page.get_by_role("slider")

        def expect_step(step):
            expect(slider).to_have_value(str(step))
            painted = ["#" + bytes(pixel).hex() for pixel in page.evaluate(COLOURS_AT, points)]
            assert painted == [look.fills[code] for code in town.timeline.codes(step)]

        assert page.title() == NAME
        expect_step(0)
        slider.fill("4")
        expect_step(4)
        page.keyboard.press("ArrowRight")
        expect_step(5)
        page.get_by_title("Back").click()
        expect_step(4)
        page.keyboard.press("End")
        page.keyboard.press("ArrowLeft")
        page.keyboard.press("Space")
        expect_step(town.timeline.num_steps)
        page.get_by_title("First step").click()
        expect_step(0)
        assert not faults


@pytest.mark.browser
def test_the_page_replays_with_slider_buttons_and_keys_and_no_network(tmp_path):
    stored = EXAMPLES["town"].load()
    town = Result(stored.instance.replace(name=NAME), stored.plan, stored.loss)
    export(town, tmp_path / "town.html")
    # Playwright starts once in a thread, and other tests may hold the main one's.
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(replay, tmp_path / "town.html", town).result()
        except NoBrowser as missing:
            pytest.skip(str(missing))
