"""Adjacency lists and SIF: a node and its neighbours a row."""

from __future__ import annotations

import numpy as np
import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import is_relation
from lcd_core.io.reading import choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import Rows
from lcd_core.io.tables.table import Table, column, recurs
from lcd_core.io.tables.values import is_number, kinds_of

_AROUND_NAMES = " []'"


def read_sif(table: Table) -> Draft:
    """The second cell of a row is the kind of relation."""
    return read_lists(table, first_neighbour=2)


def read_lists(table: Table, first_neighbour: int = 1) -> Draft:
    reading, is_sif_file = table.reading, first_neighbour == 2
    table.skip_titles(len(table.head) - len(rows_below_title(table)))
    reading.header = reading.asked.header
    if reading.header is None:
        reading.header = _is_header(table.head[0])
    table.skip(reading.header)
    if not is_sif_file and _has_degrees(table.head):
        reading.notes.append("Took the second number of each row as the count of its neighbours.")
        first_neighbour = 2
    inner = inner_separator(table.head, may_repeat=True)
    draft = Draft(is_from_cells=True, is_matrix=not is_sif_file)
    for rows in table.batches():
        nodes = rows.column(0)
        is_named = arrow.lengths(nodes) > 0
        nodes, rows = arrow.keep(nodes, is_named), rows[is_named]
        if is_sif_file and (is_short := _filled_counts(rows) == 2).any():
            raise ReadError(
                f"The SIF row {quoted(rows[is_short][:1].as_lists()[0])} needs a node, a relation "
                "and a target. If the file is an edge list, set the format to edges."
            )
        owners, _, neighbours = rows.after(first_neighbour).flattened()
        if inner:
            lists = pc.split_pattern(neighbours, inner)
            neighbours = pc.utf8_trim(lists.values, _AROUND_NAMES)
            is_named = arrow.lengths(neighbours) > 0
            owners = np.repeat(owners, np.diff(arrow.to_numbers(lists.offsets)))[is_named]
            neighbours = arrow.keep(neighbours, is_named)
        draft.add_nodes(nodes)
        draft.add_edges(arrow.take(nodes, owners), neighbours)
    return draft


def rows_below_title(table: Table) -> Grid:
    """A node alone may come first, so only a row of several words is taken for a title."""
    first = filled(table.head[0])
    has_title = " ".join(first).count(" ") > 1 and not recurs(first, table.head[1:])
    return table.head[table.count_title_rows() :] if has_title else table.head


def has_lists(table: Table, in_one_cell: bool = False) -> bool:
    """Whether each row is a node and all its neighbours. A guess is noted."""
    text, rows = table.text, rows_below_title(table)
    lists = rows[1:] if _is_header(rows[0]) else rows
    # NetworkX signs an adjacency list with the time.
    is_expected = text.document.suffix in (".adjlist", ".adj") or "\n# GMT " in text.head[:1000]
    if is_expected and not in_one_cell and len(set(column(rows, 0))) == len(rows):
        return True
    told = "Took each row as a node and all its neighbours."
    nodes, others = set(column(lists, 0)), [cell for row in lists for cell in filled(row[1:])]
    n_listed = sum(name in nodes for name in set(others))
    if inner_separator(lists) or (not in_one_cell and is_adjacency_list(lists, text.is_whole)):
        if inner_separator(lists) or not text.is_whole or 3 * n_listed >= len(set(others)):
            table.reading.notes.append(f"{told} Set the format to edges if that is wrong.")
            return True
        sign = "Few of the neighbours have a row of their own, so the rows could be groups."
    elif in_one_cell or not len(nodes) == len(lists) < len(others):
        return False
    elif n_listed == len(set(others)) and not any(map(is_number, nodes)):
        sign = "The later columns could also say something else about an edge."
    else:
        return False
    table.reading.doubt(
        f"{told} {sign}",
        choice("all are neighbours", format="adjacency-list"),
        choice("only two columns are the edge", format="edges"),
    )
    return True


def _is_header(row: list[str]) -> bool:
    return headers.heads_lists(row) or headers.is_edge_header(row)


def _has_degrees(grid: Grid) -> bool:
    rows = [filled(row) for row in grid]
    are_counts = all(row[1:2] == [str(len(row) - 2)] for row in rows)
    return are_counts and len(rows) > 3 and len({len(row) for row in rows}) > 1


def inner_separator(grid: Grid, may_repeat: bool = False) -> str | None:
    """What parts the neighbours, if each node has all of them in one cell."""
    nodes, cells = set(column(grid, 0)), column(grid, 1)
    if (len(nodes) < len(grid) and not may_repeat) or any(len(filled(row)) > 2 for row in grid):
        return None
    for mark in ",;| ":
        listing = [cell for cell in cells if mark in cell and cell not in nodes]
        names = [name.strip(_AROUND_NAMES) for cell in listing for name in cell.split(mark)]
        if 2 * sum(name in nodes for name in names) > len(names):
            return mark
    return None


def is_adjacency_list(grid: Grid, is_whole: bool) -> bool:
    """Whether the cells after the second are more neighbours, and not facts about an edge."""
    rows = [filled(row) for row in grid]
    nodes = {row[0] for row in rows}
    extras = [cell for row in rows for cell in row[2:]]
    if (
        len(nodes) < len(rows)
        or not extras
        or any(row[: len(filled(row))] != filled(row) for row in grid)
    ):
        return False
    widths = {len(row) for row in rows}
    if len(widths) == 1:
        arcs = {(row[0], cell) for row in rows for cell in row[1:]}
        return len(arcs) == len(rows) * (len(rows[0]) - 1) and all(
            u != v and (v, u) in arcs for u, v in arcs
        )
    names = nodes.union(row[1] for row in rows if len(row) > 1)
    if names.issuperset(extras):
        return True
    is_alike = kinds_of(extras) <= kinds_of(list(names))
    return is_alike and (len(widths) > 2 or (is_whole and len(set(extras)) > len(extras) / 2))


def is_sif(grid: Grid, is_expected: bool = False) -> bool:
    """Three cells in every row read as well as an edge table, unless the file is called SIF."""
    rows = [filled(row) for row in grid]
    widths = {len(row) for row in rows}
    if 2 in widths or max(widths) < 3:
        return False
    if is_expected and not headers.is_edge_header(rows[0]):
        return set(column(rows, 1)).isdisjoint(column(rows, 0))
    extras = {cell for row in rows for cell in row[3:]}
    are_nodes = bool(extras) and extras <= set(column(rows, 0)) and not any(map(is_number, extras))
    return (len(widths) > 1 or are_nodes) and is_relation(rows, 1)


def _filled_counts(rows: Rows) -> np.ndarray:
    return np.bincount(rows.flattened()[0], minlength=len(rows))
