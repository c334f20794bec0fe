from dataclasses import replace

import pytest

import explorer.cli
from explorer.drawing.graph_style import look_for
from explorer.export import export_bytes
from ffp2core import InputError, Instance, expect, simulate
from ffp2core.formats import run_text
from ffp2core.result import result_of
from ffp2core.text import loss_text
from tests.explorer.drawing.games import chancy_grid, fork
from tests.explorer.export.reading import csv_rows, html_scene, svg_texts


@pytest.mark.parametrize(
    "rules", [{}, {"retry": True, "fire_time": 0.7}, {"retry": True, "fire_chance": 1e-7}]
)
def test_an_export_names_its_outcome_and_the_expected_loss(rules):
    run = replace(result_of(simulate(chancy_grid(**rules))), view={"outcome": 3})
    timeline = simulate(run.instance, [], 3)
    texts = svg_texts(export_bytes("svg", run))
    assert f"Loss {loss_text(timeline.loss)}" in texts
    assert any(text.startswith("Outcome 3 ") for text in texts)
    assert any(text.endswith(loss_text(run.loss, run.error)) for text in texts)
    if run.instance.fire_chance[0] == 0.5:
        last = csv_rows(export_bytes("csv", run))[-1]
        assert float(last["loss"]) == pytest.approx(timeline.loss)
        assert (last["outcome"], int(last["failed_tries"])) == ("3", timeline.failures.number.sum())


def test_a_failed_try_is_crossed_until_one_gets_across():
    pair = Instance("ab", [(0, 1)], state=[1, 0], fire_chance=0.2, retry=True)
    seed = next(seed for seed in range(99) if simulate(pair, [], seed).burned_at[1] == 3)
    marks = html_scene(export_bytes("html", result_of(simulate(pair)), outcome=seed))["marks"]
    lines = [
        mark for mark in marks if mark["kind"] == "Lines" and mark["colour"] == look_for().fire
    ]
    spans = [(mark["since"], mark["until"]) for mark in lines if any(mark["since"])]
    assert spans == [([1], [3])] * 2


def test_the_command_exports_the_risks(tmp_path):
    instance = chancy_grid()
    run = tmp_path / "run.json"
    run.write_text(run_text(result_of(simulate(instance, instance.ids))))
    for name in ("risk.csv", "risk.svg"):
        assert not explorer.cli.main(["export", str(run), str(tmp_path / name), "--risk", "flood"])
    rows = csv_rows((tmp_path / "risk.csv").read_bytes())
    risk = expect(instance, instance.ids, int(rows[0]["outcomes"]))
    assert [float(row["flooded"]) for row in rows] == pytest.approx(risk.flooded, rel=1e-5)
    texts = svg_texts((tmp_path / "risk.svg").read_bytes())
    assert f"Expected loss {loss_text(risk.loss, risk.error)}" in texts
    assert "How often lost to flood  0" in texts


@pytest.mark.parametrize(
    ("game", "kind", "options", "message"),
    [
        (fork, "png", {"risk": "any"}, "no chance"),
        (fork, "png", {"outcome": 2}, "no chance"),
        (chancy_grid, "gif", {"risk": "any"}, "does not move"),
        (chancy_grid, "png", {"risk": "any", "step": 1}, "takes no step"),
        (chancy_grid, "png", {"risk": "smoke"}, "unknown risk"),
        (chancy_grid, "png", {"outcome": -1}, "outcome must be"),
    ],
)
def test_what_cannot_be_shown_is_refused(game, kind, options, message):
    with pytest.raises(InputError, match=message):
        export_bytes(kind, result_of(simulate(game())), **options)
