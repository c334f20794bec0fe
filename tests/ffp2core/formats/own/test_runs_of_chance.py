"""Run files whose loss is an estimate."""

import json
from dataclasses import replace

import pytest

from ffp2core import InputError, Instance, Result, expect
from ffp2core.formats import vis_text
from ffp2core.formats.own.run_file import run_to_dict
from ffp2core.result import Progress
from tests.ffp2core.chance_reference import TRIANGLE
from tests.ffp2core.formats.samples import opened, refusal

HISTORY = (Progress(0.1, 5, 2.2, error=0.03),)
RUN = Result(TRIANGLE, ["c", "d"], 2.001, history=HISTORY, error=0.002, outcomes=125_000)


def reopened(run=RUN, options=None, **changes):
    return opened(json.dumps(run_to_dict(run) | changes), **options or {})


def test_a_run_keeps_its_errors():
    found = reopened()
    assert (run_to_dict(found.run), found.notes) == (run_to_dict(RUN), ())
    assert (found.run.error, found.run.outcomes, found.run.history) == (0.002, 125_000, HISTORY)
    assert '"error" must be 0 or more' in refusal(json.dumps(run_to_dict(RUN) | {"error": -1}))


@pytest.mark.parametrize("outcomes", [64, 200_000])
def test_honest_estimates_are_believed(outcomes):
    # Too rare for the check's own outcomes to show.
    disaster = Instance("ac", [(0, 1)], state=[1, 0], fire_loss=[0, 1e6], fire_chance=2e-5)
    for game in (TRIANGLE, disaster):
        for seed in range(1, 11):
            risk = expect(game, [], outcomes, seed)
            run = Result(game, [], risk.loss, error=risk.error, outcomes=outcomes)
            found = reopened(run)
            assert (found.run.loss, found.notes) == (risk.loss, ())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"loss": 1.9}, "was not confirmed"),
        ({"loss": 1.5, "outcomes": 10**18}, "was not confirmed"),
        ({"loss": 1.5, "outcomes": 2}, "was not confirmed"),
        ({"loss": -3, "error": 1e9}, "was not confirmed"),
        ({"loss": 2, "error": None}, "has no standard error"),
    ],
)
def test_a_false_or_bare_loss_gives_way_to_a_measured_one(changes, said):
    found = reopened(**changes)
    assert said in found.notes[0]
    assert abs(found.run.loss - 2) < 4 * found.run.error < 0.05
    assert found.run.outcomes >= 10_000


def test_nothing_is_proved_under_chance():
    found = reopened(optimal=True, lower_bound=2)
    assert (found.run.optimal, found.run.lower_bound, found.run.loss) == (False, None, RUN.loss)
    assert "optimal" in found.notes[0]


def test_a_plan_is_measured_again_on_another_game():
    run = reopened(options={"retry": True}).run
    assert abs(run.loss - 2.5) < 4 * run.error
    certain = reopened(options={"fire_chance": 1}).run
    assert (certain.loss, certain.error, certain.outcomes) == (3, None, 0)
    assert "error" not in run_to_dict(certain)


def test_a_replay_file_refuses_chances():
    game = Instance("cd", [(0, 1)], state=[1, 0], fire_chance=0.5)
    with pytest.raises(InputError, match="cannot hold chances"):
        vis_text(replace(RUN, instance=game, plan=[]))
