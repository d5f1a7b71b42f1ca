"""The nodes' attributes as terms: for each value, the nodes that have it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lcd_core.arrays import as_nodes
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow

if TYPE_CHECKING:
    import pyarrow as pa

_MOST_CODES = 1_000
"""A column of whole numbers with more values than this holds amounts, not codes."""
_LIST_MARKS = r"\s*[;|]\s*"


def attribute_terms(graph: Graph) -> dict[str, NodeSets]:
    """For each attribute that sorts nodes into kinds, a named set for each of its values.

    A cell such as "a; b" or "a|b" has several values, unless it reads as a sentence.
    """
    columns = {title: column for title, column in graph.attributes.items() if _has_kinds(column)}
    return {title: _sets_of(column) for title, column in columns.items()}


def is_numeric(column: pa.Array) -> bool:
    return str(column.type) in ("int64", "double")


def _has_kinds(column: pa.Array) -> bool:
    if not is_numeric(column):
        return True
    present = column.drop_null()
    values = arrow.to_numbers(present)
    is_whole = bool((values == np.round(values)).all())
    return is_whole and len(present.unique()) <= min(_MOST_CODES, len(present) / 2)


def _sets_of(column: pa.Array) -> NodeSets:
    import pyarrow as pa
    import pyarrow.compute as pc

    nodes = np.flatnonzero(arrow.to_numbers(column.is_valid()))
    texts = column.drop_null().cast(pa.large_string())
    if len(texts) and not is_numeric(column):
        lists = pc.split_pattern_regex(texts, _LIST_MARKS)
        parts = pc.list_flatten(lists)
        if np.median(arrow.to_numbers(pc.count_substring(parts, " "))) < 4:
            nodes, texts = nodes[arrow.to_numbers(pc.list_parent_indices(lists))], parts
    filled = arrow.lengths(texts) > 0
    coded = arrow.keep(texts, filled).dictionary_encode()
    pairs = np.unique(arrow.to_numbers(coded.indices).astype(np.int64) << 31 | nodes[filled])
    indptr = pairs.searchsorted(np.arange(len(coded.dictionary) + 1, dtype=np.int64) << 31)
    return NodeSets(indptr, as_nodes(pairs & (2**31 - 1)), coded.dictionary.to_pylist())
