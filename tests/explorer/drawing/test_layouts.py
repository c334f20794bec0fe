import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist, pdist

import ffp2core
from explorer.drawing.graph_style import DRAWING_SIDE, drawn_area, node_diameters
from explorer.drawing.layouts import layout, warm_up
from explorer.drawing.layouts.kernels import crossings
from ffp2core import InputError, Instance
from tests.explorer.drawing.games import on_fire


def without_positions(**recipe):
    return ffp2core.generate(**recipe).replace(coordinates=None)


def places(*arguments):
    return layout(*arguments).coordinates


def diameters_in(instance, points):
    return node_diameters(instance) * np.sqrt(drawn_area(points)) / DRAWING_SIDE


def assert_normalised(points, count):
    assert points.shape == (count, 2)
    assert np.allclose(points.min(axis=0), -points.max(axis=0))
    assert np.abs(points).max() == pytest.approx(min(count - 1, 1))


@st.composite
def instances(draw):
    count = draw(st.integers(1, 14))
    node = st.integers(0, count - 1)
    edges = draw(st.lists(st.tuples(node, node), max_size=25))
    state = draw(
        st.lists(st.sampled_from([0, 0, 0, 0, 1, 2, 3, 4]), min_size=count, max_size=count)
    )
    return Instance(range(count), edges, state=state)


@settings(max_examples=80)
@given(instances(), st.sampled_from(["force", "rings"]))
def test_any_graph_is_drawn_the_same_each_time_with_its_nodes_apart(instance, kind):
    points = places(instance, kind)
    assert_normalised(points, instance.num_nodes)
    assert np.array_equal(points, places(instance.replace(name="a copy"), kind))
    assert (pdist(points) > 0.02).all()


def test_the_files_positions_keep_their_shape():
    instance = Instance("abc", [(0, 1)], coordinates=[(10, 5), (14, 5), (10, 7)])
    assert places(instance).tolist() == [[-1, -0.5], [1, -0.5], [-1, 0.5]]


def test_positions_that_all_coincide_are_not_used_unasked():
    instance = Instance("abc", [(0, 1)], coordinates=np.zeros((3, 2)))
    assert pdist(places(instance)).min() > 0
    assert not places(instance, "file").any()


def test_bad_requests_name_their_cause():
    with pytest.raises(InputError, match="no positions"):
        places(Instance("a", []), "file")
    with pytest.raises(InputError, match="did you mean 'rings'"):
        places(Instance("a", []), "ring")


def test_crossings_are_counted():
    square = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])
    assert crossings(square, np.array(list(nx.complete_graph(4).edges), np.int32)) == 1


@pytest.mark.parametrize(("kind", "nodes"), [("grid", 100), ("grid", 900), ("tree", 60)])
def test_grids_and_trees_are_untangled(kind, nodes):
    instance = without_positions(kind=kind, nodes=nodes)
    assert crossings(places(instance), instance.game.edges) == 0


@pytest.mark.parametrize("nodes", [25, 50, 200])
def test_nodes_do_not_overlap_on_the_canvas(nodes):
    instance = without_positions(nodes=nodes)
    points = places(instance)
    pixels = points * (np.array([840, 560]) / np.ptp(points, axis=0)).min()
    radii = node_diameters(instance) / 2
    clearance = cdist(pixels, pixels) - radii - radii[:, None]
    assert clearance[np.triu_indices(nodes, 1)].min() > 0


def test_small_parts_do_not_shrink_the_main_one():
    instance = without_positions(nodes=200)
    points = places(instance)
    main = list(max(nx.connected_components(nx.Graph(instance.edges.tolist())), key=len))
    assert len(main) < 190
    assert (np.ptp(points[main], axis=0) > 0.8 * np.ptp(points, axis=0)).all()
    assert 1.2 < 1 / points[:, 1].max() < 1.8


def test_a_long_path_is_folded_to_fit():
    points = places(Instance(range(5000), [(node, node + 1) for node in range(4999)]))
    assert points[:, 1].max() > 0.5
    assert np.hypot(*np.diff(points, axis=0).T).max() < 0.05


@pytest.mark.parametrize("state", [[1] + [0] * 23, [0] * 24], ids=["source", "best connected"])
def test_rings_follow_the_distance_and_leave_the_unreachable_outside(state):
    graph = nx.balanced_tree(2, 3)
    graph.add_edges_from([(0, 15), (0, 16), (15, 17), (16, 17), (3, 4), (20, 21)])
    points = places(Instance(range(24), list(graph.edges), state=state), "rings")
    radii = np.hypot(*(points - points[0]).T)
    rings = [radii[ring] for ring in nx.bfs_layers(graph, 0)]
    assert all(np.ptp(ring) < 1e-9 for ring in rings)
    assert (np.diff([ring[0] for ring in rings]) > 0.1).all()
    assert radii[18:].min() > rings[-1][0]


@pytest.mark.parametrize("kind", ["force", "rings"])
def test_a_stopped_layout_is_rough_but_usable(kind):
    warm_up()
    instance = without_positions(nodes=100)
    answers = iter([False] * 3)
    rough = places(instance, kind, lambda: next(answers, True))
    assert_normalised(rough, 100)
    assert not np.allclose(rough, places(instance, kind))


@pytest.mark.parametrize(
    ("graph", "kind"),
    [
        (nx.gnm_random_graph(400, 2000, seed=1), "rings"),
        (nx.barabasi_albert_graph(400, 4, seed=1), "rings"),
        (nx.watts_strogatz_graph(500, 10, 0.2, seed=1), "rings"),
        (nx.gnm_random_graph(60, 600, seed=1), "force"),
        (nx.grid_2d_graph(20, 20), "force"),
        (nx.random_geometric_graph(300, 0.15, seed=1), "force"),
        (nx.balanced_tree(25, 2), "force"),
        (nx.planted_partition_graph(4, 100, 0.1, 0.004, seed=1), "force"),
        (nx.disjoint_union(nx.path_graph(9), nx.gnm_random_graph(300, 900, seed=1)), "force"),
    ],
)
def test_automatic_takes_rings_only_where_force_gives_a_ball(graph, kind):
    assert layout(on_fire(graph)).kind == kind


@pytest.mark.parametrize("sources", [1, 150])
def test_full_rings_widen_so_that_their_nodes_stay_apart(sources):
    instance = on_fire(nx.gnm_random_graph(800, 4800, seed=1), sources)
    drawing = layout(instance)
    points, depth = drawing.coordinates, drawing.rings.depth
    assert np.bincount(depth).max() > 400
    assert pdist(points).min() > diameters_in(instance, points).max()
    radii = np.hypot(*points.T)
    assert all(radii[depth == ring].max() < radii[depth > ring].min() for ring in range(2))


def test_rings_follow_the_directions():
    cycle = Instance(
        range(5), [(0, 1), (1, 2), (2, 0), (3, 0)], state=[1, 0, 0, 0, 0], directed=True
    )
    assert layout(cycle, "rings").rings.depth.tolist() == [0, 1, 2, 3, -1]


@pytest.mark.parametrize(
    "graph", [nx.karate_club_graph(), nx.star_graph(30), nx.gnm_random_graph(40, 70, seed=1)]
)
def test_no_edge_passes_through_another_node(graph):
    instance = on_fire(graph)
    points = places(instance)
    for ends in instance.edges:
        distances = cdist(points, np.linspace(*points[ends], 200)).min(axis=1)
        covered = np.flatnonzero(distances < diameters_in(instance, points) / 2)
        assert covered.tolist() == ends.tolist()
