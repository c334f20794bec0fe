import networkx as nx
import numpy as np
import pytest

from ffp2core import InputError, generate, to_networkx
from ffp2core.generators.families import FAMILIES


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
