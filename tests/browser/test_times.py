import re

import numpy as np
from playwright.sync_api import expect

from ffp2core import generate, simulate
from ffp2core.formats import instance_text, run_text
from ffp2core.result import result_of
from tests.explorer.drawing.games import fork


def open_run(user, timeline):
    user.visit().upload({"run.json": run_text(result_of(timeline))})
    expect(user.title).to_have_text(timeline.instance.name)
    expect(user.page.get_by_role("dialog")).to_be_hidden()
    return user.page


def test_replaying_in_time(user):
    page = open_run(user, simulate(fork(delay=2), ["barn", "mill"]))
    legend = page.locator(".legend")
    expect(legend).to_contain_text("One wayFire onlyFlood only")
    user.press("Step forward")
    expect(user.position).to_have_text("Time 0.3 of 7.3arrival 1 of 2")
    user.expect_counts(2, 3, 1, 0, 0)
    expect(legend).to_contain_text("Defended, but lost1")
    user.press("Step forward")
    expect(page.locator(".chip.now")).to_have_text("millat 2")
    page.get_by_label("Time", exact=True).fill("4.5")
    expect(user.loss).to_have_text("28")
    page.wait_for_url(re.compile(r"time=4\.5"))
    user.reload()
    expect(user.position).to_contain_text("Time 4.5 of")

    user.click("barn")
    expect(user.card).to_contain_text("Defended at time 0.3, but lost")
    expect(page.get_by_role("tooltip")).to_contain_text("Fire was held until time 2.3")
    page.mouse.move(*np.mean([user.point("dam"), user.point("mill")], axis=0))
    expect(page.get_by_role("tooltip")).to_have_text("dam → millFire never crossesFlood takes 4")
    page.keyboard.press("ArrowLeft")
    expect(user.position).to_contain_text("Time 2 of")
    page.get_by_label("Speed").select_option("16")
    page.keyboard.press("Space")
    expect(user.loss).to_have_text("48")


def test_playing_from_one_arrival_to_the_next(user):
    user.visit().upload({"fork.json": instance_text(fork())})
    expect(user.title).to_have_text("fork")
    user.go("Play")
    expect(user.prompt).to_have_text("Time 0.3: place 1 firefighter")
    user.expect_counts(3, 2, 1, 0, 0)
    user.page.mouse.move(*user.point("town"))
    expect(user.page.get_by_role("tooltip")).to_contain_text("Fire comes in 1, at time 1.3")
    user.click("barn")
    expect(user.prompt).to_have_text("Time 0.3: all are placed")
    user.press("Let it spread")
    expect(user.prompt).to_have_text("Time 2: place 2 firefighters")
    expect(user.card).to_contain_text("No more firefighters will come")


def test_a_map_of_cells_agrees_with_the_game(user):
    instance = generate(144, kind="landscape", fires=1, floods=1, losses="unit").replace(delay=1)
    timeline = simulate(instance, range(48, 72))
    page = open_run(user, timeline)
    expect(page.locator(".legend")).to_contain_text("Equal time")
    time = float(timeline.step_times[-1])
    page.get_by_label("Time", exact=True).fill(f"{time:g}")
    codes = timeline.codes_at(time)
    user.expect_counts(*np.bincount(np.where(codes & 3, codes & 3, codes), minlength=5))
    expect(user.loss).to_have_text(str(np.count_nonzero(codes & 1) + np.count_nonzero(codes & 2)))
    user.click(77)
    expect(user.card).to_contain_text("Node 77")
