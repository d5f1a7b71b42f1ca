"""A graph among the named arrays of a NumPy or MATLAB file. Others may describe its nodes."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import scipy.sparse

from lcd_core.errors import OptionError, ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.numbering import spelled
from lcd_core.io.formats.matrix_objects import matrix_draft
from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.tables.values import as_text
from lcd_core.stages import counted

_GRAPH_NAME = re.compile(r"(?i)(^|\.)[agw]$|adj|network|graph|edge|link")
_MOST_COLUMNS = 12


def read_arrays(arrays: dict[str, Any], reading: Reading, first: int) -> Draft:
    """`first` is the number of a matrix's first node."""
    ranks = {name: _rank(name, array, reading) for name, array in arrays.items()}
    found = sorted((name for name in arrays if ranks[name]), key=lambda name: -ranks[name])
    name = reading.asked.part or next(iter(found), None)
    if name is None:
        shapes = [f"{name} {np.shape(array)}" for name, array in arrays.items()]
        raise ReadError(
            f"It holds no square matrix and no array of edges, only {quoted(shapes) or 'nothing'}. "
            "If the rows and columns are two kinds of node, set two_mode."
        )
    if name not in found:
        raise OptionError(f"There is no graph in a part {name!r}. Use one of {quoted(found, 12)}.")
    reading.part = name
    if len(found) > 1:
        reading.parts = found
        if rivals := [other for other in found if other != name and ranks[other] == ranks[name]]:
            choices = (choice(f"read {part}", part=part) for part in [name, *rivals[:2]])
            reading.doubt(f"Read the graph from {name!r}, and there are others.", *choices)
    array = arrays[name]
    others = {title: other for title, other in arrays.items() if title != name}
    if _is_edge_array(array):
        return _edge_draft(array if len(array) == 2 else array.T, others, reading)
    draft = matrix_draft(array, None, reading)
    if not reading.is_two_mode:
        reading.notes.append(f"Numbered the matrix's nodes from {first}.")
        numbers = np.arange(first, first + array.shape[0])
        draft.objects = None
        draft.sources, draft.targets = [draft.sources[0] + first], [draft.targets[0] + first]
        draft.add_nodes(numbers, _node_columns(others, len(numbers), reading))
    return draft


def _rank(name: str, array: Any, reading: Reading) -> int:
    """How strong its claim is to be the graph; 0 for none."""
    if array.ndim != 2 or array.dtype.kind not in "biufU":
        return 0
    is_matrix = array.shape[0] == array.shape[1] > 1 or bool(reading.asked.two_mode)
    if not _is_edge_array(array) and not (is_matrix and array.dtype.kind != "U"):
        return 0
    return 1 + scipy.sparse.issparse(array) + 2 * bool(_GRAPH_NAME.search(name))


def _is_edge_array(array: Any) -> bool:
    """Two rows or columns of node numbers or names, and perhaps a third of weights."""
    if not isinstance(array, np.ndarray) or min(array.shape) not in (2, 3):
        return False
    if array.shape[0] == array.shape[1]:
        return False
    ends = (array if len(array) <= 3 else array.T)[:2]
    if array.dtype.kind == "U":
        return min(array.shape) == 2
    return bool(np.all((ends >= 0) & (ends < 2**53) & (ends == np.floor(ends))) and ends.max() > 1)


def _edge_draft(rows: Any, others: dict[str, Any], reading: Reading) -> Draft:
    rows = rows if len(rows) <= 3 else rows.T
    given = [
        other.ravel()
        for name, other in others.items()
        if re.search("weight|edge_attr", name.lower())
        and isinstance(other, np.ndarray)
        and other.dtype.kind in "biuf"
        and other.size == rows.shape[1]
    ]
    weights = next((values.astype(float) for values in [*rows[2:], *given]), None)
    draft = Draft()
    if rows.dtype.kind == "U":
        draft.add_edges(arrow.from_texts(rows[0]), arrow.from_texts(rows[1]), weights)
        return draft
    sources, targets = rows[:2].astype(np.int64)
    draft.add_edges(sources, targets, weights)
    lowest, highest = int(rows[:2].min()), int(rows[:2].max())
    columns = _node_columns(others, highest + 1 - lowest, reading) if lowest <= 1 else {}
    if columns:
        draft.add_nodes(np.arange(lowest, highest + 1), columns)
    return draft


def _node_columns(arrays: dict[str, Any], size: int, reading: Reading) -> dict[str, Any]:
    """Vectors and narrow tables with a row for each node, and matrices of memberships."""
    columns, left = {}, []
    for name, array in arrays.items():
        title = name.rpartition(".")[2]
        if array.ndim == 1 or (array.ndim == 2 and array.shape[0] == 1 and size > 1):
            array = array.reshape(-1, 1)
        if array.ndim != 2 or array.shape[0] != size or array.dtype.kind not in "biufU":
            left.append(name)
        elif array.shape[1] > 1 and re.search("(?i)group|label|class|communit", title):
            lists = scipy.sparse.lil_array(array if array.dtype.kind != "U" else array != "").rows
            columns[title] = arrow.from_texts(as_text([at + 1 for at in row]) for row in lists)
        elif isinstance(array, np.ndarray) and array.shape[1] <= _MOST_COLUMNS:
            for at, values in enumerate(array.T, 1):
                is_text = values.dtype.kind in "Ub"
                texts = arrow.from_texts(map(as_text, values.tolist())) if is_text else None
                key = f"{title} {at}" if array.shape[1] > 1 else title
                columns[key] = spelled(values.astype(float)) if texts is None else texts
        else:
            left.append(name)
    if left:
        reading.notes.append(f"Ignored {counted(len(left), 'array')}: {quoted(left)}.")
    return columns
