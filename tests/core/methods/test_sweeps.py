"""`ppr` and `hk`."""

from statistics import fmean

import networkit as nk
import networkx as nx
import pytest

import lcd_core as lcd
from lcd_core.errors import OptionError
from tests.graphs import each_random_graph
from tests.twins import diffusion as twin

each_method = pytest.mark.parametrize("method", ["ppr", "hk"])


@each_random_graph
def test_ppr_is_a_push_and_the_lowest_cut(network):
    graph = lcd.load(network)
    for query in range(0, len(network), 7):
        expected = twin.lowest_cut(network, twin.push(network, {query: 1}, 0.9, 1e-4))
        assert lcd.detect(graph, query, method="ppr").communities == [expected | {query}]


def test_ppr_agrees_with_pagerank_nibble():
    """NetworKit pushes in another order, which moves a node at the cut now and then."""
    network = nx.Graph(nx.planted_partition_graph(60, 25, 0.4, 0.001, seed=0))
    graph, peer = lcd.load(network), nk.nxadapter.nx2nk(network)
    nibble, overlaps = nk.scd.PageRankNibble(peer, 0.1, 1e-4), []
    for query in range(0, 1500, 50):
        ours = lcd.detect(graph, query, method="ppr").communities[0]
        theirs = set(nibble.expandOneCommunity(query))
        overlaps.append(len(ours & theirs) / len(ours | theirs))
    assert fmean(overlaps) > 0.95


@each_method
def test_finds_one_bell_of_a_barbell(method):
    result = lcd.detect(lcd.load(nx.barbell_graph(8, 0)), 2, method=method)
    assert result.communities == [set(range(8))]
    assert result.conductances == [pytest.approx(1 / 57)]


@each_method
def test_the_first_cut_stops_at_the_clique_and_the_lowest_goes_on(method):
    graph = lcd.load(nx.ring_of_cliques(8, 6))
    options = {"method": method, "epsilon": 1e-6}
    assert lcd.detect(graph, 3, cut="first", **options).communities == [set(range(6))]
    assert len(lcd.detect(graph, 3, cut="lowest", **options).communities[0]) >= 18


def test_a_stalled_diffusion_says_so_and_auto_cures_it():
    network = nx.disjoint_union(nx.complete_graph(150), nx.complete_graph(200))
    graph = lcd.load(network)
    assert "stalled" in lcd.detect(graph, 0, method="ppr").notes[0]
    cured = lcd.detect(graph, 0, method="ppr", epsilon="auto")
    assert (cured.communities, cured.notes) == ([set(range(150))], [])


def test_a_diffusion_without_end_meets_its_limit():
    graph = lcd.load(nx.complete_graph(50))
    result = lcd.detect(graph, 0, method="ppr", alpha=1 - 1e-12, epsilon=1e-12)
    assert result.limited
    assert "100,000,000 edge visits" in result.notes[0]


def test_why_gives_the_rank_against_the_cut():
    result = lcd.detect(lcd.load(nx.barbell_graph(8, 0)), 2, method="ppr")
    assert "7 is in: by score over degree it ranks 8 of 16, and the cut" in result.why(7)
    assert "8 is out: by score over degree it ranks 9 of 16, but the cut" in result.why(8)


@pytest.mark.parametrize("alpha", [0, 1, "high", float("nan"), True, None])
def test_alpha_lies_strictly_between_0_and_1(alpha):
    with pytest.raises(OptionError, match="alpha must be a number above 0 and below 1"):
        lcd.detect(lcd.load("karate"), 1, method="ppr", alpha=alpha)
