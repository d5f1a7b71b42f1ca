"""The array types that pass between the graph, the kernels and the methods."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Nodes = NDArray[np.int32]
"""Nodes as positions in `Graph.nodes`."""
Counts = NDArray[np.int64]
Floats = NDArray[np.float64]
Weights = NDArray[np.float32]
"""`Graph.used_weights`: beside `indices`, with a mean of 1."""


def as_nodes(positions: Iterable[int] | NDArray[Any]) -> Nodes:
    """A fresh, writable int32 array: the one type for which kernels are compiled."""
    if isinstance(positions, np.ndarray):
        return np.array(positions, dtype=np.int32, order="C")
    return np.fromiter(positions, dtype=np.int32)


def frozen(values: NDArray[Any], dtype: type) -> NDArray[Any]:
    """A read-only view. Memory maps are read-only, and numba compiles anew for writable arrays."""
    is_plain = type(values) is np.ndarray and values.dtype == dtype and values.flags.c_contiguous
    if is_plain and not values.flags.writeable:
        return values  # The same object, so that graphs which share it pickle it once.
    view: NDArray[Any] = np.ascontiguousarray(values, dtype=dtype).view(np.ndarray)
    view.flags.writeable = False
    return view


def gather_rows(indptr: Counts, values: Nodes, rows: Nodes) -> tuple[Counts, Nodes]:
    """The given rows of a CSR structure, as a CSR structure of their own."""
    offsets, entries = row_entries(indptr, rows)
    return offsets, values[entries]


def row_entries(indptr: Counts, rows: Nodes) -> tuple[Counts, Counts]:
    """Where the entries of these rows are, row after row, and where each row starts among them."""
    starts = indptr[rows]
    lengths = indptr[rows + 1] - starts
    offsets = np.concatenate(([0], np.cumsum(lengths)))
    return offsets, np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])
