"""From one of the query's groups to a community, which may overlap others."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Nodes
from lcd_core.graph import Graph
from lcd_core.methods.kith.groups import MOST_GROUPS, Grouping
from lcd_core.methods.kith.kernels.cohesion import spread, transitivity

Mask = NDArray[np.bool_]

PULL = 2 / 3
"""A member has at least this many edges into the group for each that it has into its best one."""
CLIQUISH = 0.5
"""The transitivity above which a community is taken to be made of cliques."""
NEAR_CLIQUE = 0.75
"""The density from which a part that meets the others only in the query stands by itself."""
MOST_TRIANGLE_WORK = 1_000_000


@dataclass(frozen=True, eq=False)
class Community:
    """A `group` of the query, the nodes that it `admitted`, and the `members` that held on."""

    group: int
    admitted: Nodes
    members: Nodes
    cliquish: bool


def communities_of(graph: Graph, grouping: Grouping, places: Nodes, group: int) -> list[Community]:
    """The community of a group, or several if they are cliques joined only by the query.

    `places` are the query's in the grouping.
    """
    admitted = grouping.nodes[_drawn(grouping, places, group)]
    indptr, indices = graph.at.induced(admitted)
    is_query = np.zeros(len(admitted), dtype=np.bool_)
    is_query[admitted.searchsorted(grouping.nodes[places])] = True
    held, cliquish = _holding_on(indptr, indices, is_query)
    parts = _cliques_at(indptr, indices, is_query, held) or [held]
    return [Community(group, admitted, admitted[part], cliquish) for part in parts]


def _drawn(grouping: Grouping, places: Nodes, group: int) -> Mask:
    """The nodes that the group draws about as much as any does, or that are linked to most of it.

    The query and its neighbours in the group are always among them.
    """
    inside = grouping.group == group
    links = np.bincount(grouping.neighbours(grouping.places(group)), minlength=len(inside))
    drawn: Mask = (links >= PULL * grouping.best_links) & (inside | (links >= 2))
    drawn |= (links >= 3) & (2 * links > np.count_nonzero(inside))
    neighbours = grouping.neighbours(places)
    drawn[neighbours[inside[neighbours]]] = drawn[places] = True
    return drawn


def _holding_on(indptr: Counts, indices: Nodes, is_query: Mask) -> tuple[Mask, bool]:
    """The nodes reached from the query's neighbours: by one edge, or among cliques by two.

    A query that is in no triangle here is no part of the cliques, and one edge is enough.
    """
    degrees = np.diff(indptr)
    beside = np.zeros_like(is_query)
    beside[indices[is_query.repeat(degrees)]] = True
    in_triangle = beside[indices[beside.repeat(degrees)]].any()
    step = 1 + int(degrees @ degrees) // MOST_TRIANGLE_WORK
    cliquish = bool(in_triangle and transitivity(indptr, indices, step) > CLIQUISH)
    lacking = np.where(is_query | beside, 0, 2 if cliquish else 1)
    spread(indptr, indices, lacking)
    return lacking <= 0, cliquish


def _cliques_at(indptr: Counts, indices: Nodes, is_query: Mask, held: Mask) -> list[Mask]:
    """The parts into which `held` falls without the query, if they are all nearly cliques.

    Each is given with the query, the largest first. Nodes tied to the query alone are left out.
    """
    degrees, others = np.diff(indptr), held & ~is_query
    left = np.zeros_like(held)
    left[indices[others.repeat(degrees)]] = True
    left &= others
    parts: list[Mask] = []
    while left.any():
        lacking = np.where(left, 1, len(held))
        lacking[left.argmax()] = 0
        spread(indptr, indices, lacking)
        part = (lacking <= 0) | is_query
        size, edge_ends = int(part.sum()), int(part[indices[part.repeat(degrees)]].sum())
        if edge_ends < NEAR_CLIQUE * size * (size - 1) or len(parts) == MOST_GROUPS:
            return []
        parts.append(part)
        left &= ~part
    return sorted(parts, key=np.count_nonzero, reverse=True) if len(parts) > 1 else []
