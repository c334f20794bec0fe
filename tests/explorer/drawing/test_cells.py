import networkx as nx
import numpy as np
import pytest

from explorer.drawing.cells import cells_of, contour_times
from explorer.drawing.layouts import normalised
from ffp2core import Instance


def grid(without=(), cut=0, extra=(), **rules):
    graph = nx.grid_2d_graph(15, 10)
    graph.remove_nodes_from(without)
    places = np.array(graph.nodes)
    edges = list(nx.convert_node_labels_to_integers(graph).edges)[cut:]
    instance = Instance(range(len(places)), [*edges, *extra], **{"fire_time": 2.5} | rules)
    return instance, places


def test_a_grid_with_holes_and_rounded_coordinates_is_a_map():
    instance, places = grid(without=[(0, 0), (4, 5), (4, 6)])
    drawn = normalised(places * 328.0 + 7).round(3)
    cells = cells_of(instance, drawn)
    assert (cells.columns, cells.rows) == (15, 10)
    assert np.array_equal(np.column_stack([cells.column, cells.row]), places)
    assert cells.left + cells.column * cells.width == pytest.approx(drawn[:, 0], abs=1e-3)
    assert cells.bottom + cells.row * cells.height == pytest.approx(drawn[:, 1], abs=1e-3)


@pytest.mark.parametrize(
    "change",
    [{"fire_time": 1}, {"cut": 100}, {"extra": [(0, 77)]}],
    ids=["the paper's game", "a maze", "a long edge"],
)
def test_a_grid_whose_edges_matter_is_no_map(change):
    assert cells_of(*grid(**change)) is None


@pytest.mark.parametrize("place", [(3.4, 3), (0, 1)], ids=["between cells", "on another"])
def test_a_node_out_of_place_ends_the_map(place):
    instance, places = grid()
    assert cells_of(instance, np.array([place, *places[1:]])) is None


@pytest.mark.parametrize(
    ("last", "times"),
    [(0, []), (69, [10, 20, 30, 40, 50, 60]), (0.25, [0.05, 0.1, 0.15, 0.2]), (2e-6, [1e-6])],
)
def test_contours_are_at_round_times(last, times):
    assert contour_times(np.array([0, last, np.inf])).tolist() == times
