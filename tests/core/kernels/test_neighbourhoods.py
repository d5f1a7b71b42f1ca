"""The kernels that read a node's surroundings, against networkx and plain twins."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.arrays import as_nodes
from lcd_core.graph.balls import ball_around
from lcd_core.kernels.primitives import count_common, has_edge, heap_pop, heap_push
from lcd_core.methods.baselines.kernels.labels import dbscan, propagate_labels
from lcd_core.methods.c_mlc.kernels import similarities
from lcd_core.methods.solcd.kernels import core_numbers
from lcd_core.methods.steps.weights import weighting
from tests.graphs import each_random_graph, with_weights
from tests.twins import c_mlc, labels


def with_hub(network):
    """A hub makes kernels search its row where they would otherwise scan it."""
    joined = network.copy()
    joined.add_edges_from((0, node) for node in range(1, 200))
    return joined


@each_random_graph
def test_core_numbers(network):
    graph = lcd.load(network)
    assert dict(enumerate(core_numbers(graph.indptr, graph.indices))) == nx.core_number(network)


@each_random_graph
def test_edges_and_common_neighbours(network):
    network = with_hub(network)
    graph = lcd.load(network)
    for u, v in combinations(range(30), 2):
        assert has_edge(graph.indptr, graph.indices, u, v) == network.has_edge(u, v)
        expected = len(set(network[u]) & set(network[v]))
        assert count_common(graph.indptr, graph.indices, u, v) == expected


@each_random_graph
def test_similarities(network):
    network = with_hub(network)
    graph, slot = lcd.load(network), np.zeros(len(network), np.int32)
    for node in range(15):
        others = graph.at.adjacent(node)
        values, _ = similarities(graph.indptr, graph.indices, slot, node, others, 0.3, 10**9)
        expected = [c_mlc.similarity(network, node, other, 0.3) for other in others.tolist()]
        assert values.tolist() == pytest.approx(expected)
    assert not slot.any()


@each_random_graph
def test_rings_are_breadth_first_layers(network):
    layers = list(nx.bfs_layers(network, [3, 20]))
    with ball_around(lcd.load(network), as_nodes([3, 20])) as ball:
        assert [set(ball.grow()) for _ in layers] == [*map(set, layers[1:]), set()]


def test_a_ball_stops_at_its_size():
    with ball_around(lcd.load(nx.star_graph(9)), as_nodes([0])) as ball:
        assert ball.grow(most_nodes=4).tolist() == [1, 2, 3]


def test_heap_gives_falling_keys_with_ties_to_the_first_item():
    random = np.random.default_rng(0)
    pairs = list(zip(random.integers(0, 9, 99) / 2, random.permutation(99).tolist(), strict=True))
    keys, items, size, popped = np.empty(99), np.empty(99, np.int32), 0, []
    for key, item in pairs:
        size = heap_push(keys, items, size, key, item)
    while size:
        popped.append((keys[0], items[0]))
        size = heap_pop(keys, items, size)
    assert popped == sorted(pairs, key=lambda pair: (-pair[0], pair[1]))


@each_random_graph
@pytest.mark.parametrize("weights", [False, True])
def test_label_propagation_settles(network, weights):
    network = with_weights(network, lambda chance: chance.randint(2, 3)) if weights else network
    graph, order = lcd.load(network), np.random.default_rng(1).permutation(len(network))
    used = weighting(graph.using_weights())
    found = propagate_labels(graph.indptr, graph.indices, as_nodes(order), 20, used)
    assert labels.is_settled(network, found)


def test_no_label_floods_a_ring_of_cliques():
    graph, order = lcd.load(nx.ring_of_cliques(40, 6)), np.random.default_rng(1).permutation(240)
    found = propagate_labels(graph.indptr, graph.indices, as_nodes(order), 20, None)
    assert np.bincount(found).max() <= 240 / 10


@pytest.mark.parametrize("seed", range(5))
def test_dbscan(seed):
    points = np.random.default_rng(seed).random((120, 2))
    found, cut_short = dbscan(points, 0.09, 5, 10**9)
    assert (found.tolist(), cut_short) == (labels.dbscan(points, 0.09, 5), False)
    assert dbscan(points, 0.09, 5, 100)[1]
