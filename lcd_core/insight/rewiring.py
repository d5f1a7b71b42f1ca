"""The rewiring test: search again on graphs with the same degrees and shuffled edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.graph.build import link
from lcd_core.graph.weights import edge_values
from lcd_core.insight.significance import log_tail
from lcd_core.options import Option

ROUNDS = 99
_ROUNDS = Option("int", ROUNDS, "", low=1, high=100_000, name="rounds")
_RANDOM_STATE = Option("int", 0, "", low=0, name="random_state")
_PASSES = 30
"""How often each edge is offered a swap."""


def rewiring_p_values(
    graph: Graph,
    communities: Sequence[Nodes],
    search: Callable[[Graph], Sequence[Nodes]],
    rounds: int = ROUNDS,
    random_state: int = 0,
) -> list[float]:
    """For each community, (1 + the rounds whose best was as unlikely) / (1 + `rounds`)."""
    random = np.random.default_rng(_RANDOM_STATE.parse(random_state))
    best = []
    for _ in range(_ROUNDS.parse(rounds)):
        shuffled = rewired(graph, random).using_weights(graph.used_weights is not None)
        best.append(min((_log_chance(shuffled, nodes) for nodes in search(shuffled)), default=0.0))
    return [
        (1 + sum(other <= _log_chance(graph, nodes) + 1e-9 for other in best)) / (1 + len(best))
        for nodes in communities
    ]


def rewired(graph: Graph, random: np.random.Generator) -> Graph:
    """A simple graph in which each node has the degree that it had. Weights go with the edges."""
    n = graph.n_nodes
    sources = np.arange(n, dtype=np.int64).repeat(np.diff(graph.indptr))
    once = sources < graph.indices
    ends = np.stack([sources[once], graph.indices[once]], axis=1)
    for _ in range(_PASSES):
        _swap_ends(ends, n, random)
    indptr, indices, *_ = link(n, ends[:, 0], ends[:, 1])
    weights = None if graph.weights is None else graph.weights[once]
    values = edge_values(indptr, indices, ends[:, 0], ends[:, 1], weights, directed=False)
    return Graph(indptr, indices, graph.nodes, title=graph.title, weights=values.weights)


def _swap_ends(ends: NDArray[Any], n: int, random: np.random.Generator) -> None:
    """Pair up the edges. a-b and c-d become a-d and c-b, unless that makes a loop or a repeat."""
    flipped = random.random(len(ends)) < 0.5
    ends[flipped] = ends[flipped, ::-1]
    pairs = random.permutation(len(ends))[: len(ends) // 2 * 2].reshape(-1, 2)
    offered = ends[pairs]
    offered[:, :, 1] = offered[:, ::-1, 1].copy()
    every = np.concatenate([offered.reshape(-1, 2), ends])
    keys = every.min(axis=1) * n + every.max(axis=1)
    _, kind, counts = np.unique(keys, return_inverse=True, return_counts=True)
    is_new = (counts[kind] == 1) & (every[:, 0] != every[:, 1])
    taken = is_new[: pairs.size].reshape(-1, 2).all(axis=1)
    ends[pairs[taken]] = offered[taken]


def _log_chance(graph: Graph, nodes: Nodes) -> float:
    return log_tail(graph.n_edges, *map(int, graph.at.cut_and_volume(nodes)))
