import io
import json
import re

from PIL import Image
from playwright.sync_api import expect

from ffp2core import Instance
from ffp2core.formats.own.instance_file import instance_text
from tests.ffp2core.formats.samples import workbook

TEN = "example=ten-nodes-fire-and-flood"
CLASSIC = "1\n4\n3\nrandom\n1\n0\n0 1\n1 2\n2 3\n"


def test_a_wrong_file_is_named_and_the_screen_stays(user):
    user.visit(f"{TEN}&step=2").upload({"cut.in": CLASSIC[:-4]})
    expect(user.page.get_by_role("dialog")).to_contain_text(
        re.compile("cut.in: .*(ends|truncated|cut)")
    )
    user.choose_files({"plan.json": "[[8], [7]]"}, "Choose a plan")
    expect(user.page.get_by_role("dialog")).to_contain_text("step 2: node 7 cannot be defended")
    expect(user.loss).to_have_text("348")
    user.choose_files({"plan.txt": "8\n6\n"}, "Choose a plan")
    expect(user.field("Order")).to_have_value("8, 6")
    user.upload({"path.in": CLASSIC})
    user.expect_counts(3, 1, 0, 0, 0)


def test_tables_without_sources_invite_some_and_offer_their_attributes(user):
    edges = "Source;Target\r\nZoë;007\r\n007;NA\r\n".encode("utf-16")
    user.visit().upload({"edges.csv": edges, "nodes.csv": "id,people\nZoë,5\n007,20\nNA,300\n"})
    expect(user.card).to_contain_text("Place a source")
    user.press("Open")
    user.choose("Fire loss", "people")
    user.press("Read it again")
    expect(user.page.get_by_role("dialog")).to_be_hidden()
    user.click("007")
    expect(user.loss).to_have_text("20")

    user.upload({"path.in": CLASSIC})
    expect(user.title).to_have_text("path")
    user.press("Open")
    expect(user.menu("Fire loss")).to_have_text("Default")


def test_every_export_downloads(user, tmp_path):
    user.visit("example=ten-nodes-fire&step=1")
    assert Image.open(io.BytesIO(user.export("Animation (GIF)"))).n_frames >= 3
    assert Image.open(io.BytesIO(user.export("This step (PNG)"))).format == "PNG"
    assert b"Defended" in user.export("This step (SVG)")
    assert b"step" in user.export("Timeline (CSV)").lower()
    assert user.export("Replay (.vis)").split()[:4] == [b"10", b"12", b"1", b"5"]

    page = user.export("Web page (HTML)").decode()
    user.page.goto("about:blank")
    user.page.set_content(page)
    before = user.page.screenshot()
    user.page.locator("input[type=range]").fill("0")
    assert user.page.screenshot() != before


def test_a_link_and_a_run_file_restore_what_was_on_show(user, new_user):
    user.visit(TEN).type("Order", "9, 2")
    user.type("Firefighters per step", 1)
    user.page.wait_for_url(re.compile("firefighters=1"))
    user.page.get_by_label("The paper's colours").check()
    user.page.get_by_label("Half steps").check()
    user.press("Step forward")
    user.page.wait_for_url(re.compile("half=defend.*palette=paper"))
    run = user.export("Run file (JSON)")
    user.press("Share")
    link = user.field("Link").input_value()

    friend = new_user().visit(link.partition("?")[2])
    stranger = new_user().visit()
    stranger.upload({"run.json": run})
    for other in (friend, stranger):
        other.expect_counts(7, 1, 1, 0, 1)
        expect(other.field("Order")).to_have_value("9, 2")
        expect(other.page.get_by_label("The paper's colours")).to_be_checked()
    stranger.reload().expect_counts(7, 1, 1, 0, 1)


def test_a_wrong_address_says_what_is_wrong(user):
    user.visit(f"{TEN}&plan=8,42&step=1&view=nope")
    expect(user.alerts).to_contain_text("unknown view 'nope'")
    expect(user.alerts).to_contain_text("unknown node 42")
    expect(user.position).to_have_text("Step 1 of 4")
    for query, message in (
        ("nodes=1000000000", "at most 100,000"),
        ("example=../x", "unknown example"),
        ("own=1", "is not here"),
    ):
        user.visit(query)
        expect(user.alerts).to_contain_text(message)
        expect(user.title).to_have_text("Riverside town")


def test_text_stays_text_in_every_view(user):
    text = '<img src="http://127.0.0.1:1/x">**b** $$x$$ :material/star: &amp;'
    instance = Instance(
        [text, "b", "c"], [(0, 1), (0, 2)], state=[0, 1, 0], name=text, elements=(text, "flood")
    )
    page = user.visit().page
    user.upload({f"{text}.json": "{"})
    expect(page.get_by_role("dialog")).to_contain_text("$$x$$ :material/star: &amp;.json")
    user.choose_files({"hostile.json": instance_text(instance)})
    expect(user.title).to_have_text(text)
    expect(user.menu("Instance")).to_have_text(text.replace(":material", ":\u2060material"))
    user.click(text)
    expect(user.card).to_contain_text(text)
    expect(page.get_by_role("tooltip")).to_contain_text(text)
    user.go("Compare")
    expect(page.get_by_text(f"only A defends {text}").filter(visible=True).first).to_be_visible()
    user.go("Solve")
    user.press("Start")
    expect(user.caption).to_contain_text("optimal")
    user.go("Runs")
    expect(page.locator(".tabulator-cell[tabulator-field=instance]")).to_have_text(text)
    assert json.loads(user.export("Run file (JSON)"))["instance"]["graph"]["name"] == text
    expect(page.locator("img")).to_have_count(0)


def test_the_page_says_how_a_file_was_read_or_what_it_seems_to_be(user):
    user.visit().upload({"costs.txt": "12.5 40.25\n3.75 71.5\n66.25 8.5\n"})
    dialog = user.page.get_by_role("dialog")
    expect(dialog).to_contain_text("this seems to be a table of values")
    user.choose("Format", "edge-list")
    user.press("Read it again")
    expect(user.page.get_by_text("First nodes: 12.5, 40.25")).to_be_visible()

    roads = [["km", "To", "From"], [5, "Ulm", "Bonn"], [7, "Kiel", "Ulm"]]
    user.upload({"roads.xlsx": workbook(Roads=roads)})
    reading = user.page.get_by_text("Format: edge-list")
    expect(reading).to_contain_text("Sheet: Roads")
    expect(reading).to_contain_text("Columns: From and To")
    expect(reading).to_contain_text("First nodes: Bonn, Ulm, Kiel")
    user.choose("Instance", "Riverside town")
    expect(reading).to_be_hidden()


def test_a_typed_name_that_fits_two_nodes_is_pointed_out(user):
    instance = Instance([0, 1, 2], [(0, 1), (1, 2)], state=[0, 0, 1], labels=["1", "2", "3"])
    user.visit().upload({"shifted.json": instance_text(instance)})
    user.expect_counts(2, 1, 0, 0, 0)
    user.type("Order", "1")
    expect(user.alerts).to_contain_text("took 1 for the id of the node named '2'")


def test_a_files_chances_are_offered_and_a_typed_one_counts(user):
    files = {"contacts.csv": "from,to,probability\na,b,30%\n", "nodes.csv": "id,state\na,B\nb,U\n"}
    user.visit().upload(files)
    user.press("Use its chances…")
    dialog = user.page.get_by_role("dialog")
    dialog.get_by_role("combobox", name="Fire chance").click()
    user.page.get_by_role("option", name="probability").click()
    dialog.get_by_role("combobox", name="Flood chance").fill("0,2")
    user.choose("Tries", "Until one succeeds")
    user.press("Read it again")
    expect(dialog).to_be_hidden()
    game = json.loads(user.export("Run file (JSON)"))["instance"]
    assert game["edges"] == [
        {"source": "a", "target": "b", "fire_chance": 0.3, "flood_chance": 0.2}
    ]
    assert game["graph"]["retry"]
