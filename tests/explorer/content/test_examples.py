import networkx as nx
import numpy as np
import pytest

import ffp2core
from explorer.assets import ASSETS
from explorer.content.examples import DEFAULT_EXAMPLE, EXAMPLES
from explorer.drawing.cells import cells_of
from explorer.drawing.layouts.kernels import crossings


def test_every_file_is_on_the_menu():
    stored = {key for key, example in EXAMPLES.items() if example.recipe is None}
    assert {path.stem for path in (ASSETS / "examples").glob("*.json")} == stored


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_opens_with_positions_and_a_plan_that_helps(key):
    result = EXAMPLES[key].load()
    assert result is EXAMPLES[key].load()
    assert result.instance.coordinates is not None
    assert (result.error is not None) == result.instance.is_random
    risk = ffp2core.expect(result.instance, result.plan, outcomes=result.outcomes or 1)
    assert result.loss == pytest.approx(risk.loss)
    assert result.loss < 0.6 * ffp2core.expect(result.instance, outcomes=512).loss


def test_the_worked_examples_end_as_documented():
    assert EXAMPLES["ten-nodes-fire"].load().timeline.saved == 6
    assert EXAMPLES["ten-nodes-fire-and-flood"].load().loss == 352


def test_the_town_is_a_planar_map_that_shows_every_state_and_can_be_improved():
    town = EXAMPLES[DEFAULT_EXAMPLE].load()
    instance = town.instance
    assert instance.is_classic
    assert crossings(instance.coordinates.copy(), instance.game.edges) == 0
    assert 6 <= town.timeline.num_steps <= 9
    assert town.timeline.counts[-1].min() >= 5
    assert ffp2core.solve(instance, "cp-sat", threads=1).loss < town.loss


def test_the_karate_club_is_zacharys():
    example = EXAMPLES["karate"]
    assert example.load().instance.edges.tolist() == sorted(
        map(sorted, nx.karate_club_graph().edges)
    )
    assert "Zachary" in example.description


def test_the_landscape_is_a_map_on_which_the_stored_walls_still_hold():
    land = EXAMPLES["landscape"].load()
    assert cells_of(land.instance, land.instance.coordinates) is not None
    assert land.loss == pytest.approx(166.94, abs=0.01)
    assert land.timeline.counts[-1].min() >= 50


def test_the_plan_for_the_water_mains_is_optimal_as_it_says():
    mains = EXAMPLES["net3"].load()
    best = ffp2core.solve(mains.instance, "cp-sat", threads=1)
    assert best.optimal
    assert mains.loss == pytest.approx(best.loss)


def test_the_water_mains_are_credited_and_keep_their_notice():
    example = EXAMPLES["net3"]
    assert example.load().instance.directed
    assert "EPANET" in example.description
    notice = (ASSETS / "examples" / "net3-licence.txt").read_text("utf-8")
    assert "Copyright 2024 National Technology & Engineering Solutions of Sandia" in notice


def test_the_air_routes_are_one_network_on_a_map_and_credited():
    example = EXAMPLES["airports"]
    routes = example.instance
    assert routes.num_nodes == 305
    assert nx.is_connected(ffp2core.to_networkx(routes))
    place = dict(zip(routes.ids, routes.coordinates, strict=True))
    assert place["SEA"][0] < place["DEN"][0] < place["ORD"][0] < place["BOS"][0]
    assert max(place["ANC"][1], place["HNL"][1], place["SJU"][1]) < place["IAH"][1]
    assert "made-up" in example.description
    assert "Bureau of Transportation Statistics" in example.description


def test_the_air_routes_count_in_steps_and_leave_much_to_luck():
    run = EXAMPLES["airports"].load()
    assert not run.instance.is_timed
    lucky, unlucky = np.quantile(ffp2core.expect(run.instance, run.plan, 512).losses, [0.1, 0.9])
    assert unlucky > 2 * lucky


def test_the_plan_for_the_air_routes_beats_the_biggest_airports_first_as_it_says():
    run = EXAMPLES["airports"].load()
    biggest = run.instance.ids_at(np.argsort(-run.instance.fire_loss))
    assert run.loss < 0.85 * ffp2core.expect(run.instance, biggest, 4096).loss
