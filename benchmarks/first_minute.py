"""How long the first start takes, with an empty kernel cache and with a full one.

python -m benchmarks.first_minute [ROUNDS]
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory
from unittest.mock import patch

from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.page import answer_time, new_user
from benchmarks.timing import print_table
from explorer.assets import ASSETS
from tests.browser.driver import launch, serving

TOWN = ASSETS / "examples" / "town.json"
COMPILE_ALL = "from explorer.server import warm_up; warm_up.compile_all()"
Figures = dict[str, float]


def python(title: str, *arguments: object) -> Figures:
    started = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)
    return {title: time.perf_counter() - started}


def first_visit(browser: Browser, solver: str) -> Figures:
    """Someone opens the page as soon as its address is printed, and starts a solver at once."""
    started = time.perf_counter()
    with serving() as server:
        listening = time.perf_counter() - started
        user = new_user(browser, server.url).visit()
        expect(user.graph).to_be_visible()
        shown = time.perf_counter() - started
        user.go("Solve")
        user.choose("Solver", solver)
        answer_time(user, "Start", "best loss|best so far")
        first_point = time.perf_counter() - started
        user.page.context.close()
    return {
        "The server prints its address": listening,
        "The page is complete": shown,
        f"The first point of {solver} on the page": first_point,
    }


def first_moves(browser: Browser) -> Figures:
    """Moves by hand ask the server, here in its first seconds."""
    with serving() as server:
        user = new_user(browser, server.url).visit("view=play")
        moves = 15 * [("Let it spread", "Step 2:"), ("Undo", "Step 1:")]
        answers = []
        for button, answer in moves:
            answers.append(answer_time(user, button, answer) / 1000)
            user.page.wait_for_timeout(150)
        user.page.context.close()
    return {"A move by hand meanwhile": median(answers), "The slowest of 30 moves": max(answers)}


def with_cache(folder: str, measure: Callable[[], Figures]) -> Figures:
    with patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        return measure()


def cell(seconds: list[float]) -> str:
    digits = 1 if max(seconds) > 1 else 2
    return f"{median(seconds):.{digits}f} ({max(seconds):.{digits}f})"


def main(rounds: int) -> None:
    cold: dict[str, list[float]] = {}
    warm: dict[str, list[float]] = {}
    with sync_playwright() as playwright, TemporaryDirectory() as full:
        browser = launch(playwright)
        compile_all = partial(python, "Every solver and layout is ready", "-c", COMPILE_ALL)
        with_cache(full, compile_all)
        for measure in rounds * [
            partial(python, "`ffp2 solve` of the town", "-m", "ffp2core", "solve", TOWN),
            partial(first_visit, browser, "EDA"),
            partial(first_visit, browser, "Automatic"),
            partial(first_moves, browser),
            compile_all,
        ]:
            with TemporaryDirectory() as empty:
                for samples, folder in ((cold, empty), (warm, full)):
                    for title, seconds in with_cache(folder, measure).items():
                        samples.setdefault(title, []).append(seconds)
    print_table(
        ["Seconds: median (worst)", "Empty cache", "Full cache"],
        [(title, cell(cold[title]), cell(warm[title])) for title in cold],
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
