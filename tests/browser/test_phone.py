"""The page on phones and tablets: where things are, and what fingers do."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import User

UPRIGHT, SIDEWAYS, SMALL, TABLET = (390, 664), (844, 390), (360, 640), (768, 1024)


class Toucher(User):
    def __init__(self, context, url):
        super().__init__(context, url)
        self._screen = context.new_cdp_session(self.page)

    def turn(self, size):
        self.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        # The layout, the legend and the graph each follow the one before.
        for _ in range(4):
            self.page.evaluate("new Promise(requestAnimationFrame)")

    def place(self, node):
        box = self.graph.bounding_box()
        x, y = self.graph.evaluate("(canvas, id) => canvas.pointOf(id)", str(node))
        return box["x"] + x, box["y"] + y

    def touch(self, phase, *points):
        fingers = [{"x": x, "y": y, "id": index} for index, (x, y) in enumerate(points)]
        event = {"type": f"touch{phase}", "touchPoints": fingers}
        self._screen.send("Input.dispatchTouchEvent", event)

    def slide(self, start, right):
        for share in (0.25, 0.5, 0.75, 1):
            self.touch("Move", (start[0] + share * right, start[1]))
        self.touch("End")


@pytest.fixture
def phone(browser, server):
    size = dict(zip(("width", "height"), UPRIGHT, strict=True))
    with browser.new_context(
        viewport=size, has_touch=True, is_mobile=True, reduced_motion="reduce"
    ) as context:
        user = Toucher(context, server.url)
        yield user
        assert user.faults == []
    assert "Traceback" not in server.news()


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def overlap(first, second):
    a, b = first.bounding_box(), second.bounding_box()
    return all(
        a[start] < b[start] + b[length] - 1 and b[start] < a[start] + a[length] - 1
        for start, length in (("x", "width"), ("y", "height"))
    )


def expect_in_sight(user, *locators):
    for locator in locators:
        expect(locator).to_be_in_viewport(ratio=0.99)
        assert not overlap(locator, user.graph)


def test_the_graph_comes_first_with_the_loss_and_the_main_button_in_sight(phone):
    phone.visit("example=paper-50")
    phone.graph.evaluate("(canvas) => { canvas.id = 'built-once'; }")
    least = {UPRIGHT: (390, 280), SIDEWAYS: (500, 300), SMALL: (360, 260), TABLET: (768, 400)}
    for view, main in {"Replay": "Play", "Play": "Let it spread", "Solve": "Start"}.items():
        phone.go(view)
        loss = phone.caption if view == "Solve" else phone.loss
        for size, (width, height) in least.items():
            phone.turn(size)
            expect_in_sight(phone, loss, phone.button(main))
            graph, button = phone.graph.bounding_box(), phone.button(main).bounding_box()
            under_caption = (view, size) == ("Solve", SIDEWAYS)
            assert graph["width"] >= width, (view, size)
            assert graph["height"] >= height - 30 * under_caption, (view, size)
            assert min(button["width"], button["height"]) >= 44
            assert phone.page.evaluate("document.documentElement.scrollWidth") == size[0]
    expect(phone.graph).to_have_id("built-once")

    phone.turn(SMALL)
    names = ("Options", "Charts", "Open", "Export", "Share", "Challenge", "Toggle theme")
    tabs = phone.page.get_by_role("tab").all()
    assert len(tabs) == 7
    expect_in_sight(phone, *tabs, *map(phone.button, names))

    phone.button("Options").tap()
    expect_in_sight(phone, phone.menu("Instance"), phone.button("Start"))
    expect(phone.field("Seed")).to_have_css("font-size", "16px")
    phone.page.locator("label", has_text="Seed").locator("svg").tap()
    expect(phone.page.get_by_role("tooltip", name="The same seed")).to_be_in_viewport(ratio=1)
    expect(phone.field("Seed")).not_to_be_focused()

    phone.button("Share").tap()
    expect(phone.button("Download run file")).to_be_in_viewport(ratio=1)
    phone.button("Copy link").tap()
    notice = phone.alerts.locator(".notice")
    expect_in_sight(phone, notice)
    assert not overlap(notice, phone.caption)


def test_a_lesson_is_played_by_touch_with_its_text_in_sight(phone):
    phone.visit("view=learn&lesson=rules")
    text = phone.page.get_by_text("A fire has broken out")
    for size in (SIDEWAYS, UPRIGHT):
        phone.turn(size)
        expect_in_sight(phone, text, phone.button("Check"), phone.button("Let it spread"))
        expect_in_sight(phone, *phone.page.locator(".legend .entry:visible").all())
        expect_in_sight(phone, phone.page.get_by_text("Your task ↓"))
    expect(phone.card).to_contain_text("Tap untouched nodes")

    phone.touch("Start", phone.place(2))
    expect(phone.page.locator(".pane .tooltip").first).to_contain_text("Node 2")
    phone.touch("End")
    # Well beside the node, and with a finger that slips.
    x, y = phone.place(1)
    phone.touch("Start", (x - 22, y - 22))
    phone.slide((x - 22, y - 22), 8)
    expect(phone.prompt).to_contain_text("all are placed")
    phone.button("Let it spread").tap()
    expect(phone.loss).to_have_text("2")
    phone.touch("Start", phone.place(1))
    expect(phone.page.locator(".pane .tooltip").first).to_contain_text("Defended at step 1")
    phone.touch("End")

    apart = phone.place(6)[0] - phone.place(0)[0]
    x, y = middle(phone.graph)
    phone.touch("Start", (x - 30, y), (x + 30, y))
    for reach in (45, 60):
        phone.touch("Move", (x - reach, y), (x + reach, y))
    phone.touch("End")
    expect(phone.button("Fit to view")).to_be_visible()
    assert phone.place(6)[0] - phone.place(0)[0] == pytest.approx(2 * apart, rel=0.05)


def test_a_finger_scrolls_the_order_and_moves_an_entry_that_it_has_held(phone):
    phone.visit("example=paper-50")
    chips = phone.page.locator(".chip b")
    first, second = chips.all_text_contents()[:2]
    start = middle(chips.first)
    phone.touch("Start", start)
    expect(phone.page.locator(".chip.held")).to_have_count(1)
    phone.slide(start, 55)
    phone.page.wait_for_url(re.compile(f"plan={second},{first},"))

    start = middle(chips.nth(4))
    phone.touch("Start", start)
    phone.slide(start, -160)
    expect(phone.page.locator(".scroller")).not_to_have_js_property("scrollLeft", 0)

    phone.page.touchscreen.tap(*phone.place(17))
    expect(phone.card.locator("h3")).to_contain_text("17")
    phone.page.touchscreen.tap(*phone.place(17))
    expect(phone.card.locator("h3")).to_have_text("Ask why")


def test_a_large_graph_offers_the_reached_part_sideways_too(phone):
    phone.turn(SIDEWAYS)
    offer = phone.visit("example=landscape").button("Only what the game reaches")
    offer.tap()
    expect(offer).to_have_attribute("aria-pressed", "true")
    assert offer.bounding_box()["width"] < 60


def test_a_notice_is_clear_of_the_board_on_a_desktop(user):
    user.visit("example=no-such-thing")
    notice = user.alerts.locator(".notice")
    expect(notice).to_be_in_viewport(ratio=1)
    assert not overlap(notice, user.page.locator(".board .frame"))
