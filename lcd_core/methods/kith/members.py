"""From one of the query's groups to a community, which may overlap others."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.graph import Graph
from lcd_core.methods.kith.groups import MOST_GROUPS, UNUSUAL, Grouping
from lcd_core.methods.kith.kernels.cohesion import transitivity
from lcd_core.methods.kith.kernels.grouping import VOLUME
from lcd_core.methods.kith.view import Mask, View, view_of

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


def communities_of(graph: Graph, grouping: Grouping, is_query: Mask, group: int) -> list[Community]:
    """The community of a group, or several if they are cliques joined only by the query."""
    view = grouping.view
    drawn = _drawn(grouping, is_query, group)
    admitted = view_of(graph, view.nodes[drawn])
    held, cliquish = _holding_on(admitted, is_query[drawn])
    cliques = _cliques_at(admitted, is_query[drawn], held)
    parts = [admitted.nodes[part] for part in cliques or [held]]
    if not (cliquish or cliques):
        parts = [view.nodes[view.with_fringe(view.mask(parts[0]))]]
    return [Community(group, admitted.nodes, members, cliquish) for members in parts]


def _drawn(grouping: Grouping, is_query: Mask, group: int) -> Mask:
    """The nodes that the group draws about as much as any does.

    A node of another group needs two edges, and either its most or an unusual share for a node of
    its group. The query and its neighbours in the group are always drawn.
    """
    view, home, inside = grouping.view, grouping.group, grouping.group == group
    ends, weights = view.edges_from(inside)
    links, edges = np.bincount(ends, weights, len(view)), np.bincount(ends, minlength=len(view))
    fellows_links = np.bincount(home, links)[home] - links
    fellows_volume = grouping.sums[home, VOLUME] - view.volumes
    unusual = links * fellows_volume >= UNUSUAL * fellows_links * view.volumes
    welcome = (edges >= 2) & (unusual | (links >= grouping.best_links))
    drawn: Mask = (links >= PULL * grouping.best_links) & (inside | welcome)
    return drawn | is_query | (inside & (view.links(is_query) > 0))


def _holding_on(view: View, is_query: Mask) -> tuple[Mask, bool]:
    """The nodes reached from the query's neighbours: by one edge, or among cliques by two.

    A query that is in no triangle here is no part of the cliques, and one edge is enough.
    """
    beside, degrees = view.links(is_query) > 0, np.diff(view.indptr)
    in_triangle = beside[view.edges_from(beside)[0]].any()
    step = 1 + int(degrees @ degrees) // MOST_TRIANGLE_WORK
    cliquish = bool(in_triangle and transitivity(view.indptr, view.indices, step) > CLIQUISH)
    return view.reached(is_query | beside, np.ones_like(beside), 2 if cliquish else 1), cliquish


def _cliques_at(view: View, is_query: Mask, held: Mask) -> list[Mask]:
    """The parts into which `held` falls without the query, if they are all nearly cliques.

    Each is given with the query, the largest first. Nodes tied to the query alone are left out.
    """
    others = held & ~is_query
    left = others & (view.links(others) > 0)
    parts: list[Mask] = []
    while left.any():
        part = view.reached(np.arange(len(view)) == left.argmax(), left) | is_query
        left &= ~part
        if not parts and not left.any():
            return []
        size, edge_ends = int(part.sum()), int(part[view.edges_from(part)[0]].sum())
        if edge_ends < NEAR_CLIQUE * size * (size - 1) or len(parts) == MOST_GROUPS:
            return []
        parts.append(part)
    return sorted(parts, key=np.count_nonzero, reverse=True)
