import json

from playwright.sync_api import expect

ROADS = {
    "directed": True,
    "nodes": [{"id": name, "x": x, "y": x % 2} for x, name in enumerate("abcd")],
    "links": [
        {"source": source, "target": target, "length": length}
        for source, target, length in [("a", "b", 80), ("b", "c", 120), ("d", "c", 400)]
    ],
}


def test_editing_directions_and_times(user):
    facts = user.page.locator(".board .title")
    user.visit("example=ten-nodes-fire&view=edit")
    expect(user.button("Directions and times")).to_be_visible()
    expect(user.field("Interval")).to_have_count(0)
    user.press("Directions and times")
    user.type("Timetable", "0.5:1, 4:2")
    expect(facts).to_contain_text("3 firefighters in 2 arrivals")
    expect(user.field("Firefighters in all")).to_be_disabled()

    (x5, y5), (x8, y8) = user.point(5), user.point(8)
    user.page.mouse.click(0.6 * x5 + 0.4 * x8, 0.6 * y5 + 0.4 * y8)
    expect(user.menu("Edge")).to_have_text("5 – 8")
    user.choose("Direction", "Only 8 → 5")
    expect(facts).to_contain_text("23 directed edges")
    saved = user.export("Instance (JSON)")
    user.reload()
    expect(facts).to_contain_text("23 directed edges")
    assert user.export("Instance (JSON)") == saved

    user.press("Edges and times")
    user.press("Back to the paper's game")
    expect(facts).to_contain_text("12 edges · 2 firefighters per step")
    user.press("Undo")
    expect(facts).to_contain_text("23 directed edges")


def test_a_files_directions_and_lengths_are_offered(user):
    facts = user.page.locator(".board .title")
    user.visit().upload({"roads.json": json.dumps(ROADS)})
    user.press("Use its directions or times…")
    user.choose("Directions", "Keep")
    user.choose("Fire time", "length")
    expect(user.menu("Flood time")).to_have_text("length")
    user.press("Read it again")
    expect(facts).to_contain_text("3 directed edges · 1 firefighter every 120")
    expect(user.field("Firefighters per arrival")).to_have_value("1")
