import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.methods.solcd import descent
from lcd_core.methods.solcd.kernels import strength_cores
from lcd_core.methods.steps.weights import weighting
from tests.graphs import each_random_graph, karate, weighted_karate, with_weights
from tests.twins import solcd as twin


@pytest.mark.parametrize(
    ("query", "influence", "may", "must"),
    [
        (1, 49, [], [*range(2, 15), 17, 18, 20, 22, 25, 26, 28, 29, 31, 32]),
        (34, 48, [], [9, 10, 14, 15, 16, 19, 20, 21, *range(23, 34)]),
        (3, 36, [1], [2, 4, 8, 9, 10, 14, 15, 16, 19, 21, 23, 25, 28, 29, 30, 31, 33]),
        (9, 20, [1, 3, 33, 34], [31]),
        (12, 4, [1], []),
        (27, 7, [30, 34], []),
    ],
)
def test_worked_values_on_karate(query, influence, may, must):
    result = lcd.detect(lcd.load(karate()), query, method="solcd")
    assert (result.details.may, result.details.must) == (set(may), set(must))
    assert result.details.influence[query] == influence
    assert result.communities == [{query, *may, *must}]


@each_random_graph
def test_equals_the_definitions_for_every_query(network):
    graph = lcd.load(network)
    for query in network:
        details = lcd.detect(graph, query, method="solcd").details
        assert (details.may, details.must) == twin.may_and_must(network, query)


def test_equals_the_definitions_on_long_chains():
    network = nx.random_geometric_graph(250, 0.1, seed=3)
    graph, influence = lcd.load(network), twin.influences(network)
    for query in sorted(network, key=influence.get)[-4:]:
        details = lcd.detect(graph, query, method="solcd").details
        assert (details.may, details.must) == twin.may_and_must(network, query)


def test_why_gives_the_chain():
    result = lcd.detect(lcd.load(karate()), 9, method="solcd")
    assert "9 (20) → 31 (16)" in result.why(31)


def test_at_its_limit_it_gives_only_true_members_and_says_so(monkeypatch):
    monkeypatch.setattr(descent, "MAX_WORK", 100)
    result = lcd.detect(lcd.load(karate()), 1, method="solcd")
    assert result.limited
    assert "may be missing" in result.notes[0]
    assert result.details.must < twin.may_and_must(karate(), 1)[1]


def test_s_core_numbers_of_weighted_karate():
    graph = lcd.load(weighted_karate()).using_weights()
    cores = strength_cores(graph.indptr, graph.indices, weighting(graph)) * 231 / 78
    assert cores[[0, 11, 16, 24, 33]] == pytest.approx([13, 3, 6, 7, 12])


@each_random_graph
def test_with_weights_it_follows_the_definitions_in_every_tie(network):
    network = with_weights(network)
    graph = lcd.load(network)
    for query in range(0, len(network), 10):
        details = lcd.detect(graph, query, "solcd", weights=True).details
        assert (details.may, details.must) == twin.may_and_must(network, query)
        assert details.influence[query] == pytest.approx(twin.influences(network)[query])
