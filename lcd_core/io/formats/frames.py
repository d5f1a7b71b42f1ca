"""A pandas DataFrame of edges, or one that is an adjacency matrix."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import choose_columns
from lcd_core.io.formats.matrix_objects import matrix_draft
from lcd_core.io.reading import Reading
from lcd_core.io.tables import headers
from lcd_core.io.tables.values import as_text
from lcd_core.stages import counted

_HEAD_ROWS = 1_000


def read_frame(frame: Any, reading: Reading) -> Draft:
    import pandas as pd

    asked = reading.asked
    if asked.columns is None and _is_adjacency_frame(frame):
        matrix = frame[frame.index].to_numpy(dtype=float, na_value=0)
        return matrix_draft(matrix, frame.index.tolist(), reading)

    def as_title(wanted: Any) -> Any:
        """A column that is called 0 goes before the column at that number."""
        is_title = wanted is not False and isinstance(wanted, Hashable) and wanted in frame.columns
        return str(wanted) if is_title else wanted

    columns = asked.columns and [as_title(wanted) for wanted in asked.columns]
    reading.asked = replace(asked, columns=columns, weight=as_title(asked.weight))
    reading.header = any(isinstance(title, str) for title in frame.columns)
    head = frame.head(_HEAD_ROWS).astype(object)
    body = [list(map(as_text, row)) for row in head.where(head.notna(), None).to_numpy().tolist()]
    source, target, weight = choose_columns(list(map(str, frame.columns)), body, reading)
    try:
        ends = [_whole_numbers(frame.iloc[:, at]) for at in (source, target)]
        if ends[0].dtype != ends[1].dtype:  # Else int64 beside uint64 would become float64.
            ends = [_as_objects(end) for end in ends]
        codes, names = pd.factorize(pd.concat(ends, ignore_index=True))
    except TypeError:
        raise ReadError("The two columns of an edge hold lists or dicts, not names.") from None
    sources, targets = codes.reshape(2, -1)
    is_edge = (sources >= 0) & (targets >= 0)
    if n_short := int(np.count_nonzero(~is_edge)):
        reading.notes.append(f"Made no edge of {counted(n_short, 'row')} with a missing name.")
    weights = None
    if weight is not None:
        numbers = pd.to_numeric(frame.iloc[:, weight], errors="coerce")
        weights = numbers.to_numpy(dtype=float, na_value=np.nan)[is_edge]
    draft = Draft(objects=names.tolist())
    if reading.header and not headers.named_ends(reading.titles):
        draft.side_titles = reading.titles[source], reading.titles[target]
    draft.add_edges(sources[is_edge], targets[is_edge], weights)
    return draft


def _is_adjacency_frame(frame: Any) -> bool:
    is_square = len(frame) == len(frame.columns) == len(set(frame.index))
    if not is_square or set(frame.index) != set(frame.columns):
        return False
    if not all(kind.kind in "biuf" for kind in frame.dtypes):
        return False
    # With no names on either side, two or three rows could as well be edges.
    values = frame.to_numpy(dtype=float, na_value=0)
    is_unnamed = list(frame.columns) == list(range(len(frame)))
    return not is_unnamed or len(frame) > 3 or not values.diagonal().any()


def _whole_numbers(column: Any) -> Any:
    """pandas turns integers into floats where one is missing. This turns them back."""
    if column.dtype.kind == "f" and column.hasnans and (column.dropna() % 1 == 0).all():
        return column.astype("Int64")
    return column


def _as_objects(column: Any) -> Any:
    """Python's own values. Whole floats become integers, as those in the other column are."""
    is_whole = column.dtype.kind == "f" and (column.dropna() % 1 == 0).all()
    return (column.astype("Int64") if is_whole else column).astype(object)
