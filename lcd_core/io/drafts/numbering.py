"""From the names at the ends of edges to distinct names in natural order, and positions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lcd_core.arrays import Nodes
from lcd_core.graph.build import inverse, sort_objects
from lcd_core.graph.names import NUMBER_PATTERN, IntegerNames, Name, Names, ObjectNames, TextNames
from lcd_core.io import arrow
from lcd_core.io.tables.rows import matches
from lcd_core.io.tables.values import as_floats, plain_integers

Piece: TypeAlias = "NDArray[Any] | pa.Array"
"""Some names: Arrow text, or whole numbers from 0 up that stand for their spelling."""


def compact(names: Piece) -> Piece:
    """The names as numbers if they are all plain ones, in 4 bytes each if they fit."""
    values = names if isinstance(names, np.ndarray) else plain_integers(names)
    if values is None:
        return names
    return values.astype(np.int32 if values.max(initial=0) < 2**31 else np.int64)


def spelled(names: Piece) -> pa.Array:
    if isinstance(names, np.ndarray):
        return arrow.from_numbers(names).cast(pa.large_string())
    return names


def number_names(pieces: list[Piece]) -> tuple[Names, list[Nodes]]:
    """The distinct names, and each piece as positions among them."""
    if not all(isinstance(piece, np.ndarray) for piece in pieces):
        texts, codes = _encoded([spelled(piece) for piece in pieces])
        order = natural_order(texts)
        rank = inverse(order)
        return TextNames(arrow.take(texts, order)), [rank[piece] for piece in codes]

    top = max((int(piece.max(initial=0)) for piece in pieces), default=0)
    if top > 4 * sum(map(len, pieces)):
        numbers, codes = _encoded([arrow.from_numbers(piece.astype(np.int64)) for piece in pieces])
        order = arrow.to_numbers(numbers).argsort()
        rank = inverse(order)
        return IntegerNames(arrow.to_numbers(numbers)[order]), [rank[piece] for piece in codes]

    # Numbers this dense need no hashing: a table with a place for each is smaller and faster.
    is_used = np.zeros(top + 1, dtype=bool)
    for piece in pieces:
        is_used[piece] = True
    rank = np.cumsum(is_used, dtype=np.int32)
    rank -= 1
    return IntegerNames(np.flatnonzero(is_used)), [rank[piece] for piece in pieces]


def number_objects(objects: Sequence[Name], pieces: list[Piece]) -> tuple[Names, list[Nodes]]:
    if isinstance(objects, range):
        return ObjectNames(objects), [piece.astype(np.int32) for piece in pieces]
    names, rank = sort_objects(objects)
    return names, [rank[piece] for piece in pieces]


def natural_order(texts: pa.Array) -> NDArray[Any]:
    """The order in which `natural_key` would put these texts."""
    order = arrow.to_numbers(pc.sort_indices(texts))
    is_number = matches(texts, f"^{NUMBER_PATTERN}$")[order]
    numeric = order[is_number]
    numbers = arrow.take(texts, numeric)
    by_value = np.lexsort((arrow.lengths(numbers), as_floats(numbers)))
    return np.concatenate((numeric[by_value], order[~is_number]))


def _encoded(pieces: list[pa.Array]) -> tuple[pa.Array, list[Nodes]]:
    """The distinct values, and each piece as positions among them."""
    chunks = pa.chunked_array(pieces).dictionary_encode().chunks
    codes = (arrow.to_numbers(chunk.indices) for chunk in chunks if len(chunk))
    distinct = chunks[-1].dictionary if chunks else pieces[0]
    return distinct, [next(codes) if len(piece) else np.zeros(0, np.int32) for piece in pieces]
