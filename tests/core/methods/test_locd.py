"""LOCD, and CDFR, whose fuzzy relations it uses."""

import math

import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core import stages
from lcd_core.methods.baselines import cdfr
from lcd_core.methods.locd.kernels import scaled_diameter
from tests.graphs import each_random_graph, karate
from tests.twins import relations as twin

each_variant = pytest.mark.parametrize("variant", range(1, 7))


@each_random_graph
@each_variant
def test_locd_agrees_with_its_plain_twin(network, variant):
    graph = lcd.load(network)
    for query in [node for node in network if network.degree(node)][variant::25]:
        result = lcd.detect(graph, query, method="locd", variant=variant)
        found = result.details.candidates, result.details.representatives, set(result.communities)
        assert found == twin.locd(network, query, variant)


@each_random_graph
def test_relations_agree_with_their_plain_twin(network):
    details = lcd.detect(lcd.load(network), max(network, key=network.degree), "locd").details
    ngc, relations = twin.relations(network, set(details.candidates))
    assert details.ngc == ngc
    assert details.relations == pytest.approx(relations)


@each_random_graph
def test_scaled_diameter_agrees_with_networkx(network):
    part = network.subgraph(max(nx.connected_components(network), key=len))
    graph = lcd.load(part)
    for tenths in range(1, 11):
        expected = math.ceil(nx.diameter(part) * tenths / 10)
        assert scaled_diameter(graph.indptr, graph.indices, 10**9, tenths / 10) == (expected, False)


@pytest.mark.parametrize(("alpha", "hops"), [(0.1, 1), (0.5, 1), (0.6, 2), (1, 2)])
def test_alpha_sets_the_reach_of_the_candidates(karate, alpha, hops):
    """The first community of 17 is {5, 6, 7, 11, 17}, whose diameter is 2."""
    details = lcd.detect(karate, 17, "locd", variant=5, alpha=alpha).details
    assert details.hops == hops
    assert details.candidates == set(nx.ego_graph(karate.to_networkx(), "17", hops))


def test_locd_finds_both_sides_of_a_node_that_m_gives_one():
    """The shape of the paper's Example 1. Node 7 of the barbell's bridge is tied to both ends."""
    network = nx.barbell_graph(7, 1)
    network.add_edges_from((7, node) for node in (4, 5, 9, 10))
    result = lcd.detect(lcd.load(network), 7, method="locd")
    assert set(result.communities) == {frozenset(range(8)), frozenset(range(7, 15))}
    assert "every community" in result.why(7)


def test_locd_has_the_stages_of_the_paper():
    result = lcd.detect(lcd.load(karate()), 9, method="locd")
    assert [stage.title for stage in result.stages] == [
        *("First community", "Candidates", "NGC links", "Decision graph", "Representatives"),
        *("Growth from 34", "Growth from 1", "Post-processing", "Communities"),
    ]
    (scatter,) = [mark for mark in result.stages[3].marks if isinstance(mark, stages.Scatter)]
    assert scatter.threshold == 0.5
    assert set(scatter.nodes[scatter.y < 0.5]) == set(scatter.picked)
    assert result.graph.at.name_set(scatter.picked) == result.details.representatives


def test_locd_without_a_representative_gives_the_first_community():
    graph = lcd.load(karate())
    result = lcd.detect(graph, 9, method="locd", threshold=0)
    assert result.details.representatives == set()
    assert result.communities == lcd.detect(graph, 9, method="m").communities


@each_variant
@pytest.mark.parametrize("bound", [{"max_size": 10}, {"max_work": 3_000}])
def test_locd_stops_at_its_bound_and_says_so(variant, bound):
    graph = lcd.load(nx.complete_graph(60))
    assert not lcd.detect(graph, 0, method="locd", variant=variant).limited
    result = lcd.detect(graph, 0, method="locd", variant=variant, **bound)
    assert result.limited
    assert 0 < max(map(len, result.communities)) <= bound.get("max_size", 40)
    assert all(f"{next(iter(bound.values())):,}" in note for note in result.notes)


@each_random_graph
@pytest.mark.parametrize("threshold", [0.5, 0.75])
def test_cdfr_agrees_with_its_plain_twin(network, threshold):
    graph = lcd.load(network)
    for community in twin.cdfr(network, threshold):
        for query in (min(community), max(community)):
            assert lcd.detect(graph, query, "cdfr", threshold=threshold).communities == [community]


def test_cdfr_splits_two_stars_at_the_edge_between_their_centres():
    """A leaf's one edge has strength 1. Centre 10 reaches 0 with 1 / 5, and has followers."""
    network = nx.star_graph(9)
    nx.add_star(network, [10, 0, 11, 12, 13, 14])
    result = lcd.detect(lcd.load(network), 11, method="cdfr")
    assert result.communities == [{10, 11, 12, 13, 14}]
    assert result.details.chain == [11, 10]
    assert (result.details.ngc[10], result.details.relations[10]) == (0, 0.2)
    assert "to the centre 0" in result.why(3)


def test_cdfr_keeps_to_the_nearest_nodes_of_a_large_graph_and_says_so(monkeypatch):
    monkeypatch.setattr(cdfr, "MOST_NEAREST", 17)
    network = karate()
    result = lcd.detect(lcd.load(network), 1, method="cdfr", max_edges=77)
    assert result.limited and "limit of 77 edges" in result.notes[0]
    assert result.communities[0] <= {1, *network[1]}
    assert "not among the nodes" in result.why(34)
    assert not lcd.detect(lcd.load(network), 1, method="cdfr", max_edges=78).limited
