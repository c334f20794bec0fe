import csv
import io
from urllib.parse import urlsplit

import pytest
import segno
from PIL import Image
from playwright.sync_api import expect

from tests.browser.axe import serious_faults
from tests.browser.driver import User, serving
from tests.browser.pupil import Pupil

NAME = "=<img src=x>"


@pytest.fixture
def phone(browser):
    size = {"width": 390, "height": 664}
    with browser.new_context(viewport=size, has_touch=True, reduced_motion="reduce") as context:
        yield User(context, "")


def join(phone, url, name):
    phone.page.goto(url)
    phone.type("Your nickname", name)
    assert serious_faults(phone.page) == []
    phone.press("Join")
    expect(phone.prompt).to_contain_text("Step 1")


def spread_from(phone, first):
    for step in range(first, 5):
        expect(phone.prompt).to_contain_text(f"Step {step}")
        phone.press("Let it spread")
    expect(phone.prompt).to_contain_text("Handed in")


def squares_on_screen(picture, side):
    image = Image.open(io.BytesIO(picture.screenshot())).convert("L")
    square = min(image.size) / side
    left, top = ((length - min(image.size) + square) / 2 for length in image.size)
    inner = range(4, side - 4)
    return [
        [image.getpixel((left + x * square, top + y * square)) < 128 for x in inner] for y in inner
    ]


def test_a_class_plays_and_the_teacher_reveals_maps_compares_and_downloads(user, phone, new_user):
    user.visit("example=ten-nodes-fire-and-flood").press("Challenge")
    screen, names = (
        user.page.locator(".screen").first,
        user.page.locator(".finished button:visible"),
    )
    expect(screen).to_contain_text("ffp2-explorer --address 0.0.0.0")
    url = user.page.locator("a.address").get_attribute("href")
    join(phone, url.lower(), NAME)
    assert phone.button("Hint").count() == 0
    for node in (7, 8):
        phone.page.touchscreen.tap(*phone.point(node))
    expect(phone.prompt).to_contain_text("all are placed")
    phone.page.reload()
    phone.press("Let it spread")
    expect(phone.prompt).to_contain_text("Step 2")
    assert serious_faults(phone.page) == []
    for node in (1, 4):
        phone.page.touchscreen.tap(*phone.point(node))
    spread_from(phone, 2)
    for name in ("Idle", "Rude"):
        pupil = Pupil(url)
        pupil.ask(name=name, gesture={"type": "action", "name": "finish"})
        assert pupil.ask(gesture={"type": "action", "name": "reveal"})["state"] == "error"
        pupil.leave()
    loss = phone.loss.inner_text()
    expect(names).to_have_text([f"1{NAME}{loss}", "2Idle605", "2Rude605"])

    other = new_user().visit(urlsplit(user.page.url).query)
    expect(other.button("Start a challenge")).to_be_visible()
    other.page.close()
    user.reload().press("Remove a name")
    names.filter(has_text="Rude").click()
    user.press("Reveal the solvers")
    expect(names).to_have_count(5)
    expect(names.first).to_contain_text("The optimum")
    expect(phone.prompt).to_contain_text("Place 1 of 2")
    assert serious_faults(user.page) == []
    rows = csv.DictReader(io.StringIO(user.download(user.button("Download CSV")).decode()))
    students = {row["name"]: row["loss"] for row in rows if row["kind"] == "student"}
    assert students == {f"'{NAME}": loss, "Idle": "605"}

    user.press("Map")
    expect(user.page.locator(".legend")).to_contain_text("Up to 50%4")
    names.filter(has_text=NAME).click()
    expect(user.caption).to_have_text(f"{NAME}: loss {loss}")
    user.press("Compare with…")
    names.filter(has_text="Idle").click()
    expect(user.page.locator(".caption .name")).to_have_text([f"A: “{NAME}”", "B: “Idle”"])
    user.press("Challenge")
    user.press("Close")
    expect(phone.button("Play again")).to_be_hidden()
    assert phone.faults == []


def test_a_challenge_shows_its_code_and_outlives_a_restart(browser, phone):
    flags = ("--allow-origin", "https://school.example/ffp2")
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        with serving(*flags) as server:
            teacher = User(context, server.url).visit("example=ten-nodes-fire&theme=dark")
            teacher.press("Challenge")
            address = teacher.page.locator("a.address").inner_text()
            assert address[:-4] == "https://school.example/ffp2/c/"
            code = [list(map(bool, row)) for row in segno.make_qr(address, error="m").matrix]
            assert squares_on_screen(teacher.page.locator(".qr"), len(code) + 8) == code
            url = f"{server.url}c/{address[-4:]}"
            join(phone, url, "Ada")
            phone.press("Let it spread")
            expect(teacher.page.locator(".count")).to_have_text("0 of 1 finished")
            assert serious_faults(teacher.page) == []
            teacher.go("Replay")
            teacher.choose("Instance", "Riverside town")
            expect(teacher.title).to_have_text("Riverside town")
            pupil = Pupil(url)
            pupil.ask(name="Ben Late", gesture={"type": "action", "name": "finish"})
            pupil.leave()
            teacher.page.wait_for_function("JSON.stringify(sessionStorage).includes('Ben Late')")
        phone.press("Let it spread")
        phone.press("Let it spread")
        expect(phone.page.locator("#link")).to_have_text("Reconnecting…")
        with serving(*flags, port=urlsplit(server.url).port) as server:
            spread_from(phone, 3)
            teacher.wait().press("Challenge")
            teacher.press("Keep this one")
            expect(teacher.page.locator(".finished bdi")).to_have_text(["Ada", "Ben Late"])
            assert "Traceback" not in server.news()
