"""Kith's view of the query's surroundings, split into groups, and the query's own among them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lcd_core.arrays import Counts, Floats, Nodes, gather_rows
from lcd_core.graph import Graph
from lcd_core.methods.kith.kernels import grouping
from lcd_core.methods.kith.kernels.cohesion import most_links
from lcd_core.methods.kith.kernels.grouping import INNER, SIZE, VOLUME

PRICE = 0.55
"""A split stands when its evidence passes this share of what it costs to describe."""
MOST_GROUPS = 12
"""The most groups to which the query can belong."""


@dataclass(eq=False)
class Grouping:
    """The subgraph on `nodes`, numbered from 0, with each node's `group` and each group's `sums`.

    `degrees` and `total` are those of the whole graph. `small` has the groups before any merge.
    """

    nodes: Nodes
    indptr: Counts
    indices: Nodes
    degrees: Floats
    total: float
    small: Counts
    group: Counts
    sums: Floats

    def places(self, group: int) -> Nodes:
        return np.flatnonzero(self.group == group).astype(np.int32)

    def neighbours(self, places: Nodes) -> Nodes:
        """The far end of every edge of these nodes that stays in view."""
        return gather_rows(self.indptr, self.indices, places)[1]

    def ties(self, places: Nodes) -> list[tuple[int, int]]:
        """(group, edges from these nodes into it), the most edges first."""
        links = np.bincount(self.group[self.neighbours(places)])
        groups = np.flatnonzero(links)
        groups = groups[np.argsort(-links[groups], kind="stable")]
        return list(zip(groups.tolist(), links[groups].tolist(), strict=True))

    @cached_property
    def best_links(self) -> Floats:
        """Each node's most edges into one group. Half of those out of view may well be in one."""
        unseen = self.degrees - np.diff(self.indptr)
        return np.maximum(most_links(self.indptr, self.indices, self.group), unseen / 2)


def group_nodes(graph: Graph, nodes: Nodes) -> Grouping:
    """Gather the nodes in small groups, merge those that the edges don't tell apart, and tidy."""
    indptr, indices = graph.at.induced(nodes)
    degrees, total = graph.at.degrees(nodes).astype(np.float64), float(len(graph.indices))
    order = np.argsort(degrees, kind="stable")
    group, sums = np.arange(len(nodes)), np.zeros((len(nodes), 3))
    sums[:, VOLUME], sums[:, SIZE] = degrees, 1
    grouping.move_nodes(indptr, indices, degrees, total, order, group, sums, 0.0)
    small = group.copy()
    _merge(indptr, indices, total, group, sums)
    grouping.move_nodes(indptr, indices, degrees, total, order, group, sums, 1.0)
    return Grouping(nodes, indptr, indices, degrees, total, small, group, sums)


def _merge(indptr: Counts, indices: Nodes, total: float, group: Counts, sums: Floats) -> None:
    """Merge, the smallest groups first, until no more will."""
    for _ in range(grouping.MOST_PASSES):
        living = np.flatnonzero(sums[:, SIZE])
        order = living[np.argsort(sums[living, VOLUME], kind="stable")]
        if not grouping.merge_groups(indptr, indices, total, order, group, sums, PRICE):
            return


def own_groups(ties: list[tuple[int, int]], sums: Floats) -> list[int]:
    """The groups that the query belongs to, given its `Grouping.ties`.

    The first is the one with most of its edges, and any with two edges and half as many follows.
    One with a third as many follows while the query has more edges left over than a member of the
    first would send out of it. Groups with equally many edges fare alike.
    """
    first, most = ties[0]
    left_over = sum(links for _, links in ties)
    strays = math.ceil(left_over * (sums[first, VOLUME] - sums[first, INNER]) / sums[first, VOLUME])
    chosen, last = [], most
    for group, links in ties:
        strong = links >= 2 and 2 * links >= most
        needed = left_over > strays and 3 * links >= most
        if not (links == last or strong or needed):
            break
        chosen.append(group)
        left_over, last = left_over - links, links
    return chosen
