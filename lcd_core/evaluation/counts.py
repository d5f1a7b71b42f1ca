"""Conductances and overlaps of many sets at once. One by one they cost as much as a query."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from lcd_core.arrays import Counts, Nodes, as_nodes, gather_rows
from lcd_core.evaluation.kernels.counting import count_shared
from lcd_core.evaluation.known import Known
from lcd_core.evaluation.measures import Match
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.kernels.conductance import conductance


def packed(sets: Sequence[Nodes]) -> NodeSets:
    return NodeSets(np.cumsum([0, *map(len, sets)]), np.concatenate([as_nodes([]), *sets]))


def conductances(graph: Graph, sets: NodeSets) -> list[float]:
    """`graph.at.conductance` of each."""
    if graph.used_weights is not None:
        return [graph.at.conductance(members) for members in sets]
    inner = _shared(graph, sets, sets, NodeSets(graph.indptr, graph.indices))
    degrees, total = graph.at.degrees(sets.members), len(graph.indices)
    cuts, volumes = _sums(sets, degrees - inner), _sums(sets, degrees)
    return [conductance(cut, volume, total) for cut, volume in zip(cuts, volumes, strict=True)]


def matches(
    graph: Graph, known: Known, queries: Nodes, counts: Sequence[int], found: NodeSets
) -> list[Match]:
    """For each query, its `counts` of the `found` sets against the known sets that hold it."""
    holders = known.holders
    rivals = NodeSets(*gather_rows(holders.indptr, holders.members, queries.repeat(counts)))
    shared = _shared(graph, found, rivals, known.sets).tolist()
    true_sizes = known.sets.sizes[rivals.members].tolist()
    rows = (
        [(size, true_sizes[at], shared[at]) for at in range(*span)]
        for size, span in zip(found.sizes.tolist(), pairwise(rivals.indptr.tolist()), strict=True)
    )
    return [
        Match.of_overlaps(list(islice(rows, n_found)), n_true)
        for n_found, n_true in zip(counts, known.memberships[queries].tolist(), strict=True)
    ]


def _shared(graph: Graph, sets: NodeSets, assigned: NodeSets, others: NodeSets) -> Counts:
    """How many nodes set s shares with each of the `others` that `assigned[s]` numbers."""
    with graph.at.scratch() as inside:
        return count_shared(
            starts=sets.indptr,
            members=sets.members,
            row_starts=assigned.indptr,
            rows=assigned.members,
            indptr=others.indptr,
            values=others.members,
            inside=inside,
        )


def _sums(sets: NodeSets, of_members: Counts) -> list[int]:
    running = np.concatenate([[0], of_members.cumsum()])[sets.indptr]
    sums: list[int] = (running[1:] - running[:-1]).tolist()
    return sums
