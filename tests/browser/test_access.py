import re

import numpy as np
import pytest
from playwright.sync_api import expect

from explorer.assets import ASSETS
from tests.browser.axe import serious_faults

TEN = "example=ten-nodes-fire-and-flood"

_NODES_THAT_ARROWS_MISS = """async ([source, layouts]) => {
    const { ARROWS, nodeTowards } = await import(URL.createObjectURL(
        new Blob([source], { type: "text/javascript" })));
    return layouts.flatMap(([x, y]) => x.map((_, start) => {
        const seen = new Set([start]);
        for (const node of seen) {
            for (const way of Object.values(ARROWS)) seen.add(nodeTowards({ x, y }, node, way));
        }
        return x.length - seen.size;
    }));
}"""


def hears(user, key, words):
    """The key is answered by one message, which begins with these words."""
    unheard = user.page.locator(".spoken p:not(.heard)")
    user.page.keyboard.press(key)
    expect(unheard).to_have_text([re.compile(f"^{re.escape(words)}")])
    return unheard.evaluate("(line) => (line.className = 'heard', line.textContent)")


def test_a_game_by_keyboard_alone_with_each_move_told(user):
    page = user.visit(f"{TEN}&view=play").page
    graph, keys = page.get_by_role("application"), page.locator(".key-line")
    expect(user.prompt).to_be_visible()
    expect(keys).to_be_hidden()
    page.keyboard.press("Tab")
    assert hears(user, "Enter", "Node 2.") == (
        "Node 2. Untouched, degree 3. Threatened by flood. Fire loss 3. Flood loss 30. "
        "Next to 3 (flooded), 0 and 4. Step 1: place 2 firefighters."
    )
    expect(keys).to_contain_text("Enter defend")
    hears(user, "Enter", "Defended node 2. Step 1: place 1 firefighter.")
    hears(user, "ArrowRight", "Node 0.")
    expect(page.get_by_role("tooltip")).to_contain_text("Node 0")
    hears(user, "Enter", "Defended node 0. Step 1: all are placed.")
    expect(page.get_by_role("tooltip")).to_be_hidden()
    hears(user, "Enter", "Took back node 0.")
    hears(user, "t", "Node 6. Untouched, degree 2. Threatened by fire.")
    hears(user, "n", "Node 4.")
    hears(user, "n", "Node 5. Burning")
    hears(user, "Enter", "Not there. Node 5 is burning.")
    hears(user, "Enter", "Node 5 is burning.")
    hears(user, "h", "Hint. Defend 9.")
    hears(user, "l", "Node 9.")
    hears(user, "Enter", "Defended node 9.")
    assert hears(user, "Space", "Fire") == (
        "Fire reached 3 nodes: 6, 7 and 8. Loss so far 70. Step 2: place 2 firefighters. "
        "2 untouched nodes are threatened."
    )
    assert page.locator(".frame :is([aria-live], [role=status], [role=alert])").count() == 1

    for _ in range(5):
        page.keyboard.press("+")
    hears(user, "t", "Node 1.")
    expect(page.locator(".node-cursor")).to_be_in_viewport(ratio=1)

    # A button keeps the focus when it is disabled, and gives it to the graph when it goes.
    page.keyboard.press("Tab")
    expect(keys).to_be_hidden()
    hears(user, "Enter", "Gone back. Loss so far 46.")
    page.keyboard.press("Tab")
    hears(user, "Enter", "Fire reached 3 nodes")
    expect(user.button("Redo")).to_be_disabled()
    expect(user.button("Redo")).to_be_focused()
    user.button("Let it spread").focus()
    page.keyboard.press("Enter")
    expect(graph).to_be_focused()
    expect(page.locator(".spoken")).to_contain_text("Final loss 77. Over after 2 steps.")
    expect(page.locator(".spoken")).to_contain_text("The optimum slipped away at step 2.")


def test_arrows_step_unless_the_cursor_is_on_the_graph_and_playback_is_told_once(user):
    page = user.visit(TEN).page
    user.click(6)
    expect(page.locator(".spoken")).to_contain_text("Node 6.")
    page.locator(".spoken p").evaluate("(line) => line.remove()")
    hears(user, "ArrowRight", "Step 1 of")
    expect(page.locator(".node-cursor")).to_be_hidden()
    hears(user, "g", "Node 6.")
    hears(user, "ArrowRight", "Node 4.")
    hears(user, "Shift+ArrowLeft", "Step 0 of")
    page.keyboard.press("Escape")
    expect(page.locator(".node-cursor")).to_be_hidden()
    assert "Final loss" in hears(user, "Space", "Step")


def test_arrows_lead_from_every_node_to_every_other(user):
    random = np.random.default_rng(0)
    # On a coarse lattice, nodes coincide and lie on the borders between two arrows.
    layouts = [random.integers(0, side, (2, 12)) for side in (2, 4, 7, 1000) for _ in range(100)]
    source = (ASSETS / "board" / "arrows.js").read_text(encoding="utf-8")
    missed = user.page.evaluate(_NODES_THAT_ARROWS_MISS, [source, np.array(layouts).tolist()])
    assert missed == [0] * 400 * 12


# The dark theme changes nothing but colours.
@pytest.mark.parametrize(("theme", "only"), [("light", None), ("dark", "color-contrast")])
def test_axe_finds_nothing_serious_in_any_view(user, theme, only):
    def check_with(part):
        expect(part).to_be_visible()
        assert serious_faults(page, only=only) == []

    page = user.visit(f"{TEN}&theme={theme}").page
    check_with(user.position)
    for name in ("Open", "Export", "Share", "Generate"):
        user.press(name)
        check_with(page.get_by_role("dialog").get_by_role("button").nth(1))
        page.keyboard.press("Escape")
    for view, button in (("Play", "Hint"), ("Edit", "Add node")):
        user.go(view)
        check_with(user.button(button))
    user.go("Solve")
    user.press("Race")
    check_with(user.button("Add this solver to the race"))
    user.press("Single")
    user.choose("Solver", "EDA")
    user.press("Step")
    user.press("Skip to end")
    check_with(user.button("Download run"))
    for view, part in (("Compare", ".pane + .pane"), ("Runs", ".tabulator-row")):
        user.go(view)
        check_with(page.locator(part).first)
    user.go("Learn")
    check_with(user.button("Check"))
    user.visit(f"{TEN}&fire_chance=0.5&theme={theme}")
    check_with(page.locator(".odds[aria-busy=false]"))

    page.set_viewport_size({"width": 320, "height": 480})
    check_with(page.locator(".frame.small.low"))

    page.set_viewport_size({"width": 1366, "height": 768})
    expect(page.locator(".frame.small")).to_have_count(0)
    user.position.evaluate("""(caption) => {
        caption.style.color = "color-mix(in srgb, var(--text) 20%, var(--background))";
        caption.after(document.createElement("button"));
    }""")
    found = {fault.split(":")[0] for fault in serious_faults(page)}
    assert found == {"button-name", "color-contrast"}
