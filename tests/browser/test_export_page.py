from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect, sync_playwright

from explorer.content.examples import EXAMPLES
from explorer.drawing.graph_style import look_for
from explorer.export import export
from ffp2core import Result
from ffp2core.game import DEFENDED
from tests.browser.driver import NoBrowser, launch
from tests.explorer.export.reading import node_points, probes

NAME = "</script><b>$$x$$"
COLOURS_AT = """points => {
    const canvas = document.querySelector("canvas"), scale = canvas.width / scene.width;
    const pixel = ([x, y]) => canvas.getContext("2d").getImageData(x * scale, y * scale, 1, 1).data;
    return points.map(point => [...pixel(point).slice(0, 3)]);
}"""


def replay(path, town, timed_paths):
    look = look_for()
    points = node_points(town)
    with sync_playwright() as playwright:
        page, faults = launch(playwright).new_page(), []
        page.on("pageerror", faults.append)
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on(
            "request", lambda sent: not sent.url.startswith("file:") and faults.append(sent.url)
        )
        page.goto(path.as_uri())
        slider = page.get_by_role("slider")

        def expect_step(step):
            expect(slider).to_have_value(str(step))
            places, codes = probes(points, town.timeline.codes(step))
            painted = ["#" + bytes(rgb).hex() for rgb in page.evaluate(COLOURS_AT, places.tolist())]
            assert painted == [look.fills[code] for code in codes]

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
        for key, path in timed_paths.items():
            page.goto(path.as_uri())
            replay_in_time(page, EXAMPLES[key].load())
        assert not faults


def replay_in_time(page, game):
    """The arrows go from one arrival of firefighters to the next."""
    timeline = game.timeline
    points = node_points(game)
    slider = page.get_by_role("slider", name="Time")
    defended = list(bytes.fromhex(look_for().fills[DEFENDED][1:]))
    for key, step in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1)):
        page.keyboard.press(key)
        expect(slider).to_have_value(f"{timeline.step_times[step]:g}")
        painted = page.evaluate(COLOURS_AT, points.tolist())
        assert [pixel == defended for pixel in painted] == list(timeline.defended_at <= step)
    slider.fill(str(round(0.97 * timeline.end_time)))
    page.keyboard.press("Space")
    end = f"{timeline.end_time:g}"
    expect(slider).to_have_attribute("aria-valuetext", f"Time {end} of {end}")


@pytest.mark.browser
def test_the_page_replays_with_slider_buttons_and_keys_and_no_network(tmp_path):
    stored = EXAMPLES["town"].load()
    town = Result(stored.instance.replace(name=NAME), stored.plan, stored.loss)
    export(town, tmp_path / "town.html")
    timed_paths = {key: tmp_path / f"{key}.html" for key in ("landscape", "net3")}
    for key, path in timed_paths.items():
        export(EXAMPLES[key].load(), path)
    # Playwright starts once in a thread, and other tests may hold the main one's.
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(replay, tmp_path / "town.html", town, timed_paths).result()
        except NoBrowser as missing:
            pytest.skip(str(missing))
