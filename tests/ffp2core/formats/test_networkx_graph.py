import networkx as nx
import numpy as np
import pytest

from ffp2core import InputError, from_networkx, to_networkx
from tests.literal import worked_example


def test_an_instance_survives_networkx():
    points = np.arange(20).reshape(10, 2)
    instance = worked_example(horizon=3, labels="abcdefghij", coordinates=points)
    graph = to_networkx(instance)
    assert (graph.nodes[5]["state"], graph.nodes[1]["pos"], graph.size()) == ("B", (2, 3), 12)
    back = from_networkx(graph)
    assert (back.fingerprint, back.labels) == (instance.fingerprint, instance.labels)
    assert np.array_equal(back.coordinates, points)


@pytest.mark.parametrize("burning", [[(1, 2)], (1, 2), "(1,2)"])
def test_the_nodes_of_a_grid_are_ids_and_positions(burning):
    instance = from_networkx(nx.grid_2d_graph(2, 3), burning=burning)
    assert (instance.ids[5], instance.state[5], instance.num_edges) == ("(1, 2)", 1, 7)
    assert instance.coordinates[5].tolist() == [1, 2]


def test_attributes_of_numpy_types_can_be_chosen():
    graph = nx.path_graph(np.arange(3))
    for node in graph:
        graph.nodes[node].update(people=np.float32(node + 1), pos=np.array([node, 0.5]))
    instance = from_networkx(graph, flood_loss="people", firefighters=2)
    assert (instance.ids, instance.flood_loss.tolist()) == ((0, 1, 2), [1, 2, 3])
    assert (instance.coordinates[2].tolist(), instance.firefighters) == ([2, 0.5], 2)


def test_a_directed_multigraph_is_simplified_with_a_warning():
    with pytest.warns(UserWarning, match="directions, merged 1 .*, removed 1 self-loop"):
        assert from_networkx(nx.MultiDiGraph([(1, 2), (2, 1), (2, 2)])).num_edges == 1


@pytest.mark.parametrize(("graph", "cause"), [([], "not list"), (nx.Graph(), "no nodes")])
def test_what_is_no_graph_is_refused(graph, cause):
    with pytest.raises(InputError, match=cause):
        from_networkx(graph)
