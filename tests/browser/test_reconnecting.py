"""A sleep, a dropped network and a restart of the server."""

import json
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from ffp2core.formats import instance_text
from tests.browser.driver import serving
from tests.browser.test_solve import start_endless_eda
from tests.browser.test_teaching import FIRE, play
from tests.browser.visit import enter
from tests.literal import worked_example

# What Chromium itself says of a connection that fails.
_FAILED = re.compile(r"^Failed to load resource: net::|^WebSocket connection to ")


@pytest.fixture
def new_user(new_user, link):
    users = []

    def behind_the_link():
        users.append(new_user(link.url))
        return users[-1]

    yield behind_the_link
    for user in users:
        user.page.close()
        user.faults[:] = [fault for fault in user.faults if not _FAILED.match(fault)]


def notice(user):
    return user.page.locator(".connection")


def mark(user):
    user.page.evaluate("window.isSamePage = true")


def is_same_page(user):
    return user.page.evaluate("window.isSamePage === true")


def test_a_session_outlasts_a_dropped_network_and_a_sleep(user, link):
    start_endless_eda(user)
    expect(user.prompt).to_contain_text("Searching")
    mark(user)
    link.cut()
    expect(notice(user)).to_contain_text("Reconnecting")
    user.press("Pause")
    link.mend()
    expect(user.prompt).to_contain_text("Paused")
    expect(notice(user)).to_be_hidden()
    user.press("Stop")

    user.choose("Instance", "Ten nodes, fire")
    user.go("Play")
    expect(user.title).to_contain_text("Ten nodes")
    link.go_silent()
    # A click that is lost, or one that arrives twice, would leave a firefighter unplaced.
    play(user, [8, 6])
    user.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    user.expect_counts(5, 3, 0, 0, 2)
    assert is_same_page(user)


def test_games_go_on_after_a_restart_without_a_new_login(new_user, link):
    arguments = ("--password", "word", "--allow-origin", link.url)
    moves = json.dumps([list(range(1703, 2403)), []], separators=(",", ":"))
    with serving(*arguments) as server:
        link.lead_to(server.url)
        learner, uploader, marathon, loser = users = [new_user() for _ in range(4)]
        learner.page.goto(f"{link.url}?view=learn")
        enter(learner, "word")
        play(learner.wait(), [1])
        learner.page.wait_for_url(re.compile(r"moves=\[\[1\],\[\]\]"))

        for user in (uploader, loser):
            user.visit("view=play").upload({"own.json": instance_text(worked_example(name="Own"))})
            expect(user.title).to_have_text("Own")
        uploader.go("Play")
        play(uploader, [9])
        uploader.page.wait_for_url(re.compile(r"own=1.*moves=\[\[9\],\[\]\]"))
        loser.choose("Instance", "Tree")
        expect(loser.title).to_have_text("Tree")

        marathon.visit(f"kind=grid&nodes=2500&firefighters=700&view=play&moves={moves}")
        marathon.page.wait_for_url(re.compile("moves=kept"))
        playing = users[:3]
        for user in playing:
            expect(user.prompt).to_contain_text("Step 2")
        counts = [user.page.locator(".legend [data-state]").all_text_contents() for user in playing]
        for user in users:
            mark(user)
        port = urlsplit(server.url).port
    for user in users:
        expect(notice(user)).to_contain_text("Reconnecting")
        assert is_same_page(user)

    with serving(*arguments, port=port):
        for user, before in zip(playing, counts, strict=True):
            user.page.wait_for_function("!window.isSamePage")
            expect(user.wait().prompt).to_contain_text("Step 2")
            user.expect_counts(*before)
        expect(uploader.title).to_have_text("Own")
        expect(notice(loser)).to_contain_text("Reloading loses your own instance")
        assert is_same_page(loser)
        loser.press("Reload")
        loser.page.wait_for_function("!window.isSamePage")
        expect(loser.wait().title).to_have_text("Tree")


def test_a_tab_that_the_server_keeps_losing_stops_reloading(user):
    loads = []
    user.page.on("load", loads.append)
    user.page.route_web_socket(re.compile("/ws"), lambda socket: socket.close(code=4000))
    user.page.goto(f"{user.url}?{FIRE}", wait_until="commit")
    expect(notice(user)).to_contain_text("keeps losing this tab")
    assert 1 < len(loads) <= 4
