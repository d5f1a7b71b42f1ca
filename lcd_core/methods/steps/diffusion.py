"""Spread mass from seeds, rank what it reached, and cut the ranking by conductance.

All of it goes by the weights of a graph that uses them.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.kernels.spreading import OUT_OF_ROOM, OUT_OF_WORK, next_room, push, relax
from lcd_core.kernels.sweep import first_dip, rank_and_sweep
from lcd_core.methods.steps.weights import strengths, weighting

MAX_WORK = 100_000_000
"""Edge visits after which a diffusion stops."""

CLEAR_RISE = 1.1
"""A minimum of conductance is clear once the curve has risen to this multiple of it."""

USUAL_VOLUME = 100
"""Where the neighbours have more edges than this, "auto" shrinks epsilon in proportion."""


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
    return _spread(graph, push, (seeds, mass, alpha, epsilon, max_work), epsilon)


class HeatRule(NamedTuple):
    """How far the heat kernel is summed, and what it drops.

    It takes N steps. Step j keeps a share of at least e^t `tolerance` / (N psi_j) an edge.
    """

    steps: int
    tolerance: float


def kloster_gleich(t: float, epsilon: float) -> HeatRule:
    return HeatRule(math.ceil(2 * t * math.log(1 / epsilon)), epsilon / 2)


def heat_kernel(
    graph: Graph,
    seeds: Nodes,
    mass: Floats,
    t: float,
    epsilon: float,
    max_work: int = MAX_WORK,
    rule: Callable[[float, float], HeatRule] = kloster_gleich,
) -> Diffusion:
    """Kloster and Gleich's relaxation of the heat kernel, for walks of `t` steps on average."""
    chances, thresholds = _heat_schedule(t, rule(t, epsilon))
    return _spread(graph, relax, (seeds, mass, chances, thresholds, max_work), thresholds[0])


@lru_cache(maxsize=64)
def _heat_schedule(t: float, rule: HeatRule) -> tuple[Floats, Floats]:
    """Each step's Poisson chance and threshold.

    The rule's threshold is rescaled to apply to the walk's probability, where it is tolerance / N
    over the chance still to come, and nothing overflows.
    """
    steps = max(2, rule.steps)
    chances = np.exp([j * math.log(t) - t - math.lgamma(j + 1) for j in range(steps + 1)])
    to_come = np.maximum(np.cumsum(chances[::-1])[::-1], 1e-200)
    return chances, rule.tolerance / steps / to_come


def _spread(
    graph: Graph, spread: Callable[..., Any], settings: tuple[Any, ...], threshold: float
) -> Diffusion:
    room, ending, weights = 0, OUT_OF_ROOM, weighting(graph)
    with graph.at.scratch() as slot:
        while ending == OUT_OF_ROOM:
            room = next_room(room, threshold, len(graph.indices))
            nodes, scores, ending = spread(
                graph.indptr, graph.indices, slot, *settings, room, weights
            )
    return Diffusion(nodes, scores, ending == OUT_OF_WORK)


def sweep(graph: Graph, diffusion: Diffusion, cut: str = "lowest", by_degree: bool = True) -> Sweep:
    """Rank by score over degree, and cut at the "lowest" conductance or the "first" clear dip."""
    nodes, scores, _ = diffusion
    with graph.at.scratch() as slot:
        order, keys, conductances = rank_and_sweep(
            graph.indptr, graph.indices, slot, nodes, scores, by_degree, weighting(graph)
        )
    size = first_minimum(conductances) if cut == "first" else int(conductances.argmin()) + 1
    return Sweep(order, keys, conductances, size)


def first_minimum(conductances: Floats, rise: float = CLEAR_RISE, least: int = 1) -> int:
    """The first prefix size, from `least`, at a minimum from which conductance rises by `rise`."""
    curve = conductances[least - 1 :]
    return least - 1 + first_dip(curve, float(rise), len(curve))


def scaled_epsilon(graph: Graph, query: Nodes, usual: float) -> float:
    """`usual`, shrunk for a query whose neighbours have many edges, or heavy ones."""
    volume = sum(strengths(graph, graph.at.adjacent(node)).sum() for node in query.tolist())
    return float(epsilon_for_volume(usual, volume))


def epsilon_for_volume(usual: float, volume: Any) -> Any:
    """What "auto" makes of `usual`, for the volume around one start or an array of them."""
    return usual * (USUAL_VOLUME / np.maximum(volume, USUAL_VOLUME))
