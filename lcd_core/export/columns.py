"""What the exports say of each node, beside its memberships."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from typing import Any

import numpy as np

from lcd_core.arrays import Nodes, row_entries
from lcd_core.graph import Graph
from lcd_core.graph.conversion import labels_of
from lcd_core.io import arrow

Columns = dict[str, list[Any]]
"""A title, and a value or None for each node."""


def identity_columns(graph: Graph, nodes: Nodes) -> Columns:
    return {"label": labels_of(graph, nodes), "degree": graph.at.degrees(nodes).tolist()}


def attribute_columns(graph: Graph, nodes: Nodes) -> Columns:
    return {
        title: arrow.take(column, nodes).to_pylist() for title, column in graph.attributes.items()
    }


def edge_columns(graph: Graph, nodes: Nodes) -> Columns:
    """The total weight of each node's edges, and its arcs in and out, where the graph has such."""
    columns: Columns = {}
    if graph.weights is None and graph.arcs is None:
        return columns
    offsets, entries = row_entries(graph.indptr, nodes)
    owners = np.arange(len(nodes)).repeat(np.diff(offsets))
    if graph.weights is not None:
        sums = np.bincount(owners, graph.weights[entries], len(nodes))
        columns["weighted_degree"] = sums.astype(float).tolist()
    if graph.arcs is not None:
        goes_out = graph.arcs[entries] > 0
        comes_in = ~goes_out
        both = goes_out.nonzero()[0]
        back = _entries_of(graph, graph.indices[entries[both]], nodes[owners[both]])
        comes_in[both] = graph.arcs[back] > 0
        for title, counted in (("in_degree", comes_in), ("out_degree", goes_out)):
            columns[title] = np.bincount(owners[counted], minlength=len(nodes)).tolist()
    return columns


def joined(*tables: Mapping[str, list[Any]], reserved: Container[str] = ()) -> Columns:
    """All the columns in order. A title that is taken gets "node_" before it."""
    columns: Columns = {}
    for table in tables:
        for title, values in table.items():
            while title in columns or title in reserved:
                title = f"node_{title}"
            columns[title] = values
    return columns


def distinct(texts: Iterable[str]) -> list[str]:
    """The texts, with primes after a repeat. Objects such as 1 and "1" are spelled alike."""
    seen: dict[str, None] = {}
    for text in texts:
        while text in seen:
            text += "'"
        seen[text] = None
    return list(seen)


def _entries_of(graph: Graph, rows: Nodes, neighbours: Nodes) -> Any:
    """Where each neighbour stands in its row: one binary search for all of them at once."""
    low, high = graph.indptr[rows], graph.indptr[rows + 1] - 1
    while (low < high).any():
        middle = (low + high) // 2
        is_after = graph.indices[middle] < neighbours
        low, high = np.where(is_after, middle + 1, low), np.where(is_after, high, middle)
    return low
