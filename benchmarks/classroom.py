"""A full room on loopback: 30 tabs with 10 solving, then twice 200 tabs that open and close.

python -m benchmarks.classroom

The watching tab is Chromium. The others speak the page's protocol without drawing, because on
one machine thirty browsers would measure the browsers.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.headless_tab import HeadlessTab
from benchmarks.page import answer_time, new_user, print_times, settled, step_times
from benchmarks.timing import print_table
from tests.browser.driver import Server, User, launch, serving

TABS, SOLVING, VISITS = 30, 10, 200
# Hard enough for the default solver to use all of its ten seconds.
HARD = "kind=paper&nodes=400&degree=5&fires=4&floods=4&view=solve"
LESSON = "view=learn&lesson=eda"
SECONDS_TO_FORGET = 30


def footprint(server: Server) -> list[object]:
    process = psutil.Process(server.process.pid)
    return [process.num_threads(), f"{process.memory_info().rss / 1e6:.0f}"]


def visit(url: str, number: int) -> None:
    """Every tenth visitor leaves a solver running."""
    with HeadlessTab(url, "" if number % 10 else HARD) as tab:
        if number % 10 == 0:
            tab.press("start")


def move_times(user: User) -> list[float]:
    moves = []
    for _ in range(10):
        moves.append(answer_time(user, "Let it spread", "Step 2: place"))
        moves.append(answer_time(user, "Undo", "Step 1: place"))
        user.page.wait_for_timeout(500)
    return moves


def during_the_lesson(user: User, url: str) -> None:
    """Only two tabs solve at once, but all of them play their runs back."""
    with ExitStack() as room:
        tabs = [room.enter_context(HeadlessTab(url, LESSON)) for _ in range(TABS - 1)]
        for tab in tabs:
            tab.press("start")
        moves = move_times(user)
        playing = sum(tab.shows("Playing back") for tab in tabs)
    print_times(f"{TABS} tabs in the EDA's lesson", {"A move by hand": moves})
    print(f"At the last move, {playing} tabs were playing back.\n")


def main() -> None:
    with sync_playwright() as playwright, serving() as server:
        user = settled(new_user(launch(playwright), server.url).visit("example=paper-200"))
        with ExitStack() as room:
            tabs = [
                room.enter_context(HeadlessTab(server.url, HARD if number < SOLVING else ""))
                for number in range(TABS - 1)
            ]
            for tab in tabs[:SOLVING]:
                tab.press("start")
            steps = step_times(user)
            user.go("Play")
            moves = move_times(user)
            busy = sum(tab.shows("Searching") or tab.shows("in the queue") for tab in tabs)
            full = footprint(server)
        during_the_lesson(user, server.url)
        user.page.context.close()
        times = {"A step of a replay": steps, "A move by hand, which asks the server": moves}
        print_times(f"{TABS} tabs, {SOLVING} solving", times)
        print(f"At the last move, {busy} tabs were still solving or queued.\n")

        rows = [[f"With the {TABS} tabs", *full]]
        time.sleep(SECONDS_TO_FORGET)
        rows.append(["After they closed", *footprint(server)])
        # The second round tells a leak from memory that the allocator keeps for reuse.
        for title in (f"After {VISITS} more opened and closed", f"After another {VISITS}"):
            with ThreadPoolExecutor(2) as visitors:
                list(visitors.map(visit, [server.url] * VISITS, range(VISITS)))
            time.sleep(SECONDS_TO_FORGET)
            rows.append([title, *footprint(server)])
        print_table(["The server", "Threads", "Memory, MB"], rows)
        print("Tracebacks in the server's log:", server.news().count("Traceback"))


if __name__ == "__main__":
    main()
