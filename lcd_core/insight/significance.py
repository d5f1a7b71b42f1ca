"""Whether a community is denser than a search would find among edges placed at random.

Pair the edge ends at random, keeping every degree. For a set of k nodes with a of the 2m ends,
b = 2m - a, and c = a - 2j,

    Pr(j edges inside) = a! b! m! 2^c / (j! c! ((b - c) / 2)! (2m)!).

Let T be the chance of at least as many as the set has. Then p = k (k - 1) C(n - 1, k - 1) T: the
binomial counts the sets of that size around the query, and 1 / (k (k - 1)) sums to 1 over the
sizes. So the chance that any set around the query reaches p <= alpha is at most alpha, whatever
method searched for it. Weights are ignored.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import exp, lgamma, log

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph

ALPHA = 0.05
SMALL_GRAPH_EDGES = 2_000
"""On a graph with no more edges than this, the bound is too cautious for a miss to mean much."""


@dataclass(frozen=True)
class Verdict:
    """`headline` is a few words and `text` a sentence or two. `extent` is empty, or says that the
    community is a whole component or half the graph. If `too_small`, offer the rewiring test.
    """

    p: float
    headline: str
    text: str
    extent: str
    too_small: bool


def judge(graph: Graph, members: Nodes, query: Nodes | None = None) -> Verdict:
    """Without a `query` among the members, the search is taken to have had the whole graph."""
    cut, volume = map(int, graph.at.cut_and_volume(members))
    anchored = query is not None and bool(np.isin(query, members).any())
    p = exp(min(0.0, _log_bound(graph, len(members), cut, volume, anchored)))
    extent = _extent(graph, len(members), cut)
    if p <= ALPHA:
        text = f"A search among random edges would rarely find a group this dense ({written(p)})."
        return Verdict(p, "Unlikely to be chance", text, extent, False)
    if graph.n_edges <= SMALL_GRAPH_EDGES:
        text = (
            f"Not shown to differ from chance ({written(p)}), but this graph is too small for "
            "that test to say much. The rewiring test can tell."
        )
        return Verdict(p, "Graph too small to tell", text, extent, True)
    text = f"A search among random edges might find a group this dense ({written(p)})."
    return Verdict(p, "Not shown to differ from chance", text, extent, False)


def written(p: float) -> str:
    """
    >>> written(0.036329), written(1e-9)
    ('p = 0.036', 'p < 0.001')
    """
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def log_tail(n_edges: int, cut: int, volume: int) -> float:
    """The logarithm of T."""
    inner, rest = (volume - cut) // 2, 2 * n_edges - volume
    first = (
        _log_factorials(volume, rest, n_edges)
        + cut * log(2)
        - _log_factorials(inner, cut, (rest - cut) // 2, 2 * n_edges)
    )
    cuts = np.arange(cut, 1, -2, dtype=np.float64)  # Each further edge inside takes two ends.
    ratios = cuts * (cuts - 1) / ((volume - cuts + 2) * (rest - cuts + 2))
    terms = np.concatenate([[0.0], np.log(ratios).cumsum()])
    return min(0.0, float(first + terms.max() + log(np.exp(terms - terms.max()).sum())))


def _log_bound(graph: Graph, size: int, cut: int, volume: int, anchored: bool) -> float:
    if size < 2:
        return np.inf
    among, chosen = graph.n_nodes - anchored, size - anchored
    sets = _log_factorials(among) - _log_factorials(chosen, among - chosen)
    return log(size * (size - 1)) + sets + log_tail(graph.n_edges, cut, volume)


def _log_factorials(*counts: int) -> float:
    return sum(lgamma(count + 1) for count in counts)


def _extent(graph: Graph, size: int, cut: int) -> str:
    if size == graph.n_nodes:
        return "This is the whole graph."
    if cut == 0:
        return "This is a whole component: no edge leaves it."
    if 2 * size >= graph.n_nodes:
        return f"This is half the graph or more: {size / graph.n_nodes:.0%} of its nodes."
    return ""
