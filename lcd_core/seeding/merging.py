"""Merge communities of which one mostly lies in another."""

import numpy as np

from lcd_core.arrays import Counts
from lcd_core.graph.node_sets import NodeSets
from lcd_core.seeding.kernels.merging import members_by_group, merge_pass


def merge_overlapping(sets: NodeSets, n_nodes: int, overlap: float) -> tuple[NodeSets, Counts]:
    """The merged sets, largest first, and for each given set the number of the one it went into.

    From the largest down, a set joins the one that holds most of it, if that is a share of
    `overlap` or more. This is repeated until no such pair is left. An index from nodes to sets
    finds the candidates, so sets that don't meet are never compared. The given sets' members
    may be in any order.

    >>> merged, into = merge_overlapping(NodeSets.of([[0, 1, 2], [4, 5], [1, 2, 3, 4]]), 6, 0.65)
    >>> [members.tolist() for members in merged], into.tolist()
    ([[0, 1, 2, 3, 4], [4, 5]], [0, 1, 0])
    """
    into = np.arange(len(sets))
    while True:
        merged, target = _merge_once(sets, n_nodes, overlap)
        into = target[into]
        if len(merged) == len(sets):
            return merged, into
        sets = merged


def _merge_once(sets: NodeSets, n_nodes: int, overlap: float) -> tuple[NodeSets, Counts]:
    room = np.bincount(sets.members, minlength=n_nodes)
    rows = np.cumsum(room) - room
    ends = rows.copy()
    holders = np.empty(len(sets.members), dtype=np.int32)
    target = np.empty(len(sets), dtype=np.int64)
    order = np.argsort(-sets.sizes, kind="stable")
    count = merge_pass(sets.indptr, sets.members, order, overlap, rows, ends, holders, target)
    return NodeSets(*members_by_group(rows, ends, holders, count)), target
