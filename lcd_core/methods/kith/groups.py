"""Kith's view of the query's surroundings, split into groups, and the query's own among them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.graph import Graph
from lcd_core.methods.kith.kernels.cohesion import most_links
from lcd_core.methods.kith.kernels.grouping import (
    INNER,
    MOST_PASSES,
    SIZE,
    VOLUME,
    merge_groups,
    move_nodes,
)
from lcd_core.methods.kith.view import Mask, View, view_of

PRICE = 0.9
"""A split stands when its evidence passes this share of what it costs to describe."""
WEIGHTS_ALONE = 2
"""A split that only the weights show needs this many times the evidence."""
NEARLY_ALL = 3 / 4
"""A group with more of the graph's volume shows only that no boundary was found."""
UNUSUAL = 3
"""To belong to a second group, a node sends it this many times the share that its fellows do."""
MOST_GROUPS = 12
"""The most groups to which the query can belong."""


@dataclass(eq=False)
class Grouping:
    """Each place's `group`, and each group's `sums`. `small` has the groups before any merge."""

    view: View
    small: Counts
    group: Counts
    sums: Floats

    def members(self, group: int) -> Nodes:
        return self.view.nodes[self.group == group]

    def ties(self, inside: Mask) -> tuple[Floats, Counts]:
        """For each group, the weight and the number of a set's edges into it."""
        ends, weights = self.view.edges_from(inside)
        groups, count = self.group[ends], len(self.group)
        links = np.bincount(groups, weights, count).astype(np.float64, copy=False)
        return links, np.bincount(groups, minlength=count)

    @cached_property
    def best_links(self) -> Floats:
        """Each node's most edges into one group. Half of those out of view may well be in one."""
        view = self.view
        seen = most_links(view.indptr, view.indices, self.group, view.weights)
        return np.maximum(seen, (view.volumes - view.in_view) / 2)


def groups_in(graph: Graph, view: View) -> Grouping:
    """With weights, it takes more evidence to split what is one group without them."""
    grouping = group_nodes(view)
    if graph.used_weights is not None:
        plain = group_nodes(view_of(graph.using_weights(False), view.nodes))
        part = _commonest(plain.group, grouping.group)
        part[plain.sums[part, VOLUME] > NEARLY_ALL * plain.view.total] = -1
        if merge_all(view.inside_parts(part), grouping, WEIGHTS_ALONE * PRICE):
            _move(grouping, naming=1.0)
    return grouping


def group_nodes(view: View) -> Grouping:
    """Gather the nodes in small groups. Then merge those that the edges don't tell apart, and
    move the nodes again, twice.
    """
    sums = np.zeros((len(view), 3))
    sums[:, VOLUME], sums[:, SIZE] = view.volumes, 1
    grouping = Grouping(view, np.arange(len(view)), np.arange(len(view)), sums)
    _move(grouping, naming=0.0)
    grouping.small[:] = grouping.group
    merge_all(view, grouping, PRICE)
    _move(grouping, naming=1.0)
    if merge_all(view, grouping, PRICE):
        _move(grouping, naming=1.0)
    return grouping


def merge_all(view: View, grouping: Grouping, price: float) -> bool:
    """Merge along the edges of `view`, the smallest groups first. Tells whether any merged."""
    group, sums = grouping.group, grouping.sums
    for passes in range(MOST_PASSES):
        living = np.flatnonzero(sums[:, SIZE])
        order = living[np.argsort(sums[living, VOLUME], kind="stable")]
        if not merge_groups(
            view.indptr, view.indices, view.total, order, group, sums, price, view.weights
        ):
            return passes > 0
    return True


def _move(grouping: Grouping, naming: float) -> None:
    view, group, sums = grouping.view, grouping.group, grouping.sums
    order = np.argsort(view.volumes, kind="stable")
    rows = view.indptr, view.indices
    move_nodes(*rows, view.volumes, view.total, order, group, sums, naming, view.weights)


def _commonest(values: Counts, group: Counts) -> Counts:
    """For each node, the value that most nodes of its group have."""
    pairs, counts = np.unique(group * len(group) + values, return_counts=True)
    groups, theirs = np.divmod(pairs[np.argsort(-counts, kind="stable")], len(group))
    distinct, firsts = np.unique(groups, return_index=True)
    commonest: Counts = theirs[firsts][distinct.searchsorted(group)]
    return commonest


def by_links(links: Floats) -> list[int]:
    """The groups with any, the most first."""
    groups = np.flatnonzero(links)
    return list(groups[np.argsort(-links[groups], kind="stable")].tolist())


def own_groups(grouping: Grouping, is_query: Mask) -> list[int]:
    """The groups with many of the query's edges, but for those that are just the first's usual
    neighbours.
    """
    links, edges = grouping.ties(is_query)
    first, *others = well_tied(links, edges, grouping.sums)
    if others:
        usual = grouping.ties(grouping.group == first)[0] / grouping.sums[first, VOLUME]
        others = [group for group in others if links[group] >= UNUSUAL * usual[group] * links.sum()]
    return [first, *others]


def well_tied(links: Floats, edges: Counts, sums: Floats) -> list[int]:
    """The group with most of the query's links, and those with at least half as many.

    A single edge is enough only while the query has more links left over than a member of the
    first group would send out of it. Groups with equally many fare alike.
    """
    groups = by_links(links)
    first, left_over = groups[0], float(links.sum())
    strays = math.ceil(left_over * (1 - sums[first, INNER] / sums[first, VOLUME]) - 1e-9)
    chosen, last = [], links[first]
    for group in groups:
        enough = 2 * links[group] >= links[first] and (edges[group] >= 2 or left_over > strays)
        if not (enough or links[group] == last):
            break
        chosen.append(group)
        left_over, last = left_over - links[group], links[group]
    return chosen
