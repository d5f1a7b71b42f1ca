"""Tables that are adjacency matrices."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from lcd_core.arrays import Counts, Floats
from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts import sides
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.numbering import spelled
from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import Rows, matches
from lcd_core.io.tables.table import Table, column, is_counter
from lcd_core.io.tables.values import NO_VALUE, as_float, as_floats, is_number
from lcd_core.stages import counted

_TICKS = {"x", "X", "TRUE", "True", "true"}
_CROSSES = NO_VALUE | {"FALSE", "False", "false"}
_WIDER_THAN_EDGES = 12
"""An edge list that is all numbers hardly has this many columns."""


class Margins(NamedTuple):
    """Where a matrix has its nodes' names."""

    top: bool
    left: bool


class Entries(NamedTuple):
    rows: Counts
    columns: Counts
    values: Floats


def is_matrix(table: Table) -> bool:
    return _located(table)[1] is not None


def _located(table: Table) -> tuple[int, Margins | None]:
    """How many rows stand above the matrix, and its margins if it is one."""
    margins = matrix_margins(table.head, table.text.is_whole)
    if margins or not (n_titles := table.count_title_rows()):
        return 0, margins
    return n_titles, matrix_margins(table.head[n_titles:], table.text.is_whole)


def matrix_margins(grid: Grid, is_whole: bool) -> Margins | None:
    """How the table is laid out, if it is a matrix."""
    first, *body = grid
    if not body:
        return None
    width = max(_used_width(row) for row in grid)
    if _are_entries(row[1:] for row in body) and len(filled(first)) > 1:
        top, left = filled(first[1:] if _has_corner(first, body) else first), column(body, 0)
        if len(body) > 2 and first[1:] == [row[0] for row in body] and not is_number(first[-1]):
            return Margins(top=True, left=True)
        if _is_incidence(first, body):
            return Margins(top=True, left=True)
        is_distinct = len(set(top)) == len(top) and len(set(left)) == len(left) == len(body)
        is_same = set(left) == set(top) if is_whole else set(left) <= set(top)
        is_filled = not first[0] or max(map(len, body)) >= min(len(top), len(body))
        if (
            is_distinct
            and is_same
            and is_filled
            and (not first[0] or not _is_bare(grid, width, is_whole))
        ):
            if len(top) > 2 or not first[0] or not is_number(first[0]):
                return Margins(top=True, left=True)
        elif is_distinct and not first[0] and len(top) > 2:
            is_square = len(left) == len(top) if is_whole else len(left) <= len(top)
            is_series = all(re.fullmatch(r"[VX]?\d+", title) for title in top)
            if (is_square and is_series) or not (is_counter(left) or headers.named_ends(first)):
                return Margins(top=True, left=True)
    if _is_bare(grid, width, is_whole):
        return Margins(top=False, left=False)
    are_names = is_counter(first) or not any(map(is_number, first))
    if are_names and len(set(filled(first))) == width and _is_bare(body, width, is_whole):
        if headers.is_edge_header(first):  # An edge table that happens to be square.
            return None
        return Margins(top=True, left=False)
    has_names = len(set(column(grid, 0))) == len(grid) and width > 3
    if has_names and _is_bare([row[1:] for row in grid], width - 1, is_whole):
        return Margins(top=False, left=True)
    cells = {cell for row in grid for cell in row}
    if width > 4 and cells <= {"0", "1"} and is_whole:
        return Margins(top=False, left=False)  # To be refused as not square.
    return None


def read_matrix(table: Table, margins: Margins | None = None) -> Draft:
    reading = table.reading
    if margins is None:
        n_titles, margins = _located(table)
        table.skip_titles(n_titles)
    first, *body = table.head
    if margins is None:
        has_top = not _are_entries([first[1:]]) or not first[0]
        margins = Margins(has_top, not first[0] or not _are_entries(row[:1] for row in body))
    if reading.asked.header is not None:
        margins = margins._replace(top=reading.asked.header)
    reading.header = margins.top
    top = None
    if margins.top:
        titles = first[1:] if margins.left and _has_corner(first, body) else first
        top = arrow.from_texts(titles[: _used_width(titles)])
        table.skip(1)

    left, entries, n_rows, n_columns = _read_rows(table, margins)
    if top is not None and n_columns > len(top):
        raise ReadError(f"A row of the matrix is longer than its {len(top):,} column names.")
    n_columns = n_columns if top is None else len(top)
    left, top = _names(left, top, n_rows, n_columns, reading)

    # Half of a matrix stands for a symmetric one.
    offsets = entries.rows - entries.columns
    is_half = left.equals(top) and ((offsets >= 0).all() or (offsets <= 0).all())
    draft = Draft(is_directed=not (is_half or reading.is_two_mode), is_matrix=True)
    draft.is_from_cells = margins.top and margins.left
    for names, title in ((left, "rows"), (top, "columns")):
        draft.add_nodes(names, sides.one_side(title, len(names)) if reading.is_two_mode else None)
    draft.add_edges(
        arrow.take(left, entries.rows), arrow.take(top, entries.columns), entries.values
    )
    return draft


def _read_rows(table: Table, margins: Margins) -> tuple[pa.Array | None, Entries, int, int]:
    """The rows' names if they have any, the edges, and the numbers of rows and of columns."""
    names, parts, n_columns = [], [], 0
    widths: list[int] = []
    for rows in table.batches():
        cells = rows.after(margins.left)
        entries, n_used = nonzero_entries(cells)
        parts.append(entries._replace(rows=entries.rows + len(widths)))
        names.append(rows.column(0))
        widths += cells.widths.tolist()
        n_columns = max(n_columns, n_used)
    entries = Entries(*map(np.concatenate, zip(*parts, strict=True)))
    if widths == list(range(len(widths), 0, -1)):  # The upper half: rows start at the diagonal.
        entries = entries._replace(columns=entries.columns + entries.rows)
    return pa.concat_arrays(names) if margins.left else None, entries, len(widths), n_columns


def nonzero_entries(rows: Rows) -> tuple[Entries, int]:
    """The entries that are edges, and the number of columns in use."""
    owners, columns, cells = rows.flattened()
    values = as_floats(cells).copy()
    if (is_word := np.isnan(values)).any():
        words = arrow.keep(cells, is_word)
        if unknown := set(words.unique().to_pylist()) - _TICKS - _CROSSES:
            raise ReadError(
                f"The matrix holds {quoted(sorted(unknown), 1)} where a number should be. "
                "Correct it, or set the format or the header option."
            )
        values[is_word] = matches(words, f"^({'|'.join(_TICKS)})$")
    is_edge = values != 0
    entries = Entries(owners[is_edge], columns[is_edge], values[is_edge])
    return entries, int(columns.max(initial=-1)) + 1


def _names(
    left: pa.Array | None, top: pa.Array | None, n_rows: int, n_columns: int, reading: Reading
) -> tuple[pa.Array, pa.Array]:
    """The names of the rows and of the columns."""
    if any(names is not None and not arrow.lengths(names).all() for names in (left, top)):
        raise ReadError("A row or column of the matrix has no name. Name it or remove it.")
    if reading.asked.two_mode:
        return _two_sides(left, top, n_rows, n_columns, reading)
    if left is not None and top is not None:
        row_names, column_names = left.to_pylist(), top.to_pylist()
        if set(row_names) == set(column_names):
            return left, top
        if n_rows == n_columns and _are_placeholders(column_names, row_names):
            return left, left
        if n_rows == n_columns and is_counter(row_names):
            return top, top
        if set(row_names).isdisjoint(column_names):
            return _two_sides(left, top, n_rows, n_columns, reading)
        reading.doubt(
            "The matrix's rows and columns name only some of the same nodes.",
            choice("a shared name is one node", two_mode=False),
            choice("rows and columns are two kinds of node", two_mode=True),
        )
        return left, top
    if n_rows != n_columns:
        raise ReadError(
            f"It looks like an adjacency matrix but is not square: it has {counted(n_rows, 'row')} "
            f"and {counted(n_columns, 'column')}. Check that it is whole. If its rows and "
            "columns are two kinds of node, set two_mode."
        )
    names = top if left is None else left
    if names is None:
        reading.notes.append(
            "Read as an adjacency matrix with no names; nodes are numbered from 0."
        )
        names = spelled(np.arange(n_rows))
    return names, names


def _two_sides(
    left: pa.Array | None, top: pa.Array | None, n_rows: int, n_columns: int, reading: Reading
) -> tuple[pa.Array, pa.Array]:
    reading.is_two_mode = True
    left = spelled(np.arange(n_rows)) if left is None else left
    top = spelled(np.arange(n_columns)) if top is None else top
    if set(left.to_pylist()).isdisjoint(top.to_pylist()):
        reading.notes.append("The matrix's rows and columns were taken as two kinds of node.")
        return left, top
    reading.notes.append(sides.TWO_MODE_NOTE)
    return sides.two_mode_names(left, top)


def _is_incidence(first: list[str], body: Grid) -> bool:
    """People by events: a name on each row, and under each title only ticks or small counts."""
    names, cells = column(body, 0), [cell for row in body for cell in row[1:]]
    if len(first) < 4 or not len(set(names)) == len(body) > 2 or headers.is_edge_header(first):
        return False
    if any(map(is_number, first[1:])) or any(map(headers.is_about_a_node, first[1:])):
        return False
    n_empty = sum(cell in _CROSSES or as_float(cell) == 0 for cell in cells)
    are_ticks = all(
        cell in _TICKS or cell in _CROSSES or as_float(cell) in (0, 1) for cell in cells
    )
    return n_empty > 0 if are_ticks else n_empty > len(cells) / 3 and not is_number(names[0])


def _are_placeholders(titles: list[str], names: list[str]) -> bool:
    """R turns the column "a b" into "a.b" and "1" into "X1", and calls nameless columns V1, V2."""
    as_in_r = [re.sub(r"^(?=\d)", "X", re.sub(r"[^\w.]", ".", name)) for name in names]
    return titles == as_in_r or is_counter([title.lstrip("VX") for title in titles])


def _used_width(row: list[str]) -> int:
    return next((at + 1 for at in reversed(range(len(row))) if row[at]), 0)


def _has_corner(first: list[str], body: Grid) -> bool:
    """Whether the top row has a cell above the row names. R's write.table leaves it out."""
    return not (body and first[0] == body[0][0] and _used_width(first) < max(map(len, body)))


def _are_entries(rows: Iterable[list[str]]) -> bool:
    cells = {cell for row in rows for cell in row} - _TICKS - _CROSSES
    return all(map(is_number, cells))


def _is_bare(grid: Grid, width: int, is_whole: bool) -> bool:
    """Whether this is a square of numbers, and no short edge list that happens to be one."""
    if width < 3 or any(len(row) < width for row in grid) or not _are_entries(grid):
        return False
    if not is_whole:
        return width > _WIDER_THAN_EDGES and width >= len(grid)
    if len(grid) != width:
        return False
    if width > _WIDER_THAN_EDGES:
        return True
    cells = [[cell in _TICKS or as_float(cell) for cell in row[:width]] for row in grid]
    values = np.nan_to_num(np.array(cells, dtype=float))
    has_zeros = np.count_nonzero(values == 0) > width
    is_plain = not values.diagonal().any() or np.isin(values, (0, 1)).all()
    return bool(is_plain or (values == values.T).all() or (width > 4 and has_zeros))
