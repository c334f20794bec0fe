"""The page's budgets, measured in Chromium against a warm server on loopback.

python -m benchmarks.page [STORE]

STORE, such as the one that benchmarks.big_store makes, adds the Runs view's figures.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.timing import print_table
from tests.browser.driver import User, launch, serving

SMALL = "example=paper-200"
MEDIUM = "kind=paper&nodes=1000&degree=10&fires=1&floods=1"
RANDOM = f"{SMALL}&fire_chance=0.5&flood_chance=0.5&risk=any"
LARGE = "kind=paper&nodes=20000&degree=5&fires=3&floods=3"

# From the click until the frame after the one that drew it, so that painting is included.
_STEPS = """async (board) => {
    const frame = () => new Promise(requestAnimationFrame);
    const press = (name) => board.querySelector(`[aria-label="${name}"]`).click();
    const times = [];
    for (let index = 0; index < 30; index++) {
        if (board.querySelector('[aria-label="Step forward"].idle')) press("First step");
        await new Promise((done) => setTimeout(done, 380 + Math.random() * 17));
        const start = performance.now();
        press("Step forward");
        await frame();
        await frame();
        times.push(performance.now() - start);
    }
    return times;
}"""
# From a click on one of the board's buttons, if one is named, until the board shows the answer.
_ANSWER = """async (board, [label, pattern]) => {
    const start = performance.now();
    [...board.querySelectorAll("button")].find((button) => button.textContent === label)?.click();
    // Not what a screen reader was told, which still holds earlier answers.
    const parts = () => [...board.querySelectorAll(".caption, .actionbar, .position, .card")];
    const shown = () => parts().map((part) => part.textContent).join(" ");
    while (!(board.checkVisibility() && new RegExp(pattern).test(shown()))) {
        if (performance.now() - start > 30000) throw Error(`no ${pattern}: ${shown()}`);
        await new Promise(requestAnimationFrame);
    }
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""
# From the next click or Enter until the frame after the one with the new plan's or chance's risks.
_RISK_TIME = """(board) => {
    const frame = () => new Promise(requestAnimationFrame);
    const figure = () => board.querySelector(".odds:not(.stale) .expected")?.textContent;
    const before = figure();
    window.riskTime = new Promise((done) => {
        for (const type of ["click", "keydown"]) addEventListener(type, done, { once: true });
    }).then(async ({ timeStamp }) => {
        while (!figure() || figure() === before) await frame();
        await frame();
        return performance.now() - timeStamp;
    });
}"""
# From the start of the navigation until the frame after the graph's, and after the last control's.
_LOAD_TIMES = """window.loadTimes = (async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const after = async (isDone) => {
        while (!isDone()) await frame();
        await frame();
        return performance.now();
    };
    const isDrawn = (view) => view.shadow_el?.querySelector("canvas.graph[aria-label]");
    const graph = await after(() => [...(window.Bokeh?.index?.query(isDrawn) ?? [])].length);
    return [graph, await after(() => Bokeh.documents[0].is_idle)];
})()"""
_TABLE_IS_FILLED = """() => [...Bokeh.index.query((view) => view.tabulator)].some((view) =>
    view.shadow_el.querySelector(".tabulator-row")?.checkVisibility())"""


def new_user(browser: Browser, url: str) -> User:
    """With an empty cache."""
    return User(browser.new_context(viewport={"width": 1366, "height": 768}), url)


def settled(user: User) -> User:
    expect(user.graph).to_be_visible()
    expect(user.page.locator(".activities .notice")).to_have_count(0)
    user.page.wait_for_timeout(1500)
    return user


def answer_time(user: User, label: str | None, pattern: str) -> float:
    return user.page.locator(".board").evaluate(_ANSWER, [label, pattern])


def step_times(user: User) -> list[float]:
    return user.page.locator(".board").evaluate(_STEPS)


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def load_times(browser: Browser, url: str) -> tuple[float, float]:
    """For a new visitor: until the graph is painted, and until every control is there too."""
    page = new_user(browser, url).page
    page.add_init_script(_LOAD_TIMES)
    page.goto(url, wait_until="commit")
    graph, controls = page.evaluate("window.loadTimes")
    page.context.close()
    return graph, controls


def risk_times(user: User) -> dict[str, list[float]]:
    def time_of(act: Callable[[], object]) -> float:
        expect(user.page.locator(".odds")).to_have_attribute("aria-busy", "false")
        user.page.locator(".board").evaluate(_RISK_TIME)
        act()
        return user.page.evaluate("window.riskTime")

    field, chances = user.field("Fire chance"), []
    for percent in range(10, 100, 10):
        field.fill(str(percent))
        chances.append(time_of(partial(field.press, "Enter")))
    plans = [time_of(partial(user.press, "Shuffle")) for _ in range(9)]
    return {
        "Risk map for a new chance, 200 nodes": chances,
        "Risk map for a new plan, 200 nodes": plans,
    }


def choose_endless_eda(user: User) -> None:
    user.go("Solve")
    user.choose("Solver", "EDA")
    user.press("Settings")
    user.type("Generations", 1_000_000)


def measure_page(browser: Browser, url: str) -> dict[str, list[float]]:
    user = settled(new_user(browser, url).visit(SMALL))
    found = {"Step, 200 nodes": step_times(user)}
    choose_endless_eda(user)
    starts, stops = [], []
    for _ in range(7):
        settled(user)
        starts.append(answer_time(user, "Start", r"Searching · .*evaluation"))
        user.page.wait_for_timeout(1000)
        stops.append(answer_time(user, "Stop", "Stopped"))
    user.press("Start")
    user.go("Replay")
    user.page.wait_for_timeout(1500)
    found["Step, 200 nodes, while the EDA runs"] = step_times(user)
    user.go("Solve")
    user.press("Stop")
    found |= {"Start to the first progress point": starts, "Stop": stops}
    found |= risk_times(settled(user.visit(RANDOM)))
    found["Step, 1,000 nodes and 5,000 edges"] = step_times(settled(user.visit(MEDIUM)))
    found["Step, 20,000 nodes and 50,000 edges"] = step_times(settled(user.visit(LARGE)))
    user.page.context.close()
    found["Page load, with generating and laying out 20,000 nodes"] = [
        load_times(browser, f"{url}?{LARGE}")[1] for _ in range(3)
    ]
    loads = [load_times(browser, url) for _ in range(9)]
    return {
        "First paint of the graph": [graph for graph, _ in loads],
        "Until every control is there": [controls for _, controls in loads],
    } | found


def visit_runs(user: User) -> dict[str, list[float]]:
    """The times to the overview and to four runs, of which the first is the EDA's."""
    cells = user.page.locator(".tabulator-cell[tabulator-field=solver]")
    back = user.button("Back to the table")

    tab = user.page.get_by_role("tab", name="Runs").bounding_box()

    def open_overview() -> None:
        user.page.mouse.click(tab["x"] + 9, tab["y"] + 9)
        user.page.wait_for_function(_TABLE_IS_FILLED)

    def open_run(box: Any) -> None:
        user.page.mouse.click(box["x"] + 5, box["y"] + 5)
        answer_time(user, None, "Back to the table")

    def wait_for_components() -> None:
        user.wait_for_lines("The best centre")
        answer_time(user, None, "Back to the table")

    overview, runs, components = milliseconds(open_overview), [], []
    for row in range(0, 8, 2):
        user.page.get_by_text("Choose a row").evaluate("(line) => line.scrollIntoView()")
        user.page.wait_for_timeout(2000)
        runs.append(milliseconds(partial(open_run, cells.nth(row).bounding_box())))
        if row == 0:
            components.append(runs[0] + milliseconds(wait_for_components))
        user.page.wait_for_timeout(1000)
        back.click()
    user.page.context.close()
    return {
        "The overview": [overview],
        "A chosen run": runs,
        "A tab's first EDA run, until its components are drawn too": components,
    }


def measure_store(browser: Browser, url: str) -> dict[str, list[float]]:
    visits = [visit_runs(settled(new_user(browser, url).visit("view=replay"))) for _ in range(4)]
    return {name: [time for visit in visits[1:] for time in visit[name]] for name in visits[0]}


def print_times(title: str, found: dict[str, list[float]]) -> None:
    rows = [[name, f"{median(times):,.0f}", f"{max(times):,.0f}"] for name, times in found.items()]
    print_table([title, "Median, ms", "Worst, ms"], rows)


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        with serving() as server:
            print_times("The page", measure_page(browser, server.url))
        for store in sys.argv[1:]:
            with serving(store) as server:
                print_times("The Runs view", measure_store(browser, server.url))
                resident = psutil.Process(server.process.pid).memory_info().rss
                print(f"The server then holds {resident / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()
