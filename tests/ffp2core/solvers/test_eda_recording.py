import json

import numpy as np
import pytest

from ffp2core import evaluate, generate, load_run, save_run
from ffp2core.formats import run_text
from ffp2core.result import MOST_GENERATIONS, MOST_MEMBERS
from ffp2core.solvers import run_solver, solve
from ffp2core.solvers.eda import recording

GAME = generate(30, seed=3)
QUICK = {"rounds": 1, "neighbours": 2}


def recorded(instance=GAME, **settings):
    return run_solver(instance, "eda", settings, seed=5, threads=1, recording=True)


@pytest.fixture(scope="module")
def run():
    return recorded(generations=8, population=12)


def test_recording_changes_nothing_and_is_off_for_programs(run):
    plain = solve(GAME, "eda", seed=5, generations=8, population=12)
    assert (plain.plan, plain.evaluations, plain.generations) == (run.plan, run.evaluations, ())
    assert [point.mean for point in plain.history] == [point.mean for point in run.history]


def test_the_record_tells_what_the_algorithm_did(run):
    assert [each.number for each in run.generations] == list(range(9))
    assert run.generations[0].families.tolist() == [0, 1, 2, 3, 4]
    for before, now in zip(run.generations, run.generations[1:], strict=False):
        sources = before.centres[now.parents]
        swaps = np.array([part.range for part in before.components])[now.parents]
        assert ((now.samples != before.members[sources]).sum(axis=1) <= 2 * swaps).all()
        assert now.families.tolist() == before.families[sources].tolist()
        assert now.sizes.tolist() == np.bincount(now.families, minlength=5).tolist()
        assert now.losses.tolist() == evaluate(GAME, now.members).tolist()
        assert (now.losses <= evaluate(GAME, now.samples)).all()
        assert now.losses[now.centres].tolist() == sorted(now.losses)[:5]
    assert (now.samples != now.members).any()
    assert GAME.ids_at(now.best) == run.plan


def test_a_long_run_keeps_its_first_generations_and_its_last():
    numbers = [
        each.number for each in recorded(generations=1501, population=2, **QUICK).generations
    ]
    assert MOST_GENERATIONS // 2 < len(numbers) <= MOST_GENERATIONS
    assert numbers[:64] == list(range(64))
    assert numbers[-1] == 1501


def test_the_record_stays_within_its_bytes(monkeypatch):
    monkeypatch.setattr(recording, "RECORD_BYTES", 6000)
    kept = recorded(generations=90, population=10, **QUICK).generations
    assert sum(each.samples.nbytes + each.members.nbytes for each in kept) <= 6000
    assert [each.number for each in kept] == [0, 1, 2, 4, 8, 16, 32, 64, 90]


def test_of_a_large_population_the_centres_and_the_sizes_are_kept():
    last = recorded(generations=1, population=900, **QUICK).generations[-1]
    assert (len(last.members), last.sizes.sum()) == (MOST_MEMBERS, 900)
    assert last.losses[last.centres].tolist() == sorted(last.losses)[:5]
    assert last.members[last.centres[0]].tolist() == last.best.tolist()


@pytest.mark.parametrize("nodes", [30, 256, 257])
def test_a_run_file_gives_the_record_back(nodes, tmp_path):
    run = recorded(generate(nodes, seed=1), generations=2, population=3, **QUICK)
    save_run(run, tmp_path / "run.json")
    again = load_run(tmp_path / "run.json")
    for one, other in zip(run.generations, again.generations, strict=True):
        assert one.components == other.components
        for name in vars(one).keys() - {"components"}:
            assert np.array_equal(getattr(one, name), getattr(other, name))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"orders": "not packed"}, "cannot be unpacked"),
        ({"orders": "eJwDAAAAAAE="}, "must be 25 orders of all 30 nodes"),
        ({"centres": [0, 1, 2, 3, 12]}, "5 whole numbers from 0 to 11"),
        ({"families": [True] * 12}, "12 whole numbers"),
        ({"losses": ["a"] * 12}, "finite number"),
        ({"losses": [0.5] * 12}, "do not lose what it says"),
        ({"sizes": [0] * 5}, "add up to less"),
        ({"number": 0}, "start at 0 and rise"),
        ({"components": []}, "1 to 100"),
    ],
)
def test_a_damaged_record_costs_only_itself(run, change, cause, tmp_path):
    data = json.loads(run_text(run))
    data["generations"][2] |= change
    (tmp_path / "run.json").write_text(json.dumps(data))
    with pytest.warns(UserWarning, match=f"left out its generations: entry 3: .*{cause}"):
        again = load_run(tmp_path / "run.json")
    assert (again.plan, again.history, again.generations) == (run.plan, run.history, ())
