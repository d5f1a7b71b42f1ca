"""The methods that find several communities from the query's cliques."""

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.methods.baselines.max_clique import MOST_COMMUNITIES
from lcd_core.methods.steps.cliques import MOST_NEIGHBOURS
from tests.graphs import each_random_graph, karate
from tests.twins import cliques as twin
from tests.twins.growth import m_method


def hub_beside_cliques(count, size):
    """Node 0 has one edge to each clique."""
    network = nx.disjoint_union_all([nx.empty_graph(1), *[nx.complete_graph(size)] * count])
    network.add_edges_from((0, node) for node in range(1, len(network), size))
    return network


@each_random_graph
def test_max_clique_grows_the_largest_free_clique_until_none_is_left(network):
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][::10]:
        result = lcd.detect(graph, query, method="max-clique")
        free, grown = twin.cliques_of(network, query), set()
        for clique in result.details.cliques:
            assert clique in free and len(clique) == max(map(len, free))
            members = frozenset(m_method(network, clique))
            free = [other for other in free if not other <= members]
            grown.add(members)
        assert free == []
        assert set(result.communities) == grown


def test_max_clique_finds_two_cliques_that_share_the_query():
    """Five nodes have M = 10 / 5, and would have 11 / 8 with one of the other side."""
    network = nx.compose(nx.complete_graph(5), nx.complete_graph(range(4, 10)))
    result = lcd.detect(lcd.load(network), 4, method="max-clique")
    assert result.details.cliques == [set(range(4, 10)), set(range(5))]
    assert set(result.communities) == set(result.details.cliques)


def test_the_search_finds_the_largest_clique_among_more_nodes_than_a_word_has_bits():
    network = nx.gnp_random_graph(220, 0.3, seed=1)
    network.add_edges_from((0, node) for node in range(1, 220))
    found = lcd.detect(lcd.load(network), 0, method="max-clique").details.cliques[0]
    cliques = twin.cliques_of(network, 0)
    assert found in cliques and len(found) == max(map(len, cliques))


@pytest.mark.parametrize(
    ("network", "bound", "told"),
    [
        (nx.gnp_random_graph(200, 0.9, seed=0), {"max_work": 400_000}, "search for cliques"),
        (hub_beside_cliques(3, 20), {"max_size": 10}, "limit of 10 nodes"),
        (nx.windmill_graph(MOST_COMMUNITIES + 1, 6), {"max_size": 6}, "100 communities"),
        (nx.star_graph(MOST_NEIGHBOURS + 1), {}, "4,096 neighbours"),
    ],
)
def test_max_clique_stops_at_its_bounds_and_says_so(network, bound, told):
    result = lcd.detect(lcd.load(network), 0, method="max-clique", **bound)
    assert result.limited and any(told in note for note in result.notes)
    assert 0 < len(result.communities) <= MOST_COMMUNITIES


@each_random_graph
@pytest.mark.parametrize(
    ("k", "gamma", "edges", "alpha"),
    [(3, 1, 3, 2), (3, 1, 3, 1), (4, 0.9, 6, 3), (4, 0.8, 5, 3), (4, 0.8, 5, 2), (4, 0.6, 4, 3)],
)
def test_ocs_agrees_with_its_plain_twin(network, k, gamma, edges, alpha):
    network = network.subgraph(range(36))
    graph, everywhere = lcd.load(network), twin.ocs(network, k, edges, alpha)
    for query in [node for node in network if network.degree(node)]:
        result = lcd.detect(graph, query, method="ocs", k=k, gamma=gamma, alpha=alpha)
        assert set(result.communities) == {members for members in everywhere if query in members}


@pytest.mark.parametrize("k", [3, 4, 5])
def test_ocs_with_whole_cliques_is_clique_percolation(k):
    graph, everywhere = lcd.load(karate()), list(nx.community.k_clique_communities(karate(), k))
    for query in graph.nodes:
        found = lcd.detect(graph, query, method="ocs", k=k).communities
        assert set(found) == {members for members in everywhere if query in members}


def test_ocs_rolls_along_a_strip_of_triangles_but_not_through_one_node():
    network = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (3, 4)])
    nx.add_cycle(network, [4, 5, 6])
    result = lcd.detect(lcd.load(network), 0, method="ocs")
    assert result.details.chain_lengths == {0: 1, 1: 1, 2: 1, 3: 2, 4: 3}
    assert "a chain of 3 adjacent cliques" in result.why(4)
    assert lcd.detect(result.graph, 0, method="ocs", alpha=1).communities == [set(range(7))]


def test_ocs_says_when_the_query_is_in_no_clique():
    result = lcd.detect(lcd.load(karate()), 12, method="ocs")
    assert result.communities == []
    assert "in no clique of 3 nodes" in result.notes[0]


@pytest.mark.parametrize("bound", [{"max_size": 50}, {"max_work": 5_000}])
def test_ocs_stops_at_its_bound_and_says_so(bound):
    graph = lcd.load(nx.watts_strogatz_graph(1_000, 4, 0))
    assert len(lcd.detect(graph, 0, method="ocs").communities[0]) == 1_000
    result = lcd.detect(graph, 0, method="ocs", **bound)
    assert result.limited and f"{next(iter(bound.values())):,}" in result.notes[0]
    assert 3 < len(result.communities[0]) <= bound.get("max_size", 500)
