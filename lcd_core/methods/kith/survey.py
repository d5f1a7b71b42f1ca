"""Kith looks further and further around the query, until its groups stop changing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.methods.kith.groups import MOST_GROUPS, Grouping, group_nodes, own_groups
from lcd_core.methods.kith.kernels.grouping import VOLUME
from lcd_core.methods.steps.diffusion import even_mass, ppr

ALPHA = 0.9
FIRST_REACH = 20_000
"""1 / epsilon of the first diffusion. It grows with the degrees around the query."""
USUAL_DEGREE = 15
WELL_SEEN = 1 / 3
SETTLED = 0.9
"""The Jaccard index of two successive answers at which looking stops."""
ENCLOSED = 0.98
"""It also stops once this share of the edges of the query's groups stays in view."""

MOST_LOOKS = 6
MOST_REACH = 1_000_000
MOST_VOLUME = 400_000


@dataclass(eq=False)
class Survey:
    """The last look: its groups, the query's place and `ties`, and the `chosen` groups.

    `sizes` has the number of nodes in view at each look.
    """

    grouping: Grouping
    places: Nodes
    ties: list[tuple[int, int]]
    chosen: list[int]
    sizes: list[int]
    limits: list[str]


def survey(graph: Graph, query: Nodes) -> Survey:
    """Diffuse, group what was reached, and diffuse twice as far from the query's groups."""
    circle, limits = _circle(graph, query)
    seeds, mass, seen = circle, even_mass(circle), circle
    reach = FIRST_REACH * max(1, np.sort(graph.at.degrees(circle))[len(circle) // 2] / USUAL_DEGREE)
    sizes, before = [], circle[:0]
    while True:
        reached = ppr(graph, seeds, mass, ALPHA, 1 / min(reach, MOST_REACH))
        seen, full = _widened(graph, seen, reached.nodes, reached.scores)
        known = _well_seen(graph, seen, circle)
        grouping = group_nodes(graph, known)
        places = known.searchsorted(query).astype(np.int32)
        ties = grouping.ties(places)
        chosen = own_groups(ties, grouping.sums)
        sizes.append(len(known))
        seeds, mass = _seeds(grouping, chosen[:MOST_GROUPS])
        if _share_in_view(grouping, seeds) >= ENCLOSED or _jaccard(seeds, before) >= SETTLED:
            break
        if full or len(sizes) == MOST_LOOKS:
            limits.append(
                f"The groups were still changing at the limit of {MOST_LOOKS} looks or "
                f"{MOST_VOLUME:,} edge ends in view, so take the communities as rough."
            )
            break
        before, reach = seeds, 2 * reach
    if len(chosen) > MOST_GROUPS:
        limits.append(
            f"The query belongs to {len(chosen):,} groups. The limit is {MOST_GROUPS}, "
            "and those with most of its edges are given."
        )
    return Survey(grouping, places, ties, chosen[:MOST_GROUPS], sizes, limits)


def _circle(graph: Graph, query: Nodes) -> tuple[Nodes, list[str]]:
    """The query and its neighbours; if their edges are too many, those that have fewest."""
    neighbours = np.unique(gather_rows(graph.indptr, graph.indices, query)[1])
    degrees = graph.at.degrees(neighbours)
    kept = _within(neighbours, degrees, degrees, MOST_VOLUME // 2)
    kept = kept if len(kept) else neighbours[[degrees.argmin()]]
    limit = (
        f"The query's neighbours have more edges than the limit of {MOST_VOLUME // 2:,}, so the "
        f"search began from {len(kept):,} of the {len(neighbours):,}."
    )
    return np.union1d(query, kept), [limit] * (len(kept) < len(neighbours))


def _widened(graph: Graph, seen: Nodes, reached: Nodes, scores: Floats) -> tuple[Nodes, bool]:
    """`seen` with as many of the best-scored nodes as there is room for, and whether it is full."""
    new = ~_among(reached, seen)
    degrees = graph.at.degrees(reached[new])
    room = MOST_VOLUME - int(graph.at.degrees(seen).sum())
    kept = _within(reached[new], degrees, -scores[new] / degrees, room)
    return np.sort(np.concatenate([seen, kept])), len(kept) < len(degrees)


def _within(nodes: Nodes, degrees: Counts, keys: Counts | Floats, room: int) -> Nodes:
    """The nodes of lowest key whose degrees add up to no more than `room`."""
    if degrees.sum() <= room:
        return nodes
    order = np.argsort(keys, kind="stable")
    return nodes[order[np.cumsum(degrees[order]) <= room]]


def _well_seen(graph: Graph, seen: Nodes, circle: Nodes) -> Nodes:
    """The nodes with a third of their edges in view, and the query's circle.

    The others would each cling to their one visible neighbour, and pull real groups apart.
    """
    kept = np.diff(graph.at.induced(seen)[0]) >= WELL_SEEN * graph.at.degrees(seen)
    kept[seen.searchsorted(circle)] = True
    return seen[kept]


def _seeds(grouping: Grouping, chosen: list[int]) -> tuple[Nodes, Floats]:
    """The nodes of the chosen groups, each group with the same mass, shared by degree."""
    mass_an_edge = np.zeros(len(grouping.nodes))
    mass_an_edge[chosen] = 1 / (len(chosen) * grouping.sums[chosen, VOLUME])
    mass = mass_an_edge[grouping.group] * grouping.degrees
    return grouping.nodes[mass > 0], mass[mass > 0]


def _share_in_view(grouping: Grouping, nodes: Nodes) -> float:
    places = grouping.nodes.searchsorted(nodes)
    in_view = grouping.indptr[places + 1] - grouping.indptr[places]
    return float(in_view.sum() / grouping.degrees[places].sum())


def _among(nodes: Nodes, ordered: Nodes) -> NDArray[np.bool_]:
    return np.equal(ordered.take(ordered.searchsorted(nodes), mode="clip"), nodes)


def _jaccard(ordered: Nodes, others: Nodes) -> float:
    both = int(_among(others, ordered).sum())
    return both / (len(ordered) + len(others) - both)
