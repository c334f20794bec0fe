"""Getting in, and a visit to the views that download the most."""

from playwright.sync_api import expect


def enter(user, password):
    user.page.get_by_label("The room's password").fill(password)
    user.press("Enter")


def tour(user, link):
    """Yields each step's name and the bytes that came down for it."""

    def counted():
        user.page.evaluate("document.fonts.ready")
        user.page.wait_for_load_state("networkidle")
        return link.bytes_down()

    user.visit()
    expect(user.loss).to_be_visible()
    yield "Replay", counted()
    user.go("Solve")
    expect(user.button("Start")).to_be_visible()
    yield "Solve", counted()
    user.go("Learn")
    expect(user.menu("Lesson")).to_be_visible()
    yield "Learn", counted()
    user.go("Runs")
    user.press("Open the example store")
    expect(user.page.locator(".tabulator-row").first).to_be_visible()
    yield "Runs", counted()
