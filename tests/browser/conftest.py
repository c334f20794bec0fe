import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import NoBrowser, User, launch, serving
from tests.browser.link import Link


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Playwright's event loop would be in the way of other tests.
    with sync_playwright() as playwright:
        try:
            yield launch(playwright)
        except NoBrowser as reason:
            pytest.skip(str(reason))


@pytest.fixture(scope="session")
def _link():
    with Link() as link:
        yield link


@pytest.fixture(scope="session")
def server(_link):
    with serving("--jobs", 2, "--time-cap", 900, "--allow-origin", _link.url) as running:
        yield running


@pytest.fixture
def link(_link, server):
    """A way to the shared server that can be cut, and that counts bytes."""
    _link.lead_to(server.url)
    return _link


@pytest.fixture
def new_user(browser, server):
    """Opens tabs. The test fails on any console error, outside request or server traceback."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    users = []

    def new_user(url=server.url):
        users.append(User(context, url))
        return users[-1]

    yield new_user
    faults = [fault for user in users for fault in user.faults]
    # To the server, a context that closes is a network that fails, and its solvers would go on.
    for page in context.pages:
        page.close()
    context.close()
    assert faults == []
    news = server.news()
    assert "Traceback" not in news, news


@pytest.fixture
def user(new_user):
    return new_user()
