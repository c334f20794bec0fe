import math
import re

from playwright.sync_api import expect

OFFER = "Only what the game reaches"


def test_hiding_what_the_game_does_not_reach(user):
    note = user.page.locator(".left-out")
    user.visit("example=grid&step=99")
    expect(user.menu("Layout")).to_have_text("Automatic: the instance's own")
    apart = math.dist(user.point(122), user.point(142))
    user.press(OFFER)
    user.page.wait_for_url(re.compile("part=reached"))
    user.reload()
    expect(note).to_have_text("213 of 247 nodes hidden")
    user.expect_counts(213, 18, 0, 0, 16)
    assert math.dist(user.point(122), user.point(142)) > 1.3 * apart
    assert math.isnan(user.point(0)[0])
    assert b"213 of 247 nodes hidden" in user.export("This step (SVG)")

    user.go("Play")
    expect(user.button(OFFER)).to_have_count(0)
    expect(note).to_be_hidden()
    user.click(0)
    user.page.wait_for_url(re.compile(r"moves=\[\[0\]\]"))
