"""The methods that grow one community: M, DMF_M, Clauset's, Chen's, LFM, LTE, TCE, ClusterONE."""

import math

import networkx as nx
import pytest

import lcd_core as lcd
from tests.graphs import each_random_graph, karate, random_graph, weighted_karate, with_weights
from tests.twins import growth
from tests.twins.cliques import cliques_of

TWINS = [
    ("m", {}, growth.m_method),
    ("m", {"prune": True}, growth.m_method),
    ("dmf", {}, growth.dmf),
    ("clauset", {}, growth.clauset),
    ("chen", {}, growth.chen),
    ("lfm", {}, growth.lfm),
    ("lfm", {"alpha": 0.8}, growth.lfm),
    ("lfm", {"alpha": 1.3}, growth.lfm),
    ("lte", {}, growth.lte),
    ("lte", {"alpha": 2.0}, growth.lte),
]
each_method = pytest.mark.parametrize(
    "method", ["m", "dmf", "clauset", "chen", "lfm", "lte", "tce"]
)
P = {5, 6, 7, 11, 17}
each_clique_starter = pytest.mark.parametrize(
    ("method", "twin"), [("lfm", growth.lfm), ("lte", growth.lte)]
)


def barbell():
    """The cliques 0-4 and 5-9, and the bridge 4-5."""
    return lcd.load(nx.barbell_graph(5, 0))


@each_random_graph
@pytest.mark.parametrize(("method", "options", "twin"), TWINS)
def test_agrees_with_its_plain_twin(network, method, options, twin):
    graph = lcd.load(network)
    linked = [node for node in network if network.degree(node)]
    for query in [*({node} for node in linked[::8]), set(linked[:2]), set(linked[3::20])]:
        members = twin(network, query, **options)
        expected = [members] if query <= members else []
        assert lcd.detect(graph, query, method=method, **options).communities == expected


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("method", "options", "twin"), [t for t in TWINS if t[0] != "dmf"])
def test_with_weights_it_agrees_with_its_twin_in_every_tie(seed, method, options, twin):
    network = with_weights(random_graph(seed))
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][::12]:
        members = twin(network, {query}, **options)
        result = lcd.detect(graph, query, method, weights=True, **options)
        assert result.communities == ([members] if query in members else [])
        assert result.run.scores[-1] == pytest.approx(result.run.measure(result.run.members))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("weights", [False, True])
@pytest.mark.parametrize(
    ("method", "options", "twin"),
    [
        ("tce", {}, growth.tce),
        ("tce", {"prune": False}, growth.tce),
        ("clusterone", {"min_density": 0.3}, growth.clusterone),
        ("clusterone", {"min_density": 0.1, "keep_query": False}, growth.clusterone),
    ],
)
def test_tce_and_clusterone_agree_with_their_twins(seed, weights, method, options, twin):
    network = with_weights(random_graph(seed)) if weights else random_graph(seed)
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][::12]:
        members = twin(network, {query}, **options)
        result = lcd.detect(graph, query, method, weights=weights, **options)
        assert result.communities == ([members] if members else [])
        assert (query in members) == (not result.notes)


@pytest.mark.parametrize(
    ("method", "query", "members"),
    [
        ("m", 17, P),
        ("m", 25, {24, 25, 26, 28, 29, 32}),
        ("lfm", 17, P),
        ("lfm", 25, {24, 25, 26, 28, 29, 32}),
        ("lte", 17, {6, 7, 17}),
        ("lte", 25, {24, 25, 26, 28, 29, 32}),  # With the weights scaled to a mean of 1.
        ("chen", 17, {6, 7, 17}),
        ("chen", 25, {24, 25, 26, 28}),
        ("chen", 1, set()),
        ("tce", 1, {1, 5, 6, 7, 11, 12, 17, 18, 20, 22}),
    ],
)
def test_networkit_s_answers_on_weighted_karate(method, query, members):
    found = lcd.detect(weighted_karate(), query, method, weights=True).communities
    assert found == ([members] if members else [])


def test_sentences_tell_of_weights_in_the_user_s_unit():
    """P's six edges weigh 19, and its four to node 1 weigh 11. Node 1's edges weigh 42."""
    result = lcd.detect(weighted_karate(), 17, "m", weights=True)
    assert result.conductances == [pytest.approx(11 / 49)]
    assert "6 edges inside and 4 leaving, which weigh 19 and 11" in result.stages[-1].text
    assert "4 of its 16 edges inside (26% of its weight)" in result.why(1)


def test_tce_on_karate():
    assert lcd.detect(karate(), 17, "tce").communities == [P]
    assert lcd.detect(weighted_karate(), 1, "tce", weights=True).details.dropped == [13]


def test_clusterone_moves_tied_nodes_together():
    """{6, 7, 17} has 3 edges inside and 4 that leave, and P has 6 and 4."""
    result = lcd.detect(karate(), 17, "clusterone")
    assert result.communities == [P]
    assert result.run.scores[[2, 4]] == pytest.approx([3 / 13, 6 / 20])
    assert lcd.detect(karate(), 25, "clusterone").communities == [{25, 26, 29, 32}]


@pytest.mark.parametrize(("heaviest", "unit"), [(3, 3), (67, (65 + 67) / 66)])
def test_clusterone_takes_scores_by_the_greatest_and_counts_by_the_mean(heaviest, unit):
    """A clique of the ring has 10 edges inside and 2 that leave. The heavy edge is far from it."""
    network = nx.ring_of_cliques(6, 5)
    nx.set_edge_attributes(network, 1, "weight")
    network[17][18]["weight"] = heaviest
    result = lcd.detect(network, 2, "clusterone", weights=True)
    assert result.communities == [set(range(5))]
    assert result.details.score == pytest.approx(10 / (12 + 2 * unit * 5))


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        (nx.path_graph(2), "ended with 2 nodes"),
        (nx.cycle_graph(4), None),  # A density of 4 / 6.
        (nx.star_graph(6), "a density of 0.286, under the least of 0.6"),  # 6 / 21; no triangle.
    ],
)
def test_clusterone_discards_what_is_small_or_sparse(network, cause):
    result = lcd.detect(network, 0, "clusterone")
    assert result.communities == ([] if cause else [set(network)])
    assert not cause or (cause in result.notes[0] and cause in result.why(1))


@pytest.mark.parametrize(
    ("method", "score"),
    [
        ("m", 10 / 1),
        ("clauset", 4 / 5),  # The boundary is node 4, and four of its five edges stay inside.
        ("lfm", 20 / 21),
        # Six edges weigh 1, the four at node 4 weigh 5 / sqrt(30), and the bridge 2 / 6.
        ("lte", 1 / (1 + (2 / 6) / (12 + 40 / math.sqrt(30)))),
    ],
)
def test_takes_one_side_of_a_barbell(method, score):
    result = lcd.detect(barbell(), 0, method=method)
    assert result.communities == [{0, 1, 2, 3, 4}]
    assert result.details.joined == [1, 2, 3, 4]
    assert result.details.score == pytest.approx(score)


def test_m_explains_a_member_a_neighbour_and_a_stranger():
    result = lcd.detect(barbell(), 0, method="m")
    assert "step 4 with 4 of its 5 edges inside, which took M from 1.500 to 10.000" in result.why(4)
    assert "1 of its 5 edges inside, it would take M from 10.000 to 2.750" in result.why(5)
    assert "no edge into the community" in result.why(9)


def test_m_takes_a_node_that_leaves_it_level_and_lfm_does_not():
    """With 2 in it, {0, 1, 2} has M = 2 / 2, as {0, 1} has 1 / 1."""
    network = nx.Graph([(0, 1), (1, 2), (2, 3), (2, 7)])
    network.add_edges_from(nx.complete_graph(range(3, 8)).edges)
    graph = lcd.load(network)
    assert lcd.detect(graph, 0, method="m").communities == [{0, 1, 2}]
    assert lcd.detect(graph, 0, method="lfm").communities == [{0, 1}]


def test_pruning_drops_a_false_start():
    """The query 0 first takes 5, of lowest degree, which has two of its three edges elsewhere."""
    network = nx.disjoint_union_all([nx.complete_graph(5), nx.empty_graph(1), nx.complete_graph(8)])
    network.add_edges_from([(0, 5), (5, 6), (5, 7)])
    graph = lcd.load(network)
    assert lcd.detect(graph, 0, method="m").communities == [{0, 1, 2, 3, 4, 5}]
    for result in (lcd.detect(graph, 0, "m", prune=True), lcd.detect(graph, 0, "lfm")):
        assert result.communities == [{0, 1, 2, 3, 4}]
        assert result.details.dropped == [5]
        assert "Pruning" in [stage.title for stage in result.stages]
        assert "was dropped" in result.why(5)


def test_dmf_follows_similarity_where_m_follows_a_low_degree():
    """The query 0 is in the clique 0-4. Node 5 leads to a triangle, and has the lowest degree."""
    network = nx.complete_graph(5)
    network.add_edges_from([(0, 5), (5, 6), (6, 7), (6, 8), (7, 8)])
    graph = lcd.load(network)
    assert lcd.detect(graph, 0, method="m").details.joined[0] == 5
    result = lcd.detect(graph, 0, method="dmf")
    assert result.details.joined[:4] == [1, 2, 3, 4]
    assert "initial stage" in result.why(1)
    assert "took M from 10.000 to 11.000" in result.why(5)


def test_chen_drops_an_outlier_and_then_has_no_community_for_it():
    """Node 10 hangs on a clique. It lowers the mean inner degree from 20 / 5 to 22 / 6."""
    network = nx.barbell_graph(5, 0)
    network.add_edge(0, 10)
    result = lcd.detect(lcd.load(network), 10, method="chen")
    assert result.communities == []
    assert 10 in result.details.dropped
    assert "dropped the query" in result.notes[0]


def test_chen_keeps_a_clique_whose_members_each_have_one_edge_out():
    """L = (2 x 10 / 5) / (5 / 5). Node 5 would lower the numerator to 22 / 6."""
    network = nx.complete_graph(5)
    network.add_edges_from((node, node + 5) for node in range(5))
    network.add_edges_from(nx.complete_graph(range(5, 15)).edges)
    result = lcd.detect(lcd.load(network), 0, method="chen")
    assert result.communities == [{0, 1, 2, 3, 4}]
    assert result.details.score == 4
    assert "from 4.00 to 3.67" in result.why(5)


@each_random_graph
@each_clique_starter
def test_a_clique_start_is_a_largest_clique(network, method, twin):
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][::8]:
        result = lcd.detect(graph, query, method=method, clique=True)
        start, cliques = frozenset(result.details.start), cliques_of(network, query)
        assert start in cliques and len(start) == max(map(len, cliques))
        assert result.communities == [twin(network, start)]


@each_random_graph
def test_with_weights_a_clique_start_is_a_heaviest_clique(network):
    network = with_weights(network, lambda chance: chance.randint(1, 6) ** 3)
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][::4]:
        start = lcd.detect(graph, query, "lfm", clique=True, weights=True).details.start
        totals = {c: growth.inner_edges(network, c) for c in cliques_of(network, query)}
        assert totals[frozenset(start)] == max(totals.values())


@pytest.mark.parametrize(("query", "start"), [([1, 14], {1, 2, 3, 4, 14}), ([17, 34], {17, 34})])
def test_a_clique_start_from_several_nodes_takes_their_common_neighbours(query, start):
    result = lcd.detect(lcd.load(karate()), query, method="lfm", clique=True)
    assert set(result.details.start) == start


def test_a_clique_start_tells_when_it_gave_up():
    graph = lcd.load(nx.gnp_random_graph(200, 0.9, seed=0))
    result = lcd.detect(graph, 0, method="lfm", clique=True, max_work=400_000)
    assert result.limited
    assert "search for cliques stopped" in result.notes[-1]


@each_method
@pytest.mark.parametrize("bound", [{"max_size": 10}, {"max_work": 2_000}])
def test_stops_at_its_bound_and_says_so(method, bound):
    graph = lcd.load(nx.complete_graph(60))
    assert not lcd.detect(graph, 0, method=method).limited
    result = lcd.detect(graph, 0, method=method, **bound)
    assert result.limited
    assert len(result.details.joined) < bound.get("max_size", 40)
    assert f"{next(iter(bound.values())):,}" in result.notes[0]


@each_random_graph
@each_method
def test_the_score_kept_while_growing_is_that_of_the_members(network, method):
    graph = lcd.load(network)
    for query in range(0, len(network), 10):
        run = lcd.detect(graph, query, method=method).run
        assert run.scores[-1] == pytest.approx(run.measure(run.members))
