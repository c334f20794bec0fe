"""Addresses as release 1.0 wrote them."""

import re

from playwright.sync_api import expect

TEN = "example=ten-nodes-fire-and-flood"


def test_a_link_restores_the_plan_the_step_and_the_look(user):
    look = "layout=rings&palette=paper&theme=dark"
    user.visit(f"{TEN}&firefighters=1&plan=9,2&step=1&half=defend&{look}")
    user.expect_counts(7, 1, 1, 0, 1)
    expect(user.field("Order")).to_have_value("9, 2")
    expect(user.page.get_by_label("The paper's colours")).to_be_checked()
    expect(user.page).to_have_url(re.compile(f"half=defend&{look}"))
    user.visit(f"{TEN}&plan=[[8,6],[1,4]]&step=2")
    expect(user.loss).to_have_text("348")


def test_a_link_restores_a_game_by_hand_and_every_view(user):
    user.visit(f"{TEN}&view=play&moves=[[8,6],[]]")
    user.expect_counts(3, 2, 2, 1, 2)
    for view in ("solve", "compare", "edit", "runs", "learn"):
        user.visit(f"{TEN}&view={view}")
        expect(user.page.get_by_role("tab", selected=True).first).to_have_text(view.capitalize())
