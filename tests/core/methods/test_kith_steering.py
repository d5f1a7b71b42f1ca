"""Kith's scales, and steering it with nodes that do and don't belong."""

from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import lcd_core as lcd
from tests.core.methods.test_battery import AWKWARD, check_answer, check_explanation

TEAM, DEPARTMENT, FIELD = (set(range(size)) for size in (8, 32, 128))


@cache
def hierarchy():
    """Teams of 8 in departments of 32 in fields of 128."""
    a, b = np.triu_indices(512, 1)
    chances = np.select([a // k == b // k for k in (8, 32, 128)], [1, 0.2, 0.025], 0.001)
    linked = np.random.default_rng(0).random(len(a)) < chances
    return lcd.load(nx.Graph(zip(a[linked].tolist(), b[linked].tolist(), strict=True)))


def jaccard(a, b):
    return len(a & b) / len(a | b)


def check_scales(result):
    assert 1 <= len(result.scales) <= 5
    assert result.communities[0] in result.scales
    assert all(tighter < wider for tighter, wider in pairwise(result.scales))
    assert result.graph.at.name_set(result.query_nodes) | set(result.keep) <= result.scales[0]
    assert not set(result.drop) & result.scales[-1]
    assert not {*result.keep, *result.drop, result.query} & set(result.doubtful)


@pytest.mark.parametrize("level", [TEAM, DEPARTMENT, FIELD], ids=len)
def test_each_level_of_a_hierarchy_is_a_scale(level):
    assert max(jaccard(scale, level) for scale in lcd.detect(hierarchy(), 3).scales) >= 0.95


@pytest.mark.parametrize("level", [TEAM, DEPARTMENT, FIELD], ids=len)
def test_five_true_answers_lead_to_each_level(level):
    keep, drop = [], []
    for _ in range(5):
        asked = lcd.detect(hierarchy(), 3, keep=keep, drop=drop).doubtful[0]
        (keep if asked in level else drop).append(asked)
    assert jaccard(lcd.detect(hierarchy(), 3, keep=keep, drop=drop).communities[0], level) >= 0.95


def test_one_ruling_moves_many_nodes():
    assert lcd.detect(hierarchy(), 3, keep=[20]).communities == [DEPARTMENT]
    assert lcd.detect(hierarchy(), 3, drop=[20]).communities == [TEAM]


def test_a_ruling_that_agrees_with_the_answer_changes_nothing():
    graph = lcd.load("football")
    for query in graph.nodes.take(np.arange(0, 115, 9, dtype=np.int32)):
        first = lcd.detect(graph, query).communities[0]
        inside, outside = min(first - {query}), min(set(graph) - first)
        assert lcd.detect(graph, query, keep=[inside]).communities == [first]
        assert lcd.detect(graph, query, drop=[outside]).communities == [first]


def test_a_scale_becomes_the_community_and_is_clamped():
    first = lcd.detect(hierarchy(), 3)
    for scale in range(1, 6):
        chosen = lcd.detect(hierarchy(), 3, scale=scale)
        assert chosen.communities == [first.scales[min(scale, len(first.scales)) - 1]]
        assert chosen.scales == first.scales


def test_scales_and_steering_stay_local_on_a_large_graph():
    cliques = np.arange(15_000)[:, None] * 5
    a, b = np.triu_indices(5, 1)
    ring = np.column_stack([cliques + 4, (cliques + 5) % 75_000])
    edges = np.column_stack([(cliques + a).ravel(), (cliques + b).ravel()])
    graph = lcd.load(np.concatenate([edges, ring]))
    result = lcd.detect(graph, 502, keep=[40_002])
    assert result.communities == [{*range(500, 505), *range(40_000, 40_005)}]
    assert len(result.run.candidates.view) < 2000
    check_scales(result)
    assert all(len(scale) % 5 == 0 for scale in lcd.detect(graph, 502).scales)


@pytest.mark.parametrize("case", AWKWARD)
def test_rulings_hold_with_every_option_on_awkward_graphs(case):
    network, query = AWKWARD[case]
    graph, others = lcd.load(network), [node for node in network if node != query]
    rulings = [{}, {"keep": others[-1:]}, {"drop": list(network[query])}, {"drop": others}]
    rulings.append({"keep": others[1::4], "drop": others[::4]})
    for ruled in rulings:
        for options in ({}, {"width": 1}, {"width": -2, "scale": 2}):
            result = lcd.detect(graph, query, **ruled, **options)
            check_scales(result)
            check_answer(result)
            if options:
                check_explanation(result)


def test_steering_is_explained():
    result = lcd.detect(hierarchy(), 3, keep=[20], drop=[100])
    assert "1 node in and 1 out" in result.stages[-3].text
    assert "you said that it belongs" in result.why(20)
    assert "you said that it does not belong" in result.why(100)
    assert result.why(21).startswith("21 is in") and result.why(101).startswith("101 is out")
