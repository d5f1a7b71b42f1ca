from collections import Counter
from math import exp

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.detection import positions_of
from lcd_core.insight.rewiring import rewired
from lcd_core.insight.significance import judge, log_tail


def verdict(network, members, query):
    graph = lcd.load(network)
    return judge(graph, positions_of(graph, members), positions_of(graph, query))


def pairings(ends):
    if not ends:
        yield []
    for at in range(1, len(ends)):
        for rest in pairings(ends[1:at] + ends[at + 1 :]):
            yield [(ends[0], ends[at]), *rest]


@pytest.mark.parametrize("volume", [3, 4, 6, 7])
def test_the_tail_is_the_share_of_all_pairings(volume):
    inner = Counter(sum(v < volume for _, v in pairs) for pairs in pairings(list(range(10))))
    for count in inner:
        share = sum(n for other, n in inner.items() if other >= count) / inner.total()
        assert exp(log_tail(5, volume - 2 * count, volume)) == pytest.approx(share)


@pytest.mark.parametrize(
    ("network", "p"), [(nx.barbell_graph(5, 0), 0.036329), (nx.ring_of_cliques(6, 5), 9.8637e-5)]
)
def test_a_clique_of_five_has_the_p_of_the_formula(network, p):
    found = verdict(network, range(5), 0)
    assert (found.p, found.too_small) == (pytest.approx(p, rel=1e-4), False)


def test_a_set_without_the_query_is_one_of_all_sets_of_its_size():
    ring = nx.ring_of_cliques(6, 5)
    assert verdict(ring, range(5), 9).p == pytest.approx(9.8637e-5 * 30 / 5, rel=1e-4)


def test_karate_is_too_small_for_the_bound_and_not_for_rewiring(karate):
    result = lcd.detect(karate, 17, "m")
    assert (result.p_values, result.verdicts[0].too_small) == ([1], True)
    assert lcd.detect(karate, 1, "ppr").rewiring_test(19) == [1 / 20]


@pytest.mark.parametrize(
    ("members", "extent"),
    [(range(10), "whole graph"), (range(3), "whole component"), (range(3, 9), "half the graph")],
)
def test_an_answer_that_is_nearly_everything_says_so(members, extent):
    network = nx.disjoint_union(nx.complete_graph(3), nx.path_graph(7))
    assert extent in verdict(network, members, members[0]).extent


@pytest.mark.parametrize("method", ["kith", "lfm", "ppr"])
def test_a_random_graph_has_no_real_community(method):
    graph = lcd.load(nx.gnm_random_graph(600, 2400, seed=0))
    results = lcd.detect_many(graph, range(20), method)
    assert min(p for result in results for p in result.p_values) > 0.05


def test_rewiring_keeps_degrees_and_weights_and_moves_most_edges():
    graph = lcd.load(nx.les_miserables_graph())
    other = rewired(graph, np.random.default_rng(0))
    assert other.indptr.tolist() == graph.indptr.tolist()
    assert sorted(other.weights) == sorted(graph.weights)
    kept = nx.intersection(graph.to_networkx(), other.to_networkx()).number_of_edges()
    assert kept < graph.n_edges / 3
