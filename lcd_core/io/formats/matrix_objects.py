"""A NumPy or SciPy matrix as a graph."""

from __future__ import annotations

from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.drafts import sides
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.reading import Reading

_BYTES_AN_ENTRY = 100


def matrix_draft(matrix: Any, names: list[Any] | None, reading: Reading) -> Draft:
    """A dense or sparse matrix. One that is not symmetric is directed."""
    is_two_mode = bool(reading.asked.two_mode)
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not is_two_mode):
        shape = " by ".join(map(str, matrix.shape))
        raise ReadError(
            f"An adjacency matrix must be square, and this one is {shape}. "
            "If its rows and columns are two kinds of node, set two_mode."
        )
    if matrix.dtype.kind not in "biuf":
        raise ReadError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    n_rows, n_columns = matrix.shape
    reading.declare_nodes(n_rows)
    if isinstance(matrix, np.ndarray):
        reading.afford(_BYTES_AN_ENTRY * int(np.count_nonzero(matrix)))
        rows, columns = np.nonzero(matrix)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()  # Repeated entries are parts of one, as SciPy has it.
        rows, columns = np.repeat(np.arange(n_rows), np.diff(entries.indptr)), entries.indices
        values = entries.data
    is_edge = (values != 0) & (values == values)
    draft = Draft(objects=range(n_rows) if names is None else names, is_matrix=True)
    draft.is_directed = not is_two_mode
    if is_two_mode:
        reading.declare_nodes(n_rows + n_columns, sides.BYTES_A_NAME * 3)
        reading.notes.append(sides.TWO_MODE_NOTE)
        reading.is_two_mode = True
        left, right = (range(size) if names is None else names for size in matrix.shape)
        draft.objects = [*(f"L{name}" for name in left), *(f"R{name}" for name in right)]
        draft.add_nodes(np.arange(n_rows), sides.one_side("rows", n_rows))
        draft.add_nodes(np.arange(n_columns) + n_rows, sides.one_side("columns", n_columns))
        columns = columns + n_rows
    draft.add_edges(rows[is_edge], columns[is_edge], values[is_edge].astype(float))
    return draft
