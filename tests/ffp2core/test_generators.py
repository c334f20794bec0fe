import networkx as nx
import numpy as np
import pytest

from ffp2core import InputError, generate, simulate, to_networkx
from ffp2core.generators.families import FAMILIES
from ffp2core.generators.landscape import Terrain, crossing_times


@pytest.mark.parametrize("kind", FAMILIES)
def test_every_kind_is_seeded_and_follows_its_settings(kind):
    instance = generate(nodes=120, fires=3, floods=2, firefighters=4, seed=7, kind=kind)
    assert np.bincount(instance.state).tolist() == [115, 3, 2]
    assert [instance.fire_loss.sum(), instance.flood_loss.sum()] == pytest.approx([500, 500])
    assert instance.fingerprint == generate(120, 3, 2, 4, 7, kind=kind).fingerprint
    assert instance.fingerprint != generate(120, 3, 2, 4, 8, kind=kind).fingerprint
    assert [generate(n, 1, 0, kind=kind).num_nodes for n in (1, 2, 3)] == [1, 2, 3]


def test_the_recipe_gives_every_pair_the_same_chance():
    count, draws = 6, 1500
    present = np.zeros((count, count))
    for seed in range(draws):
        present[tuple(generate(count, seed=seed).edges.T)] += 1
    assert present[np.triu_indices(count, 1)] / draws == pytest.approx(2.5 / count, abs=0.045)


def test_grids_and_trees_are_what_they_say():
    grid = to_networkx(generate(25, kind="grid", losses="unit"))
    assert nx.is_isomorphic(grid, nx.grid_2d_graph(5, 5))
    assert generate(25, kind="grid", degree=8).num_edges == 40 + 32
    tree = generate(200, kind="tree")
    assert nx.is_tree(to_networkx(tree))
    assert tree.state[0] == 1


def test_fire_runs_uphill_and_with_the_wind_and_water_only_downhill():
    middle, east, west, north, south = range(5)
    places = np.array([(1, 1), (2, 1), (0, 1), (1, 2), (1, 0)])
    hillside = Terrain(places, 3, height=2.0 * places[:, 1], fuel=np.ones(5))
    arcs = np.array([(middle, head) for head in (east, west, north, south)])
    fire, water = crossing_times(hillside, arcs)
    assert fire.tolist() == [0.67, 1.5, 0.71, 1.4]
    assert water.tolist() == [np.inf, np.inf, np.inf, 1.99]
    assert crossing_times(hillside._replace(fuel=np.full(5, 0.5)), arcs)[0][1] == 3


@pytest.mark.parametrize("nodes", [100, 2500])
def test_a_landscape_has_a_quick_fire_a_slow_flood_and_crews_that_come_late(nodes):
    land = generate(nodes, firefighters=2, kind="landscape")
    tails, heads, _ = land.arcs(1)
    assert nx.is_directed_acyclic_graph(nx.DiGraph(zip(tails, heads, strict=True)))
    game = simulate(land, [])
    flooded = game.flooded_time[game.flooded_time < np.inf]
    assert game.burned_time.max() < flooded.max()
    assert 0.1 < len(flooded) / nodes < 0.9
    assert land.coordinates[game.flooded_time == 0, 1] > 0.6 * nodes**0.5
    assert sum(count for _, count in land.timetable) == 2 * nodes**0.5
    assert 0.01 < np.mean(game.burned_time < land.timetable[0][0]) < 0.3
    assert generate(nodes, firefighters=0, kind="landscape").timetable == ()


def test_a_seeded_landscape_is_the_same_on_every_machine():
    assert generate(400, 2, 1, 3, 11, kind="landscape").fingerprint[:16] == "05fa644ab8110e88"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"kind": "gird"}, "did you mean 'grid'"),
        ({"nodes": 3, "fires": 2}, "fires plus floods"),
        ({"nodes": 10**9}, "too many nodes"),
        ({"nodes": 10**6, "degree": 10**4}, "too many edges"),
        ({"seed": -1}, "seed must be at least 0"),
    ],
)
def test_a_wrong_setting_is_named(settings, message):
    with pytest.raises(InputError, match=message):
        generate(**settings)
