"""Matrix Market files."""

from __future__ import annotations

import re

import numpy as np

from lcd_core.arrays import Counts
from lcd_core.errors import ReadError
from lcd_core.io.drafts import sides
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.numbering import spelled
from lcd_core.io.reading import quoted
from lcd_core.io.tables.dialects import filled
from lcd_core.io.tables.rows import Rows
from lcd_core.io.tables.table import Table
from lcd_core.io.tables.values import as_floats, plain_integers
from lcd_core.stages import counted


def read_matrix_market(table: Table) -> Draft:
    """Also as Network Repository writes it: with one % in the banner, or with no size line."""
    reading = table.reading
    banner = re.match(r"\s*%+ *matrixmarket(.*)", table.text.head, re.IGNORECASE)
    traits = banner[1].lower().split() if banner else []
    is_general = not {"symmetric", "skew-symmetric", "hermitian"}.intersection(traits)
    first = filled(table.head[0])
    sizes = [int(cell) for cell in first if re.fullmatch("[0-9]{1,100}", cell)]
    if "array" in traits:
        return _read_dense(table, sizes, is_general)

    batches = list(table.batches())
    rows, columns = (np.concatenate([indices(batch, at) for batch in batches]) for at in (0, 1))
    values = None
    if "pattern" not in traits and len(table.head[-1]) > 2:
        values = np.concatenate([as_floats(batch.column(2)) for batch in batches])
    draft = Draft(is_directed="general" in traits, is_matrix=True)
    tops = [int(ends[1:].max(initial=0)) for ends in (rows, columns)]
    is_size_line = len(first) == len(sizes) == 3 and (
        values is None
        or sizes[2] == len(rows) - 1
        or (
            tops[0] <= sizes[0]
            and tops[1] <= sizes[1]
            and (sizes[2] >= len(rows) or sizes[0] == sizes[1])
        )
    )
    if not is_size_line:
        reading.notes.append("There is no size line, so the first row was taken as an edge.")
        draft.add_edges(rows, columns, values)
        return draft

    is_two_mode = sizes[0] != sizes[1] if reading.asked.two_mode is None else reading.asked.two_mode
    if is_two_mode:
        reading.declare_nodes(sum(sizes[:2]), sides.BYTES_A_NAME)
    else:
        reading.declare_nodes(max(sizes[:2]))
    rows, columns, values = rows[1:], columns[1:], None if values is None else values[1:]
    # Some writers count both halves of a symmetric matrix and store one.
    if len(rows) < sizes[2] and (is_general or 2 * len(rows) != sizes[2]):
        raise ReadError(
            f"The size line promises {sizes[2]:,} entries and there are {len(rows):,}, so the file "
            "is cut short. Download it again, or correct that line."
        )
    if len(rows) > sizes[2]:
        reading.notes.append(f"Read all {len(rows):,} entries; the size line has {sizes[2]:,}.")
    if values is not None and "complex" not in traits and (zeros := np.sum(values == 0)):
        reading.notes.append(f"Dropped {counted(int(zeros), 'stored zero')}.")
        rows, columns, values = rows[values != 0], columns[values != 0], values[values != 0]
    start = int(min(rows.min(initial=1), columns.min(initial=1)))
    if tops[0] > sizes[0] or tops[1] > sizes[1]:
        reading.notes.append("Some entries lie outside the size that the file declares.")
    if is_two_mode:
        reading.notes.append(sides.TWO_MODE_NOTE)
        reading.is_two_mode, draft.is_directed = True, False
        declared = sides.two_mode_names(*(spelled(np.arange(size) + start) for size in sizes[:2]))
        for names, title in zip(declared, ("rows", "columns"), strict=True):
            draft.add_nodes(names, sides.one_side(title, len(names)))
        draft.add_edges(*sides.two_mode_names(spelled(rows), spelled(columns)), values)
    else:
        draft.add_nodes(np.arange(start, start + max(sizes[:2])))
        draft.add_edges(
            rows, columns, values, two_way=bool(reading.asked.directed) and not is_general
        )
    return draft


def indices(rows: Rows, at: int) -> Counts:
    """A column that must hold node numbers."""
    cells = rows.column(at)
    values = plain_integers(cells)
    if values is not None:
        return values
    numbers = as_floats(cells)
    is_bad = ~((numbers >= 0) & (numbers < 2**62) & (numbers == np.floor(numbers)))
    if is_bad.any():
        line = quoted([" ".join(rows[is_bad][:1].as_lists()[0])])
        raise ReadError(
            f"The line {line} should start with two node numbers. Correct or remove it."
        )
    return numbers.astype(np.int64)


def _read_dense(table: Table, sizes: list[int], is_general: bool) -> Draft:
    """The array form lists every entry, column by column; of a symmetric matrix, the lower half."""
    if len(sizes) != 2 or sizes[0] != sizes[1]:
        raise ReadError("A Matrix Market array must be square to be a graph. Check its size line.")
    size = sizes[0]
    table.reading.declare_nodes(size)
    table.skip(1)
    values = np.concatenate([as_floats(rows.flattened()[2]) for rows in table.batches()])
    if is_general and len(values) == size * size:
        columns, rows = np.divmod(np.arange(len(values)), max(size, 1))
    elif not is_general and len(values) in (size * (size + 1) // 2, size * (size - 1) // 2):
        columns, rows = np.triu_indices(size, k=int(len(values) < size * (size + 1) // 2))
    else:
        raise ReadError(
            f"It has {len(values):,} values, which don't fill a matrix of size {size:,}. "
            "Check that the file is whole."
        )
    is_edge = np.nan_to_num(values) != 0
    draft = Draft(is_directed=is_general, is_matrix=True)
    draft.add_nodes(np.arange(1, size + 1))
    draft.add_edges(rows[is_edge] + 1, columns[is_edge] + 1, values[is_edge])
    return draft
