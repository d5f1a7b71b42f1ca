"""Two-mode graphs: every edge joins a node of one kind, such as a person, to one of another."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.io import arrow
from lcd_core.io.drafts.edges import EdgeRows

SIDE = "side"
"""The attribute that tells a node's kind."""
TWO_MODE_NOTE = (
    "The graph has two kinds of node that are numbered apart, so their names start with L and R."
)
BYTES_A_NAME = 200


def two_mode_names(left: pa.Array, right: pa.Array) -> tuple[pa.Array, pa.Array]:
    return prefixed(left, "L"), prefixed(right, "R")


def prefixed(names: pa.Array, prefix: str) -> pa.Array:
    return pc.replace_substring_regex(names, "^(.)", rf"{prefix}\1")


def are_apart(n_nodes: int, rows: EdgeRows) -> bool:
    """Whether no node is both a source and a target."""
    is_source = np.zeros(n_nodes, bool)
    for count in (2_000, len(rows.sources)):  # The first rows mostly settle it.
        is_source[rows.sources[:count]] = True
        if is_source[rows.targets[:count]].any():
            return False
    return True


def side_column(n_nodes: int, rows: EdgeRows, titles: tuple[str, str]) -> pa.Array:
    sides = np.full(n_nodes, -1)
    sides[rows.sources], sides[rows.targets] = 0, 1
    return arrow.take(arrow.from_texts(titles), sides, sides >= 0)


def one_side(title: str, count: int) -> dict[str, pa.Array]:
    """The column for so many nodes of one kind."""
    return {SIDE: arrow.take(arrow.from_texts([title]), np.zeros(count, np.int64))}
