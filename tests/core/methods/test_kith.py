from collections import Counter
from itertools import combinations, pairwise
from math import log

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chi2_contingency

import lcd_core as lcd
from lcd_core.methods.kith.groups import group_nodes, own_groups
from lcd_core.methods.kith.kernels import cohesion, grouping
from tests.twins import grouping as twin


def planted(seed):
    plain = nx.empty_graph(40)  # So that its nodes are in natural order.
    plain.add_edges_from(nx.planted_partition_graph(4, 10, 0.55, 0.06, seed=seed).edges)
    return plain, lcd.load(plain)


def grouped(graph):
    return group_nodes(graph, np.arange(graph.n_nodes, dtype=np.int32))


@pytest.mark.parametrize("cliques", [4, 30, 400])
def test_a_ring_of_cliques_has_no_resolution_limit(cliques):
    graph = lcd.load(nx.ring_of_cliques(cliques, 6))
    for query in range(6, 12):
        assert lcd.detect(graph, query).communities == [set(range(6, 12))]


def test_a_node_shared_by_three_cliques_gets_each():
    plain = nx.Graph()
    cliques = [{0, *range(start, start + 6)} for start in (1, 7, 13)]
    for clique in cliques:
        plain.add_edges_from(combinations(clique, 2))
    graph = lcd.load(plain)
    assert sorted(lcd.detect(graph, 0).communities, key=max) == cliques
    assert lcd.detect(graph, 8).communities == [cliques[1]]


@pytest.mark.parametrize(("size", "inside"), [(20, 0.6), (200, 0.1)])
def test_small_and_large_planted_groups_are_found_whole(size, inside):
    plain = nx.planted_partition_graph(10, size, inside, 1.5 / (9 * size), seed=1)
    assert lcd.detect(lcd.load(plain), size + 3).communities == [set(range(size, 2 * size))]


def test_wider_communities_hold_tighter_ones():
    graph = lcd.load("football")
    found = [lcd.detect(graph, 1, width=width).communities[0] for width in (-1, 0, 1, 2)]
    assert all(tighter < wider for tighter, wider in pairwise(found))


def test_every_member_has_a_strength():
    result = lcd.detect(lcd.load("lesmis"), "Valjean")
    for community, strengths in zip(result.communities, result.details.strengths, strict=True):
        assert set(strengths) == community
        assert all(0 <= strength <= 1 for strength in strengths.values())


@pytest.mark.parametrize(
    ("links", "inner_share", "chosen"),
    [
        ([8, 4, 1], 0.5, [0, 1]),
        ([9, 3], 0.7, [0]),  # A member of group 0 sends 4 of 12 edges out, so 3 are no surprise.
        ([9, 3], 0.9, [0, 1]),
        ([1, 1, 1], 0.5, [0, 1, 2]),
    ],
)
def test_the_groups_that_a_query_belongs_to(links, inner_share, chosen):
    sums = np.array([[100 * inner_share, 100, 10]] * 3)
    assert own_groups(list(enumerate(links)), sums) == chosen


@pytest.mark.parametrize("table", [(20, 30, 4), (100, 12, 9), (6, 6, 1)])
def test_evidence_is_a_quarter_of_the_g_statistic(table):
    a, b, between = map(float, table)
    g = chi2_contingency([[a, between], [between, b]], False, "log-likelihood").statistic
    assert grouping.split_evidence(a, b, between) == pytest.approx(g / 4)


def test_weighing_a_merge():
    sums = np.array([[20.0, 30, 5], [20, 30, 5]])
    _, cost, leak, _ = grouping.weigh_merge(sums, 0, 1, 4.0, 1000.0)
    assert (cost, leak) == pytest.approx((10 * log(2), (20 + 3 - 8) / (20 + 3)))


@pytest.mark.parametrize("seed", range(5))
def test_small_groups_equal_the_twin(seed):
    plain, graph = planted(seed)
    expected = twin.moved(plain, sorted(plain, key=plain.degree))
    assert grouped(graph).small.tolist() == [expected[node] for node in plain]


@pytest.mark.parametrize("seed", range(5))
def test_sums_stay_true_through_moves_and_merges(seed):
    plain, graph = planted(seed)
    found = grouped(graph)
    for group in range(graph.n_nodes):
        assert tuple(found.sums[group]) == twin.sums(plain, set(found.places(group).tolist()))


@pytest.mark.parametrize("seed", range(5))
def test_cohesion_kernels_equal_their_twins(seed):
    plain, graph = planted(seed)
    rows, group = (graph.indptr, graph.indices), np.arange(40) % 3
    assert cohesion.transitivity(*rows, 1) == pytest.approx(nx.transitivity(plain))
    most = [max(Counter(other % 3 for other in plain[node]).values()) for node in plain]
    assert cohesion.most_links(*rows, group).tolist() == most

    reached = {0, 1, 2}
    while new := {node for node in plain if len(reached & set(plain[node])) >= 2} - reached:
        reached |= new
    lacking = np.where(np.arange(40) < 3, 0, 2)
    cohesion.spread(*rows, lacking)
    assert set(np.flatnonzero(lacking <= 0)) == reached


def test_a_strength_is_the_share_of_edges_that_stay_inside():
    graph = lcd.load("karate")
    result = lcd.detect(graph, 3)
    for community, strengths in zip(result.communities, result.details.strengths, strict=True):
        around = {name: graph.neighbors(name) for name in community}
        shares = {name: len(community & set(near)) / len(near) for name, near in around.items()}
        assert strengths == pytest.approx(shares)
