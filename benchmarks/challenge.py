"""A class of 60 plays a challenge at once, on loopback, while the solvers look for its rivals.

python -m benchmarks.challenge

The teacher and one student are Chromium. The other students speak the page's protocol without
drawing. Every loss in the teacher's CSV is checked against a game played here.
"""

import csv
import io
import random
import time
from concurrent.futures import Future, ThreadPoolExecutor
from statistics import median, quantiles
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.page import new_user, settled
from benchmarks.timing import print_table
from explorer.content.examples import EXAMPLES
from ffp2core import Instance
from ffp2core.game import NEVER
from ffp2core.play import HandGame
from tests.browser.driver import User, launch, serving
from tests.browser.pupil import Pupil

PLAYERS, MOST_STEPS, PLACED_IN_A_STEP = 60, 5, 3
# Each example, and the mean pause after a move, in seconds.
CASES = [("paper-200", 1.0), ("paper-200", 0.0), ("landscape", 1.0), ("airports", 1.0)]
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
# From the next tap until the frame after the one that shows the server's answer.
_TAP_TIME = """(canvas) => {
    const frame = () => new Promise(requestAnimationFrame);
    const prompt = canvas.getRootNode().querySelector(".prompt");
    const before = prompt.textContent;
    window.tapTime = new Promise((done) => addEventListener("pointerup", done, { once: true }))
        .then(async ({ timeStamp }) => {
            while (prompt.textContent === before) await frame();
            await frame();
            return performance.now() - timeStamp;
        });
}"""


class Script(NamedTuple):
    moves: list[int | str]
    loss: float


def script(instance: Instance, seed: int) -> Script:
    """Defend some of the nodes that fall soonest, for a few steps."""
    game, dice = HandGame(instance), random.Random(seed)
    moves: list[int | str] = []
    while not game.over and game.step < MOST_STEPS:
        falls = np.minimum(game.timeline.burned_at, game.timeline.flooded_at)
        soon = [int(node) for node in falls.argsort() if game.step < falls[node] < NEVER][:10]
        for node in dice.sample(soon, min(len(soon), game.left, PLACED_IN_A_STEP)):
            game = game.toggle(node)
            moves.append(node)
        game = game.spread()
        moves.append("spread")
    return Script([*moves, "finish"], game.timeline.loss)


def play(url: str, name: str, moves: list[int | str], pause: float) -> list[float]:
    pupil, times = Pupil(url), []
    pupil.load()
    pupil.ask(name=name)
    for move in moves:
        time.sleep(random.uniform(0, 2 * pause))
        start = time.perf_counter()
        pupil.press(move) if isinstance(move, str) else pupil.click(move)
        times.append(1000 * (time.perf_counter() - start))
    pupil.leave()
    return times


def lesson(browser: Browser, server_url: str, example: str, pause: float) -> list[object]:
    instance = EXAMPLES[example].load().instance
    scripts = {f"Student {seed}": script(instance, seed) for seed in range(PLAYERS - 1)}
    first_move = next(move for move in scripts["Student 0"].moves if isinstance(move, int))
    teacher = settled(new_user(browser, server_url).visit(f"example={example}"))
    teacher.press("Challenge")
    url = teacher.page.locator("a.address").get_attribute("href")
    phone = User(browser.new_context(**PHONE), url)
    phone.page.goto(url)
    phone.type("Your nickname", "Chromium")
    phone.press("Join")
    phone.graph.wait_for()
    with ThreadPoolExecutor(PLAYERS) as room:
        games = [room.submit(play, url, name, one.moves, pause) for name, one in scripts.items()]
        on_screen = tap_times(phone, instance.ids[first_move], games)
    times = [taken for game in games for taken in game.result()]
    expect(teacher.page.locator(".count")).to_contain_text(f"{PLAYERS - 1} of {PLAYERS} finished")
    table = teacher.download(teacher.button("Download CSV")).decode("utf-8-sig")
    losses = {row["name"]: row["loss"] for row in csv.DictReader(io.StringIO(table))}
    right = sum(losses.get(name) == f"{one.loss:.12g}" for name, one in scripts.items())
    for user in (teacher, phone):
        user.page.context.close()
    figures = (median(times), quantiles(times, n=100)[-1], median(on_screen), max(on_screen))
    name = f"{instance.name}, {pause:g} s"
    return [name, len(times), *(f"{ms:.0f}" for ms in figures), f"{right} of {len(scripts)}"]


def tap_times(phone: User, node: object, games: list[Future]) -> list[float]:
    """Place a firefighter and take it back, over and over, until the others have finished."""
    times: list[float] = []
    while not (times and all(game.done() for game in games)):
        phone.graph.evaluate(_TAP_TIME)
        phone.page.touchscreen.tap(*phone.point(node))
        times.append(phone.page.evaluate("window.tapTime"))
        phone.page.wait_for_timeout(300)
    return times


def main() -> None:
    with sync_playwright() as playwright, serving() as server:
        browser = launch(playwright)
        rows = [lesson(browser, server.url, *case) for case in CASES]
        header = ["Game, and pause", "Moves", "Median, ms", "99%, ms"]
        print_table([*header, "On screen: median", "worst", "Right results"], rows)
        print("Tracebacks in the server's log:", server.news().count("Traceback"))


if __name__ == "__main__":
    main()
