"""What every registered method owes, on awkward graphs."""

import json
import random

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core import stages
from lcd_core.options import as_text
from tests.graphs import karate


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
