"""A community made tighter or wider along one ranking, so that they nest."""

from __future__ import annotations

import math

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames
from lcd_core.methods.steps.diffusion import Diffusion, Sweep, even_mass, ppr, sweep
from lcd_core.methods.steps.weights import strengths

LEEWAY = 1.2
"""The cut may miss the size that was asked for by this factor, to fall at a better place."""
_ALPHA = 0.9
_REACH_AN_EDGE = 1_000
_MAX_WORK = 5_000_000


def resized(graph: Graph, query: Nodes, members: Nodes, width: float, drop: Nodes) -> Sweep:
    """A ranking of the members, then of the nodes around them, cut at about 2 ** width as many.

    The ranking is the same for every width, so a wider community holds each tighter one.
    """
    order = np.concatenate([_by_nearness(graph, query, members), _around(graph, members)])
    order = order[~np.isin(order, drop)]
    ranking = sweep(graph, Diffusion(order, np.arange(len(order), 0.0, -1), False), by_degree=False)
    wanted = len(members) * 2**width
    least, most = (len(members), len(order)) if width > 0 else (len(query) + 1, len(members))
    low, high = (
        min(max(size, least), most)
        for size in (math.floor(wanted / LEEWAY), math.ceil(wanted * LEEWAY))
    )
    ranking.size = low + int(ranking.conductances[low - 1 : high].argmin())
    return ranking


def _by_nearness(graph: Graph, query: Nodes, members: Nodes) -> Nodes:
    """The query, then the other members by a diffusion from it that stays among them."""
    indptr, indices, entries = graph.at.induced_entries(members)
    weights = None if graph.used_weights is None else graph.used_weights[entries]
    inside = Graph(indptr, indices, IntegerNames(members.astype(np.int64)), used_weights=weights)
    seeds = as_nodes(members.searchsorted(query))
    reach = _REACH_AN_EDGE * max(1, len(inside.indices))
    reached = ppr(inside, seeds, even_mass(seeds), _ALPHA, 1 / reach, _MAX_WORK)
    nearness = np.zeros(len(members))
    volumes = strengths(graph, members[reached.nodes])
    nearness[reached.nodes] = reached.scores / np.where(volumes > 0, volumes, 1)
    nearness[seeds] = np.inf
    return members[np.argsort(-nearness, kind="stable")]


def _around(graph: Graph, members: Nodes) -> Nodes:
    """Other nodes, by a diffusion from all the members."""
    volumes = strengths(graph, members)
    volume = float(volumes.sum())
    reached = ppr(
        graph, members, volumes / volume, _ALPHA, 1 / (_REACH_AN_EDGE * volume), _MAX_WORK
    )
    order = sweep(graph, reached).order
    return order[~np.isin(order, members)]
