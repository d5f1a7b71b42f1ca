from collections import Counter
from itertools import combinations, pairwise
from math import log

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chi2_contingency

import lcd_core as lcd
from lcd_core.methods.kith.groups import PRICE, Grouping, group_nodes, merge_all, well_tied
from lcd_core.methods.kith.kernels import cohesion, grouping
from lcd_core.methods.kith.view import view_of
from tests.twins import grouping as twin


def planted(seed, weighted=False):
    plain = nx.empty_graph(40)  # So that its nodes are in natural order.
    plain.add_edges_from(nx.planted_partition_graph(4, 10, 0.55, 0.06, seed=seed).edges)
    if weighted:  # Their mean is 1, so the library keeps them as they are.
        weights = np.random.default_rng(seed).uniform(0.2, 2, plain.size())
        weights = dict(zip(plain.edges, weights / weights.mean(), strict=True))
        nx.set_edge_attributes(plain, weights, "weight")
    return plain, lcd.load(plain).using_weights()


def whole(graph):
    return view_of(graph, np.arange(graph.n_nodes, dtype=np.int32))


def grouped(graph):
    return group_nodes(whole(graph))


def blocks(sizes, inside, between):
    """A complete graph whose blocks show only in its weights."""
    block = np.arange(len(sizes)).repeat(sizes)
    plain = nx.complete_graph(len(block))
    for a, b, edge in plain.edges(data=True):
        edge["weight"] = inside if block[a] == block[b] else between
    return lcd.load(plain)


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


@pytest.mark.parametrize(("sample", "query"), [("football", 1), ("lesmis", "Fantine")])
def test_wider_communities_hold_tighter_ones(sample, query):
    graph = lcd.load(sample)
    found = [lcd.detect(graph, query, width=w, weights=True).communities[0] for w in (-1, 0, 1, 2)]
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
        ([9, 4], 0.9, [0]),
        ([2, 1], 0.7, [0]),  # A member of group 0 sends 1 of 3 edges out, so 1 is no surprise.
        ([2, 1, 1], 0.9, [0, 1, 2]),
        ([1, 1, 1], 0.5, [0, 1, 2]),
    ],
)
def test_the_groups_that_a_query_belongs_to(links, inner_share, chosen):
    sums = np.array([[100 * inner_share, 100, 10]] * 3)
    assert well_tied(np.array(links, float), np.array(links), sums) == chosen


@pytest.mark.parametrize("table", [(20, 30, 4), (100, 12, 9), (6, 6, 1)])
def test_evidence_is_a_quarter_of_the_g_statistic(table):
    a, b, between = map(float, table)
    g = chi2_contingency([[a, between], [between, b]], False, "log-likelihood").statistic
    assert grouping.split_evidence(a, b, between) == pytest.approx(g / 4)


def test_weighing_a_merge():
    sums = np.array([[20.0, 30, 5], [20, 30, 5]])
    _, cost, leak, _ = grouping.weigh_merge(sums, 0, 1, 4.0, 1000.0)
    assert (cost, leak) == pytest.approx((10 * log(2), (20 + 3 - 8) / (20 + 3)))


@pytest.mark.parametrize("seed", range(4))
def test_small_groups_equal_the_twin(seed):
    plain, graph = planted(seed, weighted=seed % 2)
    expected = twin.moved(plain, sorted(plain, key=lambda node: plain.degree(node, "weight")))
    assert grouped(graph).small.tolist() == [expected[node] for node in plain]


@pytest.mark.parametrize("price", [PRICE / 2, PRICE, 2 * PRICE])
@pytest.mark.parametrize("seed", range(4))
def test_merging_equals_the_twin(seed, price):
    plain, graph = planted(seed, weighted=seed % 2)
    group = np.arange(40) // 10 * 10 + np.arange(40) % 3  # Each planted group in three pieces.
    sums = [twin.sums(plain, set(np.flatnonzero(group == name).tolist())) for name in range(40)]
    expected = twin.merged(plain, dict(enumerate(group.tolist())), price)
    found = Grouping(whole(graph), group.copy(), group, np.array(sums, float))
    assert merge_all(found.view, found, price)
    assert {name: set(found.members(name).tolist()) for name in set(found.group)} == expected


@pytest.mark.parametrize("seed", range(5))
def test_sums_stay_true_through_moves_and_merges(seed):
    plain, graph = planted(seed)
    found = grouped(graph)
    for group in range(graph.n_nodes):
        assert tuple(found.sums[group]) == twin.sums(plain, set(found.members(group).tolist()))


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


def test_leaves_and_chains_of_a_sparse_community_are_in_it():
    plain = nx.planted_partition_graph(6, 40, 0.2, 0.003, seed=2)
    plain.add_edges_from([(1, 300), (2, 301), (301, 302), (302, 303), (45, 304)])
    assert lcd.detect(lcd.load(plain), 5).communities == [{*range(40), 300, 301, 302, 303}]


def test_a_usual_neighbour_of_the_first_group_is_no_second_community():
    chances = np.full((6, 6), 0.02) + np.diag([0.88] * 6)
    chances[0, 1] = chances[1, 0] = 0.3
    plain = nx.Graph(nx.stochastic_block_model([40] * 6, chances, seed=0).edges)
    graph = lcd.load(plain)
    tempted = [q for q in range(40) if 2 * len({*plain[q]} & {*range(40, 80)}) >= 34]
    assert tempted
    assert all(lcd.detect(graph, query).communities == [set(range(40))] for query in tempted)


def test_the_view_stays_local_on_a_large_graph():
    result = lcd.detect(lcd.load(nx.ring_of_cliques(3000, 5)), 7)
    assert result.communities == [set(range(5, 10))]
    assert len(result.stages[0].marks[0].nodes) < 200


@pytest.mark.parametrize(("sizes", "inside"), [([15] * 4, 5), ([20] * 3, 3), ([6, 6], 10)])
def test_groups_that_only_the_weights_show(sizes, inside):
    graph = blocks(sizes, inside, 1)
    assert lcd.detect(graph, 0).communities == [set(range(sum(sizes)))]
    result = lcd.detect(graph, 0, weights=True)
    assert result.communities == [set(range(sizes[0]))]
    kept = inside * (sizes[0] - 1)
    share = kept / (kept + sum(sizes[1:]))
    assert result.details.strengths[0][1] == pytest.approx(share)
    assert f"{share:.0%} by weight" in result.why(1)


def test_a_few_very_heavy_edges_do_not_break_a_group():
    plain = nx.planted_partition_graph(6, 20, 0.6, 0.02, seed=1)
    nx.set_edge_attributes(plain, 1, "weight")
    plain.add_edges_from(combinations(range(4), 2), weight=1000)
    assert lcd.detect(lcd.load(plain), 0, weights=True).communities == [set(range(20))]


def test_a_part_of_the_graph_with_light_edges_keeps_its_groups():
    plain = nx.planted_partition_graph(10, 20, 0.7, 0.01, seed=1)
    for a, b, edge in plain.edges(data=True):
        edge["weight"] = 0.001 if min(a, b) < 60 else 1
    assert lcd.detect(lcd.load(plain), 0, weights=True).communities == [set(range(20))]


@pytest.mark.parametrize("factor", [1e-9, 0.37, 1e12])
def test_the_unit_of_the_weights_changes_nothing(factor):
    plain = nx.les_miserables_graph()
    scaled = nx.Graph()
    scaled.add_weighted_edges_from((a, b, w * factor) for a, b, w in plain.edges(data="weight"))
    graphs = lcd.load(plain), lcd.load(scaled)
    for query in list(plain)[::7]:
        first, second = (lcd.detect(graph, query, weights=True) for graph in graphs)
        assert (first.communities, first.scales) == (second.communities, second.scales)


def test_equal_weights_give_the_unweighted_answer():
    plain = planted(0)[0]
    nx.set_edge_attributes(plain, 2.5, "weight")
    graph = lcd.load(plain)
    assert lcd.detect(graph, 3, weights=True).communities == lcd.detect(graph, 3).communities
