import json
import re

from playwright.sync_api import expect

TEN = "example=ten-nodes-fire-and-flood&view=solve"


def start_endless_eda(user):
    user.visit("example=paper-50&view=solve").choose("Solver", "EDA")
    user.press("Settings")
    user.type("Generations", 1_000_000)
    user.press("Start")


def test_watching_pausing_and_stopping_the_eda(user):
    start_endless_eda(user)
    expect(user.button("Show population")).to_be_visible()
    user.wait_for_lines("Best", "Population mean ± spread", "Family 5", "Greedy")
    user.press("Pause")
    expect(user.prompt).to_contain_text("Paused")
    user.press("Show population")
    expect(user.page.locator(".legend")).to_contain_text("Plans that defend it")
    user.press("Resume")
    expect(user.prompt).to_contain_text("Searching")
    user.go("Replay")
    user.press("Step forward")
    expect(user.position).to_contain_text("Step 1 of")
    user.go("Solve")
    user.press("Stop")
    expect(user.prompt).to_contain_text("Stopped")

    run = json.loads(user.download(user.button("Download run")))
    assert (run["solver"], run["ended"], run["settings"]["generations"]) == (
        "eda",
        "stopped",
        10**6,
    )
    user.press("Replay best")
    user.press("Last step")
    expect(user.loss).to_have_text(f"{round(run['loss'], 2):g}")


def test_stepping_through_the_eda_and_comparing_two_of_its_plans(user):
    line = user.page.locator(".stage-line")
    user.visit("example=paper-50&view=solve").choose("Solver", "EDA")
    for words in (
        "5 random orders",
        "Local search",
        "first centres",
        "probability",
        "50 new plans",
    ):
        user.press("Step")
        expect(line).to_contain_text(words)
    user.press("Skip to end")
    expect(line).to_contain_text("Generation 100 of 100")
    user.dot("Optimum")
    user.page.get_by_role("slider").fill("1")
    expect(line).to_contain_text("Generation 1 of 100")
    user.page.get_by_label("Axis").select_option("Evaluations")
    user.page.get_by_label("Show", exact=True).select_option("Range")
    user.wait_for_lines("The best centre")

    user.page.mouse.move(*user.dot("Generation 1, centre 1"))
    expect(user.caption).to_contain_text("Generation 1, centre 1: loss")
    expect(line).to_contain_text("Kendall diameter")
    user.page.mouse.move(0, 0)
    expect(user.caption).to_contain_text("The best so far")
    user.page.mouse.click(*user.dot("Generation 1, centre 1"))
    expect(user.prompt).to_contain_text("Click a second plan")
    user.page.mouse.click(*user.dot("Greedy"))
    user.press("Compare them")
    expect(user.caption).to_contain_text("A: Generation 1, centre 1")


def test_buttons_keep_the_focus_and_a_slow_press_while_progress_streams(user):
    def wait_for_news():
        expect(user.prompt).not_to_have_text(user.prompt.text_content())

    start_endless_eda(user)
    user.button("Show population").focus()
    wait_for_news()
    expect(user.button("Show population")).to_be_focused()
    user.button("Stop").hover()
    user.page.mouse.down()
    wait_for_news()
    user.page.mouse.up()
    expect(user.prompt).to_contain_text("Stopped")


def test_a_slow_browser_neither_echoes_the_server_nor_lets_start_overtake_a_setting(user):
    user.visit("example=paper-50&view=solve").choose("Solver", "EDA")
    user.press("Settings")
    second_value_while_the_first_is_drawn = """async (input) => {
        const models = [...Bokeh.documents[0].all_models];
        const { data } = models.find((model) => model.data?.label === "Generation");
        const receive = (values) => data.setv(values, { sync: false });
        const values = [];
        data.properties.value.change.connect(() => values.push(data.value));
        await new Promise((done) => {
            input.setAttribute = (name) => {
                if (name !== "aria-valuenow") return;
                delete input.setAttribute;
                done(receive({ value: 2 }));
            };
            receive({ end: 9, value: 1 });
        });
        for (const _ of "123") await new Promise(requestAnimationFrame);
        return values;
    }"""
    slider = user.page.get_by_role("slider")
    assert slider.evaluate(second_value_while_the_first_is_drawn) == [1, 2]

    leave_and_press = """async (field, button) => {
        await field.blur();
        button.click();
    }"""
    user.field("Generations").fill("7")
    user.field("Generations").evaluate(leave_and_press, user.button("Start").element_handle())
    expect(user.page.locator(".stage-line")).to_contain_text(re.compile(r"Generation \d of 7"))


def test_tabs_queue_for_solvers_and_a_place_is_freed_by_closing_or_changing_instance(new_user):
    first, second, third = users = [new_user() for _ in range(3)]
    # All load before any solves, and none plays an EDA back: either would slow the others.
    for user in users:
        user.visit("example=karate&view=solve").choose("Solver", "Wall search")
        user.type("Seconds", 900)
    for user in users:
        user.press("Start")
        expect(user.prompt).to_contain_text("queue" if user is third else "Searching")
    first.choose("Instance", "Tree")
    expect(first.prompt).to_contain_text("Press Start")
    expect(third.prompt).to_contain_text("Searching")
    expect(third.title).not_to_have_text("Tree")
    first.press("Start")
    expect(first.prompt).to_contain_text("Number 1 in the queue")
    second.page.close()
    expect(first.prompt).to_contain_text("Searching")


def test_a_proof_and_errors_appear_on_the_page(user):
    user.visit(TEN).type("Seconds", "soon")
    user.press("Start")
    expect(user.alerts).to_contain_text("The time limit must be a number")
    user.type("Seconds", "")
    user.press("Start")
    expect(user.caption).to_contain_text("optimal")
    user.wait_for_lines("Lower bound")

    # This one is raised on the solver's thread.
    user.visit("kind=grid&nodes=900&view=solve").choose("Solver", "EDA")
    user.press("Settings")
    user.type("Population", 100_000)
    user.press("Start")
    expect(user.prompt).to_contain_text("Failed: population times nodes")


def test_a_race_and_a_sweep(user):
    user.visit(TEN).press("Race")
    user.choose("Solver", "Greedy rule")
    expect(user.button("Settings")).to_be_visible()
    user.press("Add this solver to the race")
    expect(user.page.get_by_text("greedy", exact=True)).to_be_visible()
    user.press("Start")
    expect(user.prompt).to_have_text("Finished · 4 of 4 done")
    user.wait_for_lines("eda", "ils-sa", "auto", "greedy")

    user.press("Sweep")
    # The sweep's fields push the menu down.
    expect(user.menu("Sweep over")).to_be_visible()
    user.choose("Solver", "Automatic")
    user.type("Firefighters: 1 up to", 5)
    user.press("Start")
    expect(user.prompt).to_have_text("Finished · 5 of 5 done")
    expect(user.caption).to_have_text("5 firefighters: best loss 46, optimal")
    user.go("Runs")
    expect(user.page.get_by_text(re.compile("This tab: 9 runs"))).to_be_visible()


def test_a_sweep_over_the_chance_opens_the_point_that_is_clicked(user):
    user.visit(TEN).press("Sweep")
    user.choose("Sweep over", "Chance")
    user.choose("Chance: 0 up to", "50%")
    user.wait_for_lines("Doing nothing")
    user.choose("Solver", "Greedy rule")
    user.press("Start")
    expect(user.prompt).to_have_text("Finished · 20 of 20 done")
    user.click_dot()
    expect(user.caption).to_have_text(re.compile(r"^Chance 50%: expected loss .* ± .*this outcome"))
    user.press("Replay best")
    user.page.wait_for_url(re.compile("fire_chance=0.5&flood_chance=0.5"))


def test_a_click_on_the_front_of_fire_and_flood_replays_its_plan(user):
    user.visit("example=karate&view=solve").press("Sweep")
    user.choose("Sweep over", "Rumour against flu")
    user.press("Start")
    expect(user.page.get_by_text("The convex part is complete")).to_be_visible()
    user.click_dot()
    expect(user.position).to_have_text(re.compile(r"Step ([1-9]) of \1"))
    expect(user.caption).to_have_text(re.compile(r"^Rumour \d+, flu \d+: loss \d+"))
    user.choose("Instance", "Tree")
    expect(user.menu("Sweep over")).to_have_text("Firefighters")
    expect(user.field("Firefighters: 1 up to")).to_be_visible()
