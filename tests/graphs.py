"""Graphs that tests share. Nodes are 0 to n - 1, so that a name is also a position."""

import networkx as nx
import pytest

HOSTILE = ["<img src=x onerror=alert(1)>", "**bold**", "=SUM(A1)", '"; --', "</script><b>x"]


def karate():
    """Zachary's club, numbered from 1 as in the papers."""
    return nx.relabel_nodes(nx.Graph(nx.karate_club_graph().edges), lambda node: node + 1)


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
