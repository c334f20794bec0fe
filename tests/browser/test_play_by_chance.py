import re

from playwright.sync_api import expect


def test_a_game_of_chance_from_a_threat_to_the_comparison(user):
    user.visit("example=ten-nodes-fire&view=play&fire_chance=0.01&retry=1&outcome=3")
    user.page.mouse.move(*user.point(6))
    expect(user.page.get_by_text("Reached next with chance 1%")).to_be_visible()
    user.press("Wait")
    expect(user.prompt).not_to_contain_text("Step 1:")
    user.press("To the end")
    expect(user.card).to_contain_text(re.compile(r"The best known plan.*On average it loses .* ± "))
    user.press("Compare")
    expect(user.page.get_by_text("B is better: on average")).to_be_visible()
    expect(user.prompt).to_contain_text("Outcome 3:")
    user.press("Where B wins")
    expect(user.prompt).to_contain_text("Outcome 4:")
    user.go("Play")
    expect(user.prompt).to_contain_text("Step 1:")
