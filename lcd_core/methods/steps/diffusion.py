"""Spread mass from seeds, rank what it reached, and cut the ranking by conductance."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.spreading import OUT_OF_ROOM, OUT_OF_WORK, push, relax
from lcd_core.kernels.sweep import rank_and_sweep

MAX_WORK = 100_000_000
"""Edge visits after which a diffusion stops."""

CLEAR_RISE = 1.1
"""A minimum of conductance is clear once the curve has risen to this multiple of it."""

_MOST_FIRST_ROOM = 1 << 20


class Diffusion(NamedTuple):
    """The nodes that got a score. `limited` tells that the bound on work was met."""

    nodes: Nodes
    scores: Floats
    limited: bool


@dataclass(eq=False, slots=True)
class Sweep:
    """Nodes by falling key. `conductances[i]` belongs to the first i + 1; the cut keeps `size`."""

    order: Nodes
    keys: Floats
    conductances: Floats
    size: int

    def members(self) -> Nodes:
        """The nodes before the cut, sorted."""
        members = self.order[: self.size].copy()
        members.sort()
        return members

    def rank(self, node: int) -> int | None:
        """The node's place in the order, from 1."""
        places = np.flatnonzero(self.order == node)
        return int(places[0]) + 1 if len(places) else None


def even_mass(seeds: Nodes) -> Floats:
    return np.array([1 / len(seeds)] * len(seeds))


def ppr(
    graph: Graph,
    seeds: Nodes,
    mass: Floats,
    alpha: float,
    epsilon: float,
    max_work: int = MAX_WORK,
) -> Diffusion:
    """Andersen, Chung and Lang's lazy push from distinct seeds, each of which pushes at least once.

    `alpha` is the chance of following an edge. A node pushes while it holds `epsilon` an edge.
    """
    return _spread(graph, push, (seeds, mass, alpha, epsilon, max_work), 2 / epsilon)


def heat_kernel(
    graph: Graph, seeds: Nodes, mass: Floats, t: float, epsilon: float, max_work: int = MAX_WORK
) -> Diffusion:
    """Kloster and Gleich's relaxation of the heat kernel, for walks of `t` steps on average."""
    weights, thresholds = _heat_schedule(t, epsilon)
    return _spread(graph, relax, (seeds, mass, weights, thresholds, max_work), 2 / thresholds[0])


@lru_cache(maxsize=64)
def _heat_schedule(t: float, epsilon: float) -> tuple[Floats, Floats]:
    """Each step's Poisson weight and threshold.

    The threshold e^t epsilon / (2 N psi_j) is rescaled to apply to the walk's probability, where
    it is epsilon / (2 N) over the weight still to come, and nothing overflows.
    """
    steps = max(2, math.ceil(2 * t * math.log(1 / epsilon)))
    weights = np.exp([j * math.log(t) - t - math.lgamma(j + 1) for j in range(steps + 1)])
    to_come = np.maximum(np.cumsum(weights[::-1])[::-1], 1e-200)
    return weights, epsilon / (2 * steps) / to_come


def _spread(
    graph: Graph, spread: Callable[..., Any], settings: tuple[Any, ...], likely_volume: float
) -> Diffusion:
    room = int(min(likely_volume + 1024, _MOST_FIRST_ROOM, len(graph.indices)))
    with graph.at.scratch() as slot:
        while True:
            nodes, scores, ending = spread(graph.indptr, graph.indices, slot, *settings, room)
            if ending != OUT_OF_ROOM:
                return Diffusion(nodes, scores, ending == OUT_OF_WORK)
            room = min(4 * room, len(graph.indices))


def sweep(graph: Graph, diffusion: Diffusion, cut: str = "lowest", by_degree: bool = True) -> Sweep:
    """Rank by score over degree, and cut at the "lowest" conductance or the "first" clear dip."""
    with graph.at.scratch() as slot:
        order, keys, conductances = rank_and_sweep(
            graph.indptr, graph.indices, slot, diffusion.nodes, diffusion.scores, by_degree
        )
    size = first_minimum(conductances) if cut == "first" else int(conductances.argmin()) + 1
    return Sweep(order, keys, conductances, size)


def first_minimum(conductances: Floats, rise: float = CLEAR_RISE, least: int = 1) -> int:
    """The first prefix size, from `least`, at a minimum from which conductance rises by `rise`."""
    curve = conductances[least - 1 :]
    risen = np.flatnonzero(curve > rise * np.minimum.accumulate(curve))
    return least + int(curve[: risen[0] if len(risen) else None].argmin())


def scaled_epsilon(graph: Graph, query: Nodes, usual: float) -> float:
    """`usual` shrunk, for a query whose neighbours have more than 100 edges, in that proportion."""
    volume = sum(int(graph.at.degrees(graph.at.adjacent(node)).sum()) for node in query.tolist())
    return usual * min(1.0, 100 / max(volume, 1))
