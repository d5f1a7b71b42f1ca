import networkx as nx
import pytest

import lcd_core as lcd
from tests.graphs import each_random_graph
from tests.twins import seeding as twin

# The paper's Table 4, but for node mass, where equation 3 gives one seed fewer on the last two.
SEED_COUNTS = {
    "karate": [2, 2, 2, 2, 4, 17, 16, 2, 2, 4, 2],
    "dolphins": [4, 2, 2, 3, 6, 17, 11, 4, 4, 5, 3],
    "football": [12, 3, 3, 7, 8, 9, 9, 7, 6, 7, 3],
}


@pytest.mark.parametrize("sample", SEED_COUNTS)
def test_seed_counts_are_the_papers(sample):
    graph = lcd.load(sample)
    assert [len(lcd.find_seeds(graph, name)) for name in lcd.centralities()] == SEED_COUNTS[sample]


@pytest.mark.parametrize(
    ("sample", "centrality", "seeds"),
    [
        ("karate", "d", [1, 34]),
        ("karate", "coredp", [4, 6, 25, 30]),
        ("dolphins", "extd", [14, 15]),
        ("dolphins", "accd", [15, 58]),
        ("dolphins", "coredj", [14, 15, 46, 48]),
        ("dolphins", "coredp", [14, 28, 34, 46, 48]),
    ],
)
def test_seeds_are_those_that_the_paper_names(sample, centrality, seeds):
    assert lcd.find_seeds(lcd.load(sample), centrality) == list(map(str, seeds))


@each_random_graph
def test_centralities_and_seeds_match_the_formulas(network):
    graph = lcd.load(network)
    for name, centrality in lcd.centralities().items():
        expected = twin.centrality(network, name)
        assert centrality.values(graph) == pytest.approx(expected), name
        assert lcd.find_seeds(graph, name) == twin.seeds(network, expected), name


@pytest.mark.parametrize("name", lcd.centralities())
def test_ties_go_to_the_first_node(name):
    assert lcd.find_seeds(lcd.load(nx.cycle_graph(7)), name) == [0, 2, 4]
    assert lcd.find_seeds(lcd.load(nx.complete_graph(5)), name) == [0]


def test_the_papers_spelling_is_understood():
    assert lcd.find_seeds(lcd.load("karate"), "LM-COREDJ") == ["1", "34"]


def test_an_unknown_centrality_gets_a_suggestion():
    with pytest.raises(lcd.LcdError, match="Did you mean 'coredj'"):
        lcd.find_seeds(lcd.load("karate"), "coredjj")


def test_a_graph_object_is_taken_as_it_is():
    assert lcd.find_seeds(nx.star_graph(4), "d") == [0]


@pytest.mark.parametrize(
    ("sample", "centrality", "cause"),
    [("lesmis", "coredj", "no weighted form"), ("karate", "d", "The graph has no weights")],
)
def test_weights_that_go_unused_give_a_warning(sample, centrality, cause):
    with pytest.warns(UserWarning, match=cause):
        seeds = lcd.find_seeds(lcd.load(sample), centrality, weights=True)
    assert seeds == lcd.find_seeds(lcd.load(sample), centrality)
