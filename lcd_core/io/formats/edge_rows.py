"""An edge list on its side: a row of sources over a row of targets, as PyG's `edge_index`."""

from __future__ import annotations

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.tables.dialects import Grid
from lcd_core.io.tables.table import Table, is_counter
from lcd_core.io.tables.values import as_floats, is_number

_LEAST_EDGES = 5


def is_edge_rows(table: Table) -> bool:
    if len(table.head) > 4 or len(table.head[0]) < _LEAST_EDGES:
        return False
    if not table.text.is_whole:  # Lines so long that the head holds no more of them.
        return len(table.head[0]) > 10_000 and sum(map(len, table.batches())) <= 4
    rows = _without_margins(table.head)
    if len(rows) not in (2, 3) or len({len(row) for row in rows}) > 1:
        return False
    sources, targets, *weights = rows
    repeats = any(len(set(row)) < len(row) for row in (sources, targets))
    is_linked = not set(sources).isdisjoint(targets) and len({*sources, *targets}) > 2
    return repeats and is_linked and all(is_number(cell) for row in weights for cell in row)


def read_edge_rows(table: Table) -> Draft:
    """A third row has the weights."""
    rows = _without_margins([row for batch in table.batches() for row in batch.as_lists()])
    if len(rows) not in (2, 3) or len({len(row) for row in rows}) > 1 or not all(map(all, rows)):
        raise ReadError("It should have two full rows of equal length: sources, then targets.")
    table.reading.notes.append("Took the first row as sources and the second as targets.")
    sources, targets, *weights = map(arrow.from_texts, rows)
    draft = Draft(is_from_cells=True)
    draft.add_edges(sources, targets, as_floats(weights[0]) if weights else None)
    return draft


def _without_margins(rows: Grid) -> Grid:
    """pandas numbers the columns, and may number or name the rows."""
    if len(rows) > 2 and not rows[0][0] and is_counter(rows[0][1:]):
        return [row[1:] for row in rows[1:]]
    return rows[1:] if len(rows) > 2 and is_counter(rows[0]) else rows
