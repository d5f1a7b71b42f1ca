"""Kith looks further and further around the query, until its groups stop changing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lcd_core.arrays import Floats, Nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.methods.kith.groups import MOST_GROUPS, NEARLY_ALL, Grouping, groups_in, own_groups
from lcd_core.methods.kith.kernels.grouping import VOLUME
from lcd_core.methods.kith.view import Mask, among, view_of, widened, within
from lcd_core.methods.steps.diffusion import even_mass

FIRST_REACH = 20_000
"""1 / epsilon of the first diffusion. It grows with the degrees around the query."""
USUAL_DEGREE = 15
WELL_SEEN = 1 / 3
MUCH_SEEN = 1 / 4
"""Once this share of a small graph is in view, all of it is taken, and grouped only once."""
SETTLED = 0.9
"""The Jaccard index of two successive answers at which looking stops."""
ENCLOSED = 0.9
"""It also stops once this share of the edges of the query's groups stays in view."""

MOST_LOOKS = 6
MOST_REACH = 1_000_000
MOST_VOLUME = 200_000


@dataclass(eq=False)
class Survey:
    """The last look: its groups, the query's place among them, and the `chosen` groups.

    `sizes` has the number of nodes in view at each look.
    """

    grouping: Grouping
    is_query: Mask
    chosen: list[int]
    sizes: list[int]
    limits: list[str]

    @property
    def found_no_boundary(self) -> bool:
        volume = self.grouping.sums[self.chosen[0], VOLUME]
        return bool(volume > NEARLY_ALL * self.grouping.view.total)


def survey(graph: Graph, query: Nodes) -> Survey:
    """Diffuse, group what was reached, and diffuse twice as far from the query's groups."""
    circle, limits = _circle(graph, query)
    seeds, mass, seen = circle, even_mass(circle), circle
    reach = FIRST_REACH * max(1, np.sort(graph.at.degrees(circle))[len(circle) // 2] / USUAL_DEGREE)
    sizes, before, full = [], circle[:0], False
    while True:
        if not _is_much(graph, seen):
            seen, full = widened(graph, seen, seeds, mass, min(reach, MOST_REACH), MOST_VOLUME)
        grouping = _grouped(graph, seen, circle)
        view, is_query = grouping.view, grouping.view.mask(query)
        sizes.append(len(view))
        chosen = own_groups(grouping, is_query)
        masses = _mass_on(grouping, chosen[:MOST_GROUPS])
        inside = masses > 0
        seeds, mass = view.nodes[inside], masses[inside]
        enclosed = view.in_view[inside].sum() >= ENCLOSED * view.volumes[inside].sum()
        if enclosed or _jaccard(seeds, before) >= SETTLED:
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
    return Survey(grouping, is_query, chosen[:MOST_GROUPS], sizes, limits)


def _circle(graph: Graph, query: Nodes) -> tuple[Nodes, list[str]]:
    """The query and its neighbours; if their edges are too many, those that have fewest."""
    neighbours = np.unique(gather_rows(graph.indptr, graph.indices, query)[1])
    degrees = graph.at.degrees(neighbours)
    kept = within(neighbours, degrees, degrees, MOST_VOLUME // 2)
    kept = kept if len(kept) else neighbours[[degrees.argmin()]]
    limit = (
        f"The query's neighbours have more edges than the limit of {MOST_VOLUME // 2:,}, so the "
        f"search began from {len(kept):,} of the {len(neighbours):,}."
    )
    return np.union1d(query, kept), [limit] if len(kept) < len(neighbours) else []


def _grouped(graph: Graph, seen: Nodes, circle: Nodes) -> Grouping:
    """The groups of the query's circle and of the nodes with a third of their edges in view.

    The others would each cling to their one visible neighbour, and pull real groups apart.
    """
    if _is_much(graph, seen):
        return graph.at.fact(_all_grouped)
    view = view_of(graph, seen)
    kept = (view.in_view >= WELL_SEEN * view.volumes) | view.mask(circle)
    return groups_in(graph, view if kept.all() else view_of(graph, seen[kept]))


def _is_much(graph: Graph, seen: Nodes) -> bool:
    is_small = max(len(graph.indices), graph.n_nodes) <= MOST_VOLUME
    return is_small and graph.at.degrees(seen).sum() >= MUCH_SEEN * len(graph.indices)


def _all_grouped(graph: Graph) -> Grouping:
    return groups_in(graph, view_of(graph, np.arange(graph.n_nodes, dtype=np.int32)))


def _mass_on(grouping: Grouping, chosen: list[int]) -> Floats:
    """The same mass for each of the chosen groups, shared among its nodes by degree."""
    mass_an_edge = np.zeros(len(grouping.view))
    mass_an_edge[chosen] = 1 / (len(chosen) * grouping.sums[chosen, VOLUME])
    return mass_an_edge[grouping.group] * grouping.view.volumes


def _jaccard(ordered: Nodes, others: Nodes) -> float:
    both = int(among(others, ordered).sum())
    return both / (len(ordered) + len(others) - both)
