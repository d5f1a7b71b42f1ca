import pickle
import threading

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.graph.node_sets import NodeSets
from tests.graphs import each_random_graph


@each_random_graph
def test_has_the_nodes_and_edges_of_its_source(network):
    graph = lcd.load(network)
    assert (graph.n_nodes, graph.n_edges) == (len(network), network.number_of_edges())
    assert graph.nodes == sorted(network)
    assert all(graph.neighbors(node) == sorted(network[node]) for node in network)


@each_random_graph
def test_induced_subgraph_and_conductance_agree_with_networkx(network):
    graph, chosen = lcd.load(network), list(range(1, 45, 2))
    indptr, indices = graph.at.induced(as_nodes(chosen))
    for at, node in enumerate(chosen):
        row = [chosen[end] for end in indices[indptr[at] : indptr[at + 1]]]
        assert row == sorted(network.subgraph(chosen)[node])
    assert graph.at.conductance(as_nodes(chosen)) == pytest.approx(nx.conductance(network, chosen))


def test_cannot_be_changed():
    graph = lcd.load("karate")
    with pytest.raises(ValueError, match="read-only"):
        graph.indices[0] = 5


def test_survives_pickling_for_a_worker():
    graph = lcd.load("dolphins")
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.nodes, copy.truth, copy.at.label(3)) == (
        graph.nodes,
        graph.truth,
        graph.at.label(3),
    )
    assert copy.neighbors(1) == graph.neighbors(1)


def test_truth_by_label_with_missing_members_told():
    graph = lcd.load("lesmis")
    other = graph.with_truth([["Valjean", 1, "Hamlet"], ["Ophelia"]])
    assert other.truth == [{"1", graph.nodes[graph.index("Valjean")]}]
    assert "2 members are not in the graph" in other.notes[-1]
    assert graph.truth == []


@pytest.mark.parametrize("truth", ["abc", ["abc"], [1, 2], 7])
def test_truth_must_be_sets_of_nodes(truth):
    with pytest.raises(lcd.LcdError, match="collection"):
        lcd.load("karate").with_truth(truth)


def test_node_sets_know_who_holds_a_node():
    sets = NodeSets.of([[3, 1, 1], [], [2, 3]])
    assert [members.tolist() for members in sets] == [[1, 3], [], [2, 3]]
    assert [sets.holding(node).tolist() for node in range(5)] == [[], [0], [2], [0, 2], []]


def test_a_fact_is_worked_out_once_among_threads():
    graph, calls = lcd.load("karate"), []

    def slow_fact(_):
        calls.append(threading.Event().wait(0.05))

    threads = [threading.Thread(target=graph.at.fact, args=[slow_fact]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(calls) == 1


def test_scratch_left_dirty_by_an_error_is_not_lent_again():
    graph = lcd.load(nx.path_graph(4))
    with pytest.raises(ZeroDivisionError), graph.at.scratch() as slot:
        slot[2] = 1
        raise ZeroDivisionError
    with graph.at.scratch() as slot, graph.at.scratch() as other:
        assert not slot.any()
        assert slot is not other
