import re

from playwright.sync_api import expect

from explorer.content.examples import EXAMPLES

TEN = "example=ten-nodes-fire-and-flood"


def test_stepping_by_buttons_keys_slider_and_half_steps(user):
    page = user.visit(TEN).page
    user.expect_counts(8, 1, 1, 0, 0)
    user.press("Step forward")
    user.expect_counts(3, 2, 2, 1, 2)
    page.keyboard.press("ArrowRight")
    expect(user.loss).to_have_text("348")
    expect(page.locator(".score .parts")).to_have_text("Fire28Flood320")
    user.press("Last step")
    expect(user.position).to_have_text("Step 4 of 4")
    page.get_by_label("Step", exact=True).fill("1")
    page.get_by_label("Half steps").check()
    user.press("Step back")
    user.expect_counts(6, 1, 1, 0, 2)
    expect(page.locator(".legend")).to_contain_text("Threatened")
    page.get_by_label("Speed").select_option("16")
    page.keyboard.press("Space")
    expect(user.loss).to_have_text("352")

    titles = page.locator(".chip").evaluate_all("(chips) => chips.map((chip) => chip.title)")
    assert titles[:2] == ["8: defended at step 1", "5: skipped at step 1: already burning"]
    page.mouse.move(*user.point(9))
    expect(page.get_by_role("tooltip")).to_contain_text("Flood loss 100, at step 1")


def test_zoom_survives_steps_and_new_plans(user):
    home = user.visit(TEN).point(0)
    user.page.mouse.move(*user.point(9))
    user.page.mouse.wheel(0, -150)
    user.drag((400, 120), (420, 140))
    zoomed = user.point(0)
    assert zoomed != home
    user.press("Last step")
    user.type("Order", "[6; 8]")
    expect(user.page.locator(".chip")).to_have_count(2)
    assert user.point(0) == zoomed
    user.press("Fit to view")
    assert user.point(0) == home


def test_a_wrong_order_is_named_and_the_plan_stays(user):
    page = user.visit(f"{TEN}&step=4").page
    for order, message in (("8 42", "unknown node 42"), ("8,6,8", "is repeated")):
        user.type("Order", order)
        expect(page.get_by_text(message)).to_be_visible()
        expect(user.loss).to_have_text("352")
    user.press("Take")
    page.get_by_role("menuitem", name="Do nothing").click()
    expect(user.loss).to_have_text("605")
    user.press("Take")
    page.get_by_role("menuitem", name="highest loss").click()
    expect(user.field("Order")).to_have_value(re.compile("^9, 8"))
    user.press("Shuffle")
    page.wait_for_url(lambda url: "plan=9,8,2,1,4" not in url)
    expect(page.locator(".chip")).to_have_count(10)


def test_asking_why(user):
    page = user.visit(f"{TEN}&step=4").page
    user.click(0)
    expect(user.card).to_contain_text("Fire came at step 4 (loss 1): 5 → 9 → 3 → 2 → 0")
    expect(user.card).to_contain_text("Flood came at step 2 (loss 10): 3 → 2 → 0")
    user.type("Find a node", " 6 ")
    expect(user.card).to_contain_text("the loss would be 77 higher")
    expect(page.locator(".legend")).to_contain_text("Lost without it")
    user.type("Order", "4, 6")
    user.choose("Colour by", "Arrival of flood")
    expect(page.locator(".legend")).to_contain_text("Arrival of floodStart1Step 12")

    user.visit("example=ten-nodes-fire&plan=0,9,1,4&step=2")
    expect(page.get_by_text("Saves nothing")).to_be_visible()
    user.click(0)
    expect(user.card).to_contain_text("saves nothing")


def test_rearranging_the_order_on_the_strip(user):
    page = user.visit(f"{TEN}&step=9").page
    order = user.field("Order")

    def centre(index):
        box = page.locator(".chip").nth(index).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    user.drag(centre(3), centre(0))
    expect(order).to_have_value("7, 8, 5, 6, 1, 2, 4, 0, 9, 3")
    expect(user.loss).not_to_have_text("352")
    page.mouse.dblclick(*centre(8))
    expect(order).to_have_value(re.compile("^9, 7, 8"))
    user.click(2)
    expect(user.card).to_contain_text("Node 2")
    user.press("Defend first")
    expect(order).to_have_value(re.compile("^2, 9, 7"))


def test_every_example_and_layout_opens(user):
    user.visit()
    for example in reversed(EXAMPLES.values()):
        user.choose("Instance", re.compile(f"^{example.title}$"))
        expect(user.title).to_have_text(example.load().instance.name)
    places = {user.point(0)}
    for title, name in (("Rings", "rings"), ("Force", "force")):
        user.choose("Layout", title)
        user.page.wait_for_url(re.compile(f"layout={name}"))
        places.add(user.point(0))
    assert len(places) == 3


def test_generating(user):
    user.visit().press("Generate")
    user.choose("Kind of graph", "Grid")
    user.type("Nodes", 4)
    user.press("Make it")
    expect(user.page.get_by_role("dialog")).to_contain_text("fires plus floods")
    user.type("Nodes", 49)
    user.press("Make it")
    expect(user.page.locator(".board .title")).to_contain_text("49 nodes · 84 edges")
    user.reload().expect_counts(43, 3, 3, 0, 0)
