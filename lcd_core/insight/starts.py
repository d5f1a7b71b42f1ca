"""Where to begin on a graph too large to see whole. Nodes are positions in `graph.nodes`."""

from __future__ import annotations

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.insight.profile import ties

_N_SAMPLED = 400
_SEED_DEGREES = (4, 60)
_MOST_READ = 50_000
"""Edge ends read to judge one seed, and members read to find the centre of a known group."""


def hubs(graph: Graph, most: int = 8) -> Nodes:
    """The nodes with the most edges."""
    degrees = np.diff(graph.indptr)
    least = np.partition(degrees, -most)[-most] if graph.n_nodes > most else 0
    top = np.flatnonzero(degrees >= max(least, 1))
    return as_nodes(top[np.argsort(-degrees[top], kind="stable")][:most])


def good_seeds(graph: Graph, most: int = 8) -> Nodes:
    """Nodes whose neighbours hold together, from a fixed sample, no two in one neighbourhood.

    A neighbourhood scores its edges, times the square of the share of its edge ends that stay.
    """
    degrees = np.diff(graph.indptr)
    fitting = np.flatnonzero((degrees >= _SEED_DEGREES[0]) & (degrees <= _SEED_DEGREES[1]))
    fitting = fitting if len(fitting) >= most else np.flatnonzero(degrees)
    sample = np.random.default_rng(0).choice(fitting, min(len(fitting), _N_SAMPLED), replace=False)
    circles = {node: np.append(graph.at.adjacent(node), node) for node in sorted(sample.tolist())}
    seeds: list[int] = []
    seen: set[int] = set()
    for node in sorted(circles, key=lambda node: -_cohesion(graph, circles[node])):
        if len(seeds) < most and node not in seen:
            seeds.append(node)
            seen.update(circles[node].tolist())
    return as_nodes(seeds)


def group_centre(graph: Graph, number: int) -> int:
    """The member to ask about for this known group: many edges, and few that leave it."""
    members, inside, outside = ties(graph, graph.true_sets[number][:_MOST_READ])
    return int(members[np.argmax(inside**2 / np.maximum(inside + outside, 1))])


def _cohesion(graph: Graph, circle: Nodes) -> float:
    if graph.at.degrees(circle).sum() > _MOST_READ:
        return 0.0
    cut, volume = graph.at.cut_and_volume(circle)
    return ((volume - cut) / 2) * ((volume - cut) / volume) ** 2
