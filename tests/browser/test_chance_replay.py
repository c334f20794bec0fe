import re

from playwright.sync_api import expect

from explorer.content.examples import EXAMPLES
from ffp2core import simulate
from ffp2core.text import loss_text


def test_from_the_papers_game_to_a_risk_map_and_back(user):
    run = EXAMPLES["grid"].load()
    page = user.visit("example=grid").page
    odds, outcome = page.locator(".odds"), page.locator(".outcome b")
    expect(odds).to_be_hidden()
    user.press("Spread by chance…")
    user.type("Fire chance", "60")
    expect(odds).to_have_attribute("aria-busy", "false")
    expect(odds.locator(".expected").first).to_contain_text("±")
    expect(page.locator(".legend")).to_contain_text("Failed try")

    bar = odds.locator(".own button:enabled").last
    low, high = map(float, re.findall(r"[\d.]+", bar.get_attribute("aria-label"))[:2])
    bar.click()
    expect(page.locator(".score")).to_contain_text("Final loss")
    seed = int(outcome.inner_text().split()[1])
    instance = run.instance.replace(fire_chance=0.6)
    assert low <= simulate(instance, run.plan, seed).loss < high
    user.press("Roll")
    user.press("Risk map")
    page.wait_for_url(re.compile("risk=any"))

    user.reload()
    expect(outcome).to_have_text(f"Outcome {seed + 1}")
    expect(user.loss).to_have_text(loss_text(simulate(instance, run.plan, seed + 1).loss))
    page.mouse.move(*user.point(instance.ids[5]))
    expect(page.get_by_role("tooltip")).to_contain_text("of outcomes")
    # A control keeps its keys from the board only for someone who tabs.
    user.field("Fire chance").press("Tab")
    page.get_by_role("slider", name="Chance of fire").press("End")
    expect(odds).to_be_hidden()
    page.wait_for_url(lambda url: not re.search("chance|outcome|risk", url))
