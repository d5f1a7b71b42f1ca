"""What every registered method owes, on awkward graphs."""

import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core import stages
from lcd_core.options import as_text
from tests.graphs import karate, random_graph, weighted_karate, with_weights


def named_in_text(network):
    names = ["Zoë", "<b>x</b>", "=SUM(A1)", "a b", "10", "9", "010", "**y**", "東京"]
    return nx.relabel_nodes(network, dict(enumerate(names)))


def hub_over_cliques():
    network = nx.disjoint_union_all([nx.empty_graph(1), *[nx.complete_graph(5)] * 60])
    network.add_edges_from((0, node) for node in range(1, len(network)))
    return network


AWKWARD = {
    "one node": (nx.empty_graph(1), 0),
    "no edges": (nx.empty_graph(5), 2),
    "one edge": (nx.path_graph(2), 1),
    "star centre": (nx.star_graph(20), 0),
    "star leaf": (nx.star_graph(20), 7),
    "path end": (nx.path_graph(30), 0),
    "path middle": (nx.path_graph(300), 150),
    "clique": (nx.complete_graph(13), 3),
    "bipartite": (nx.complete_bipartite_graph(6, 9), 0),
    "components": (
        nx.disjoint_union_all([nx.complete_graph(5), nx.cycle_graph(6), nx.wheel_graph(7)]),
        1,
    ),
    "isolated beside others": (nx.disjoint_union(nx.barbell_graph(7, 0), nx.empty_graph(1)), 14),
    "pendant": (karate(), 12),
    "hub": (hub_over_cliques(), 0),
    "text names": (named_in_text(nx.barbell_graph(4, 1)), "=SUM(A1)"),
    "tuple names": (nx.grid_2d_graph(4, 5), (1, 2)),
    "karate": (karate(), 9),
}

each_method = pytest.mark.parametrize("method", lcd.methods())
WEIGHTED = [name for name, method in lcd.methods().items() if method.weights != "none"]
TAKE_EVERY_NEIGHBOUR = {"solcd", "mlc", "m-losp", "l-demon"}
"""By definition, these take in or start from a neighbour however light its edge."""
each_weighted_method = pytest.mark.parametrize("method", WEIGHTED)
each_case = pytest.mark.parametrize("case", AWKWARD)


def shuffled(network):
    chance = random.Random(1)
    copy = nx.Graph(name=network.name)
    copy.add_nodes_from(chance.sample(list(network), len(network)))
    edges = chance.sample(list(network.edges), network.number_of_edges())
    copy.add_edges_from(edge[:: chance.choice((1, -1))] for edge in edges)
    return copy


def nodes_in(mark):
    if isinstance(mark, stages.Groups):
        assert len(mark.labels) == len(mark.sets)
        return [node for nodes in mark.sets for node in nodes]
    if isinstance(mark, stages.Paths):
        return [node for walk in mark.walks for node in walk]
    if isinstance(mark, stages.Curve):
        for series in mark.series:
            assert len(series.x) == len(series.y)
            assert series.chosen is None or 0 <= series.chosen < len(series.x)
        return [node for series in mark.series if series.order is not None for node in series.order]
    if isinstance(mark, stages.Scores):
        assert len(mark.values) == len(mark.nodes)
        assert np.isfinite(mark.values).all()
    return list(mark.nodes)


def check_answer(result):
    graph = result.graph
    assert len(set(result.communities)) == len(result.communities)
    for nodes in result.members:
        assert nodes.dtype == np.int32
        assert len(nodes) and (np.diff(nodes) > 0).all()
    holds_query = [np.isin(result.query_nodes, nodes).all() for nodes in result.members]
    assert result.notes or (holds_query and all(holds_query))
    assert result.notes or not result.limited
    assert all(not scratch.any() for scratch in graph._free_scratch)


def check_explanation(result):
    graph = result.graph
    for stage in result.stages:
        assert stage.title and stage.text.endswith(".")
        assert all(0 <= node < graph.n_nodes for mark in stage.marks for node in nodes_in(mark))
    drawn = [mark for mark in result.stages[-1].marks if isinstance(mark, stages.Groups)]
    assert [graph.at.name_set(nodes) for mark in drawn for nodes in mark.sets] == result.communities
    for node in range(min(graph.n_nodes, 40)):
        assert graph.at.label(node) in result.why(graph.nodes[node])
    json.dumps(result.to_dict(), allow_nan=False)


@each_method
@each_case
def test_holds_the_query_or_says_why_not_and_explains_itself(method, case):
    network, query = AWKWARD[case]
    result = lcd.detect(lcd.load(network), query, method=method)
    check_explanation(result)
    check_answer(result)
    if network.degree(query) == 0:
        assert result.communities == [{query}]


@each_method
@each_case
def test_repeats_and_survives_shuffled_rows(method, case):
    network, query = AWKWARD[case]
    graph = lcd.load(network)
    first = lcd.detect(graph, query, method=method).to_dict()
    assert lcd.detect(graph, query, method=method).to_dict() == first
    assert lcd.detect(lcd.load(shuffled(network)), query, method=method).to_dict() == first


@each_method
def test_stays_in_the_component_of_the_query(method):
    network = nx.disjoint_union(nx.barbell_graph(6, 0), nx.barbell_graph(7, 2))
    found = lcd.detect(lcd.load(network), 1, method=method).communities
    assert set().union(*found) <= set(range(12))


def edge_settings(option):
    if option.kind == "bool":
        return [True, False]
    nudge = 1e-3 if option.exclusive else 0
    low = [] if option.low is None else [option.low + nudge]
    high = [] if option.high is None else [option.high - nudge]
    return [*option.choices, *low, *high]


@each_method
def test_runs_with_each_option_at_its_ends(method):
    graph = lcd.load(karate())
    for name, option in lcd.methods()[method].options.items():
        assert option.parse(as_text(option.default)) == option.default
        for value in edge_settings(option):
            result = lcd.detect(graph, 3, method=method, **{name: value})
            check_explanation(result)
            check_answer(result)


@each_method
def test_takes_several_nodes_or_says_that_it_takes_one(method):
    network = nx.disjoint_union(karate(), nx.empty_graph(1))
    graph = lcd.load(network)
    if not lcd.methods()[method].takes_several:
        with pytest.raises(lcd.LcdError, match="takes one node"):
            lcd.detect(graph, [0, 1], method=method)
        return
    for query in ([0, 1], {16, 26}, [5, 34]):
        result = lcd.detect(graph, query, method=method)
        assert result.query == sorted(query)
        check_explanation(result)
        check_answer(result)


@each_method
def test_a_list_of_one_node_is_that_node(method):
    graph = lcd.load(karate())
    alone = lcd.detect(graph, 9, method=method).communities
    assert lcd.detect(graph, [9, "9"], method=method).communities == alone


@each_method
def test_has_help_for_itself_and_its_options(method):
    entry = lcd.methods()[method]
    assert entry.name == method
    assert all([entry.title, entry.description, entry.when, entry.citation])
    assert all(option.help.endswith(".") for option in entry.options.values())


def answers(graph, method, **options):
    queries = list(graph)[:: len(graph) // 4]
    return [lcd.detect(graph, query, method, **options).communities for query in queries]


@each_method
def test_equal_weights_and_weights_not_asked_for_change_nothing(method):
    plain = answers(lcd.load(karate()), method)
    assert answers(lcd.load(with_weights(karate(), lambda _: 2.5)), method, weights=True) == plain
    assert answers(lcd.load(weighted_karate()), method) == plain


@each_weighted_method
@pytest.mark.parametrize("network", [karate(), random_graph(1)], ids=["karate", "hubs"])
def test_the_weighted_code_gives_the_unweighted_answer_for_weights_of_one(method, network):
    graph = lcd.load(network)
    ones = replace(graph, used_weights=np.ones(len(graph.indices)))
    flags = [name for name in ("clique", "prune") if name in lcd.methods()[method].options]
    for options in [{}, *({name: True} for name in flags)]:
        assert answers(ones, method, weights=True, **options) == answers(graph, method, **options)


@each_weighted_method
def test_the_unit_of_the_weights_changes_nothing(method):
    def in_unit(unit):
        network = with_weights(karate(), lambda chance: unit * chance.randint(1, 5))
        return answers(lcd.load(network), method, weights=True)

    assert in_unit(1) == in_unit(0.003) == in_unit(7e11)


@each_weighted_method
def test_weights_are_used(method):
    graph = lcd.load(with_weights(karate(), lambda chance: chance.choice((1, 20))))
    assert lcd.detect(graph, 1, method, weights=True).weighted
    assert any(
        lcd.detect(graph, query, method, weights=True).communities
        != lcd.detect(graph, query, method).communities
        for query in graph
    )


@pytest.mark.parametrize("method", sorted(set(WEIGHTED) - TAKE_EVERY_NEIGHBOUR))
def test_finds_a_community_that_only_the_weights_show(method):
    network = nx.complete_graph(16)
    for u, v in network.edges:
        network[u][v]["weight"] = 100 + u + v if u // 8 == v // 8 else 1
    assert lcd.detect(network, 0, method, weights=True).communities[0] == set(range(8))


@each_weighted_method
@pytest.mark.parametrize("case", ["star leaf", "isolated beside others", "components", "karate"])
def test_explains_itself_with_weights_of_every_size(method, case):
    network, query = AWKWARD[case]
    graph = lcd.load(with_weights(network, lambda chance: 10 ** chance.uniform(-20, 20)))
    result = lcd.detect(graph, query, method, weights=True)
    check_explanation(result)
    check_answer(result)
    assert all(not scratch.any() for scratch in result.run.graph._free_scratch)
