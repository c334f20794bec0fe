import json
import re

from playwright.sync_api import expect

FIRE = "example=ten-nodes-fire"


def play(user, *steps):
    for nodes in steps:
        user.click(*nodes)
        user.press("Let it spread")


def test_playing_by_hand_to_a_verdict(user):
    user.visit(f"{FIRE}&view=play").click(5)
    expect(user.card).to_contain_text("Node 5 is burning")
    user.click(8, 6, 7)
    expect(user.card).to_contain_text("No firefighter is left")
    user.page.keyboard.press("Space")
    user.expect_counts(5, 3, 0, 0, 2)
    user.press("Undo")
    user.expect_counts(7, 1, 0, 0, 2)
    user.press("Redo")
    user.page.wait_for_url(re.compile(r"moves=\[\[8,6\],\[\]\]"))
    user.reload().expect_counts(5, 3, 0, 0, 2)

    play(user, [1, 2])
    expect(user.card).to_contain_text("You4Doing nothing10Greedy3The optimum3")
    expect(user.card).to_contain_text("The optimum slipped away at step 2.")
    user.press("Retry step 2")
    user.press("Hint")
    expect(user.card).to_contain_text(
        "Defend 1, 3.The best possible from here ends with a loss of 3"
    )
    user.press("Place them")
    user.press("Let it spread")
    expect(user.card).to_contain_text("Perfect!")
    user.go("Replay")
    expect(user.field("Order")).to_have_value("8, 6, 1, 3")


def test_taking_over_a_plan_and_comparing_with_the_optimum(user):
    user.visit(FIRE).press("Step forward")
    user.page.wait_for_url(re.compile("step=1"))
    user.press("Play on from this step")
    expect(user.prompt).to_contain_text("Step 2: place 2 firefighters")
    play(user, [1, 2])
    user.press("Compare")
    expect(user.page.locator(".caption")).to_have_text(
        ["A: My gameloss 4", "B: auto, optimalloss 3"]
    )


def test_editing_the_instance(user):
    page = user.visit(f"{FIRE}&view=edit").page
    facts = page.locator(".board .title")
    for tool, node, counts in (
        ("Flood", 5, (9, 0, 0, 1, 0)),
        ("Defence", 9, (8, 0, 0, 1, 1)),
        ("Fire", 0, (7, 1, 0, 1, 1)),
    ):
        user.press(tool)
        user.click(node)
        user.expect_counts(*counts)
    user.type("Fire loss", "-1")
    expect(user.alerts).to_contain_text("A loss must be a number")
    user.type("Fire loss", "40")
    expect(user.loss).to_have_text("41")
    flood = user.field("Starts at").last
    flood.fill(" 5; 2 ,3")
    flood.blur()
    user.expect_counts(5, 1, 2, 1, 1)
    user.type("Horizon", 1)
    user.type("Firefighters per step", 3)
    expect(facts).to_contain_text("3 firefighters per step · ends after 1 step")
    user.type("First element", "measles")
    expect(page.locator(".legend")).to_contain_text("Measles1")

    user.press("Add node")
    page.mouse.click(330, 130)
    expect(facts).to_contain_text("11 nodes · 12 edges")
    user.press("Edge")
    user.click(10)
    expect(user.card).to_contain_text("Node 10")
    user.click(0)
    expect(facts).to_contain_text("11 nodes · 13 edges")
    user.press("Remove")
    user.click(5)
    expect(facts).to_contain_text("10 nodes · 9 edges")
    user.press("Undo")
    expect(facts).to_contain_text("11 nodes · 13 edges")
    user.drag(user.point(10), (user.point(4)[0], 130))
    expect(user.button("Redo")).to_be_disabled()

    saved = user.export("Instance (JSON)")
    nodes = json.loads(saved)["nodes"]
    assert abs(nodes[10]["x"] - nodes[4]["x"]) < 0.01
    user.reload()
    expect(facts).to_contain_text("11 nodes · 13 edges")
    assert user.export("Instance (JSON)") == saved
    user.choose("Instance", "Tree")
    expect(user.title).to_have_text("Tree")
    user.choose("Instance", "Back to")
    expect(facts).to_contain_text("11 nodes · 13 edges")


def test_lessons_by_hand_by_order_and_by_solver(user):
    page = user.visit("view=learn").page
    user.press("Check")
    expect(page.get_by_text("Play the game to its end first.")).to_be_visible()
    play(user, [1], [7])
    expect(page.get_by_text("no plan does better")).to_be_visible()

    user.press("Next")
    expect(user.title).to_contain_text("Ten nodes")
    user.click(3)
    expect(user.card).to_contain_text("Node 3")
    user.press("Defend first")
    expect(page.locator(".chip").first).to_contain_text("3")
    page.get_by_text("It was already burning").click()
    expect(page.get_by_text("the goal is 3 or less")).to_be_visible()

    user.choose("Lesson", "One firefighter or two")
    user.press("2 firefighters")
    expect(user.prompt).to_contain_text("place 2 firefighters")

    user.choose("Lesson", "How the EDA learns")
    user.press("Start")
    user.press("Skip to end")
    expect(user.prompt).to_contain_text("Finished")
    page.get_by_text("Selection ignores families").click()
    expect(page.get_by_text("From generation 7 on")).to_be_visible()

    user.press("Next")
    for time, node in ((2, 16), (4, 10), (6, 1)):
        expect(user.prompt).to_contain_text(f"Time {time}")
        play(user, [node])
    expect(page.get_by_text("the nearest node could wait longest")).to_be_visible()


def test_a_glance_at_learn_leaves_the_users_own_work_alone(user):
    page = user.visit(f"{FIRE}&view=edit").page
    flooded = page.locator(".legend .entry", has_text="Flooded")
    expect(flooded).to_be_hidden()
    user.press("Flood")
    user.click(3)
    expect(flooded).to_be_visible()

    user.go("Learn")
    expect(user.title).to_have_text("A village")
    expect(user.button("Hint")).to_have_count(1)
    play(user, [1])
    user.go("Edit")
    user.expect_counts(8, 1, 1, 0, 0)
    expect(user.button("Undo")).to_be_enabled()
    user.go("Learn")
    expect(user.prompt).to_contain_text("Step 2")

    user.reload()
    expect(user.prompt).to_contain_text("Step 2")
    user.go("Replay")
    user.expect_counts(8, 1, 1, 0, 0)


def test_lessons_with_chance(user):
    page = user.visit("view=learn&lesson=threshold").page
    user.type("Fire chance", 50)
    expect(page.locator(".board .title")).to_contain_text("chance 50%")
    user.press("Check")
    expect(page.get_by_text("Now find it with 1 firefighter")).to_be_visible()
    user.press("1 firefighter")
    user.type("Fire chance", 60)
    expect(page.locator(".board .title")).to_contain_text("chance 60%")
    user.press("Check")
    expect(page.get_by_text("The firefighter moves the threshold")).to_be_visible()

    user.press("Next")
    expect(user.title).to_have_text("The castle and the inn")
    user.click("Inn (2)")
    user.press("Defend first")
    expect(page.get_by_text("The Inn saves 3 on average")).to_be_visible()
