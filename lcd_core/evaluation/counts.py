"""Conductances and scores of many sets at once. One by one they cost as much as a query."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.evaluation.kernels.counting import Rows, query_scores, set_conductances
from lcd_core.evaluation.known import Known
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets


def packed(sets: Sequence[Nodes]) -> NodeSets:
    return NodeSets(np.cumsum([0, *map(len, sets)]), np.concatenate([as_nodes([]), *sets]))


def conductances(graph: Graph, sets: NodeSets) -> list[float]:
    """`graph.at.conductance` of each."""
    if graph.used_weights is not None:
        return [graph.at.conductance(members) for members in sets]
    with graph.at.scratch() as inside:
        values = set_conductances(Rows(graph.indptr, graph.indices), _rows(sets), inside)
    return list(values.tolist())


def match_scores(
    graph: Graph, known: Known, queries: Nodes, n_found: Nodes, found: NodeSets
) -> list[list[float]]:
    """`query_scores`: each query's `n_found` sets against the known sets that hold it."""
    with graph.at.scratch() as inside:
        true, holders = _rows(known.sets), _rows(known.holders)
        return list(query_scores(queries, n_found, _rows(found), true, holders, inside).tolist())


def _rows(sets: NodeSets) -> Rows:
    return Rows(sets.indptr, sets.members)
