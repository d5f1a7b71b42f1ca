import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from lcd_core.methods.s_mlc import method as module
from lcd_core.methods.steps import sampling
from tests.graphs import karate
from tests.twins import diffusion as twin


def s_mlc(source, query, **options):
    return lcd.detect(lcd.load(source), query, method="s-mlc", **options)


def bow_tie():
    """Two cliques of ten that share node 9."""
    return nx.compose(nx.complete_graph(10), nx.complete_graph(range(9, 19)))


@pytest.mark.parametrize(("name", "k"), [("karate", 2), ("dolphins", 2), ("football", 11)])
def test_k_is_the_papers(name, k):
    assert s_mlc(name, 1).details.k == k


def test_k_counts_planted_groups():
    result = s_mlc(nx.planted_partition_graph(5, 16, 0.7, 0.02, seed=1), 4)
    assert (result.details.k, result.communities) == (5, [set(range(16))])


def test_k_counts_more_separate_groups_than_the_search_has_patience():
    network = nx.disjoint_union_all(nx.complete_graph(size) for size in range(5, 25))
    result = s_mlc(network, 0, sample="none")
    assert (result.details.k, result.communities) == (20, [set(range(5))])


def test_a_shared_node_is_half_in_each_community():
    result = s_mlc(bow_tie(), 9, theta=0.4)
    assert set(result.communities) == {frozenset(range(10)), frozenset(range(9, 19))}
    assert [each[9] for each in result.details.memberships] == pytest.approx([0.5] * 2, abs=0.01)


def test_a_threshold_above_every_membership_finds_nothing_and_says_why():
    result = s_mlc(bow_tie(), 9, theta=0.9)
    assert result.communities == []
    assert "0.50, which is under the threshold of 0.90" in result.notes[0]


@pytest.mark.parametrize(
    ("sample", "plain", "setting"),
    [("ppr", twin.push, {"alpha": 0.9}), ("hk", twin.heat_kernel, {"t": 3})],
)
def test_the_sample_is_the_biconnected_part_of_a_diffusion(sample, plain, setting):
    network = nx.powerlaw_cluster_graph(400, 2, 0.8, seed=0)
    reached = network.subgraph(plain(network, {50: 1}, *setting.values(), 0.001))
    expected = max((part for part in nx.biconnected_components(reached) if 50 in part), key=len)
    assert s_mlc(network, 50, sample=sample, epsilon=0.001, **setting).details.sample == expected


def test_a_query_on_a_bridge_joins_its_neighbours_component():
    result = s_mlc(karate(), 12, sample="ppr")
    assert {1, 2, 3, 12} <= result.details.sample
    assert "lies on no cycle" in result.notes[0]


def test_a_wide_sample_meets_its_limit(monkeypatch):
    monkeypatch.setattr(sampling, "MOST_SAMPLED", 20)
    result = s_mlc(karate(), 1, sample="ppr")
    assert result.limited
    assert len(result.details.sample) <= 20
    assert "The sample met its limit" in result.notes[0]


def test_the_search_for_k_meets_its_limit(monkeypatch):
    monkeypatch.setattr(module, "MAX_WORK_UNSAMPLED", 0)
    result = s_mlc("football", 1)
    assert result.limited
    assert "limit on work at k = 2" in result.notes[0]


def test_a_large_graph_must_be_sampled():
    with pytest.raises(lcd.LcdError, match="Set sample to auto"):
        s_mlc(nx.path_graph(sampling.MOST_UNSAMPLED + 1), 0, sample="none")


def test_an_unsampled_graph_is_factorised_once_for_each_penalty():
    graph = lcd.load("dolphins")
    first, second, other = (
        lcd.detect(graph, query, method="s-mlc", beta=beta).run.estimate
        for query, beta in [(1, 1e-4), (2, 1e-4), (1, 1)]
    )
    assert first is second
    assert not np.array_equal(first.curve, other.curve)
