"""The baselines that find several communities by diffusion, factors or labels."""

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import lcd_core as lcd
from lcd_core.methods.baselines import l_demon, m_losp, mlc, multicom
from tests.graphs import karate

LEFT, RIGHT = frozenset(range(8)), frozenset(range(7, 14))


def found_by(method, network, query, **options):
    return lcd.detect(lcd.load(network), query, method=method, **options)


def two_cliques():
    """They share node 7. A clique apart keeps each under half of the graph's volume."""
    return nx.compose_all(map(nx.complete_graph, [LEFT, RIGHT, range(20, 40)]))


@pytest.mark.parametrize("method", ["m-losp", "l-demon"])
def test_a_shared_node_gets_both_cliques(method):
    assert set(found_by(method, two_cliques(), 7).communities) == {LEFT, RIGHT}


def test_mlc_widens_the_cores_to_a_node_between_them():
    network = nx.disjoint_union(nx.complete_graph(8), nx.complete_graph(8))
    network.add_edges_from((16, node) for node in (0, 1, 8, 9))
    expected = {frozenset({16, *range(at, at + 8)}) for at in (0, 8)}
    assert set(found_by("mlc", network, 16).communities) == expected


def test_m_losp_seeds_are_the_parts_of_the_neighbourhood():
    network = karate()
    parts = nx.connected_components(network.subgraph(network[1]))
    expected = {frozenset({1, *part}) for part in parts}
    assert set(found_by("m-losp", network, 1).details.seeds) == expected


@pytest.mark.parametrize("seed", range(5))
def test_m_losp_solves_the_whole_linear_program(seed):
    span = np.random.default_rng(seed).dirichlet(np.ones(30), 2).T
    is_seed = np.arange(30) < 3
    whole = linprog(span.sum(axis=0), A_ub=-span, b_ub=-(is_seed / 3), bounds=(None, None))
    assert m_losp.sparsest_in_span(*span.T, is_seed) == pytest.approx(span @ whole.x)


def test_multicom_walks_along_a_ring_of_cliques():
    """The nodes that link the cliques have the most edges, and ties go to the first."""
    result = found_by("multicom", nx.ring_of_cliques(12, 15), 5, most=3)
    assert result.details.seeds == [5, 15, 30]
    assert result.communities == [set(range(at, at + 15)) for at in (0, 15, 30)]
    assert "2 of 3 lack the query" in result.notes[0]


def test_mlc_samples_two_steps():
    expected = set(nx.ego_graph(karate(), 27, radius=2))
    assert found_by("mlc", karate(), 27).details.sample == expected


def test_l_demon_merges_groups_that_mostly_overlap():
    votes = list(map(frozenset, [{1, 2, 3, 4}, {4, 5, 6, 7}, {2, 3, 4, 8, 9}]))
    assert set(l_demon.merged(votes, 0.25)) == {votes[0] | votes[2], votes[1]}
    assert l_demon.merged(votes, 0) == votes


@pytest.mark.parametrize(
    ("method", "module", "bound", "value"),
    [
        ("m-losp", m_losp, "MOST_PARTS", 2),
        ("m-losp", m_losp, "MOST_NEIGHBOURS", 5),
        ("m-losp", m_losp, "MOST_SAMPLED", 20),
        ("mlc", mlc, "MOST_SAMPLED", 10),
        ("mlc", mlc, "MAX_WORK", 0),
        ("l-demon", l_demon, "MOST_VOTES", 3),
        ("multicom", multicom, "MOST_COMPARISONS", 3),
        ("multicom", multicom, "MAX_WORK", 600),
    ],
)
def test_a_bound_that_is_met_is_told(monkeypatch, method, module, bound, value):
    assert not found_by(method, karate(), 1).limited
    monkeypatch.setattr(module, bound, value)
    result = found_by(method, karate(), 1)
    assert result.limited
    assert "limit" in result.notes[0]
