"""Graphs that tests share. Nodes are 0 to n - 1, so that a name is also a position."""

import random

import networkx as nx
import pytest

HOSTILE = ["<img src=x onerror=alert(1)>", "**bold**", "=SUM(A1)", '"; --', "</script><b>x"]


def karate():
    """Zachary's club, numbered from 1 as in the papers."""
    return nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), lambda node: node + 1)


def weighted_karate():
    """With networkx's weights, which add up to 231."""
    return nx.relabel_nodes(nx.karate_club_graph(), lambda node: node + 1)


def with_weights(network, draw=lambda chance: chance.randint(1, 5)):
    """A copy with seeded weights: by default small whole numbers, which make many ties."""
    weighted, chance = nx.Graph(network), random.Random(0)
    nx.set_edge_attributes(weighted, {edge: draw(chance) for edge in network.edges}, "weight")
    return weighted


def random_graph(seed):
    """One of several kinds, by seed: clustered, hub-heavy, or sparse with stray components."""
    if seed % 3 == 0:
        return nx.Graph(nx.planted_partition_graph(4, 12, 0.5, 0.05, seed=seed))
    if seed % 3 == 1:
        return nx.powerlaw_cluster_graph(60, 3, 0.6, seed=seed)
    return nx.gnm_random_graph(50, 90, seed=seed)


each_random_graph = pytest.mark.parametrize(
    "network", [pytest.param(random_graph(seed), id=f"seed{seed}") for seed in range(6)]
)
