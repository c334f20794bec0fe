import re
import shutil
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

import ffp2core
from ffp2core.cli import main
from ffp2core.formats.own.run_file import run_text
from tests.browser.driver import serving
from tests.literal import worked_example

_A_MARK_AT_THE_EDGE_IS_PAINTED_OVER = """async () => {
    const [plot] = Bokeh.index.query((view) => view.canvas_view);
    const { ctx } = plot.canvas_view.primary;
    ctx.fillStyle = "red";
    ctx.fillRect(0, 50, 1, 1);
    await new Promise((done) => {
        plot.repainted.connect(done);
        plot.request_repaint();
    });
    return ctx.getImageData(0, 50, 1, 1).data[1] === 255;
}"""


def bench(folder, *solvers):
    flags = [word for solver in solvers for word in ("--solver", solver)]
    files = map(str, sorted(folder.glob("*.json")))
    out = folder / "runs.sqlite"
    assert main(["bench", *files, *flags, "--runs", "2", "--workers", "1", "--out", str(out)]) == 0
    return out


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    for name, nodes in (("small", 20), ("large", 40)):
        instance = ffp2core.generate(nodes, 3, firefighters=2, seed=1).replace(name=name)
        ffp2core.save(instance, folder / f"{name}.json")
    return bench(folder, "gls", "eda:generations=3")


def cells(user, column):
    return user.page.locator(f".tabulator-cell[tabulator-field={column}]")


def test_from_an_uploaded_store_to_the_step_where_two_plans_part(user, store, capsys):
    page = user.visit().page
    user.upload({"runs.sqlite": store.read_bytes()})
    expect(cells(user, "instance")).to_have_text(["small", "small", "large", "large"])
    expect(page.get_by_text("Wilcoxon p =")).to_be_visible()
    user.press("Download")
    table = user.download(page.get_by_role("menuitem", name="By instance, CSV")).decode()
    capsys.readouterr()
    assert main(["report", str(store), "--table", "instance", "--format", "csv"]) == 0
    assert table == capsys.readouterr().out

    user.type("Instance name contains", "LAR")
    expect(cells(user, "instance")).to_have_text(["large", "large"])
    page.locator(".tabulator-col[tabulator-field=min]").click()
    expect(page.locator(".tabulator-col[tabulator-field=min]")).to_have_attribute(
        "aria-sort", "ascending"
    )
    page.locator(".tabulator-col[tabulator-field=min]").click()
    expect(cells(user, "solver").first).to_have_text("gls")
    best = float(cells(user, "min").last.inner_text())
    cells(user, "solver").last.click()
    expect(user.caption).to_have_text(re.compile(rf"^eda \(Generations: 3\).*: {best:g}$"))
    expect(user.title).to_have_text("large")
    user.wait_for_lines("The best centre")
    for row, solver in ((0, "gls"), (1, "eda")):
        user.press("Back to the table")
        cells(user, "solver").nth(row).click()
        expect(user.caption).to_contain_text(solver)
        expect(cells(user, "solver").first).to_be_hidden()

    user.press("Compare")
    user.choose("Plan B", "gls, seed 1")
    expect(page.locator(".caption").last).to_contain_text("B: gls, seed 1")
    step = re.search(r"part at step (\d+)", user.prompt.inner_text())[1]
    user.press(f"Go to step {step}")
    expect(user.position).to_contain_text(f"Step {step} of")
    user.press("Zoom in")
    left, right = page.locator("canvas.graph").evaluate_all(
        "(all) => all.map((one) => one.pointOf('3'))"
    )
    assert left == pytest.approx(right, abs=2)
    user.press("Difference")
    expect(page.locator(".legend")).to_contain_text("Saved by A only")
    user.press("All runs")
    expect(user.caption).to_contain_text("over 4 plans")


def test_a_store_on_the_command_line_is_refreshed_and_a_false_loss_flagged(
    new_user, store, tmp_path
):
    folder = shutil.copytree(store.parent, tmp_path / "copy")
    path = folder / store.name
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE runs SET loss = 1.5 WHERE solver = 'gls'")
    before = path.read_bytes()
    with serving(path) as server:
        user = new_user(server.url).visit()
        cells(user, "solver").filter(has_text="gls").first.click()
        expect(user.prompt).to_contain_text("claims a loss of 1.5, but its plan loses")
        assert path.read_bytes() == before
        user.press("Back to the table")
        bench(folder, "greedy")
        user.press("Refresh")
        expect(cells(user, "solver")).to_have_count(6)
        user.page.close()


def test_the_example_store_run_files_and_stores_that_cannot_be_opened(user, store):
    page = user.visit("view=runs").page
    user.press("Open the example store")
    expect(page.get_by_text(re.compile(r"The example store: \d+ runs"))).to_be_visible()
    expect(cells(user, "solver").first).to_be_visible()
    expect(page.get_by_role("heading", name="auto is best over 52 instances")).to_be_visible()
    assert page.evaluate(_A_MARK_AT_THE_EDGE_IS_PAINTED_OVER)
    user.button("Enlarge").first.click()
    expect(user.button("SVG")).to_have_count(1)
    assert b">ils-sa</text>" in user.download(user.button("SVG"))
    user.press("Back to all")
    expect(user.button("SVG")).to_have_count(3)
    user.press("Download")
    table = user.download(page.get_by_role("menuitem", name="By solver, CSV")).decode()
    assert table.splitlines()[1].startswith("1,auto,52,")
    user.click_dot()
    expect(user.button("Back to the table")).to_be_visible()
    user.press("Back to the table")

    whole = store.read_bytes()
    newer = whole[:60] + (99).to_bytes(4, "big") + whole[64:]
    user.press("Open")
    for content, message in ((b"hello", "no.*store"), (whole[:5000], "damaged"), (newer, "newer")):
        user.choose_files({"runs.sqlite": content})
        expect(page.get_by_role("dialog")).to_contain_text(re.compile(f"runs.sqlite.*{message}"))
    runs = [ffp2core.solve(worked_example(name="mine"), name) for name in ("greedy", "gls")]
    user.choose_files({f"{run.solver}.json": run_text(run) for run in runs})
    expect(page.get_by_role("dialog")).to_be_hidden()
    user.type("Instance name contains", "mine")
    expect(cells(user, "solver")).to_have_text(["gls", "greedy"])
    assert runs[0].loss == float(cells(user, "min").last.inner_text())


def test_the_rules_stand_under_the_name_and_the_table_still_fits(user, store):
    user.visit().upload({"runs.sqlite": store.read_bytes()})
    expect(cells(user, "instance")).to_have_count(4)
    timed = worked_example(name="timed", fire_time=0.5, timetable=[(0.5, 2), (2, 1)])
    run = ffp2core.solve(timed, "greedy")
    user.upload({"timed.json": run_text(run), "again.json": run_text(run)})
    row = cells(user, "instance").filter(has_text="3 firefighters in 2 arrivals, fire time 0.5")
    expect(row).to_be_visible()
    expect(user.page.get_by_text("Not ranked, for too few instances in common")).to_be_visible()
    user.page.get_by_text("Choose a row").evaluate("(line) => line.scrollIntoView()")
    expect(cells(user, "seconds").first).to_be_in_viewport(ratio=1)
    row.click()
    expect(user.title).to_have_text("timed")
    expect(user.caption).to_contain_text(f"{run.loss:g}")
