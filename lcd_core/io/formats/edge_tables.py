"""Tables with an edge a row."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Floats
from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import CYTOSCAPE_EDGE, choose_columns
from lcd_core.io.formats.misfits import Misfits
from lcd_core.io.reading import choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import filled
from lcd_core.io.tables.rows import Rows, matches
from lcd_core.io.tables.table import HEADER_CHOICES, Table, column, has_row_names
from lcd_core.io.tables.values import as_floats

_GROUPED = r"[1-9][0-9]{0,2}(,[0-9]{3})+"


def read_edges(table: Table) -> Draft:
    reading = table.reading
    table.skip_titles(table.count_title_rows())
    _skip_count_line(table)
    titles, header_row = _take_header(table)
    source, target, weight = choose_columns(titles, table.head, reading, table.sample)
    named = headers.named_ends(titles) if reading.header else None
    draft = Draft(is_from_cells=True, are_ends_guessed=not (named or reading.asked.columns))
    if source == target:
        draft.are_ends_guessed = False
    elif reading.header and not named:
        draft.side_titles = titles[source], titles[target]
    kind = headers.titled(titles, ["type", "direction", "directed"])
    draft.is_directed = _says_directed(table, kind)
    has_thousands = weight is not None and _has_thousands(table, weight)

    misfits = Misfits(table, are_ends_guessed=draft.are_ends_guessed)
    for rows in table.batches():
        rows = misfits.without_headers(rows, header_row)
        ends = [rows.column(source), rows.column(target)]
        if source == target:
            ends = [
                pc.replace_substring_regex(ends[0], CYTOSCAPE_EDGE, end) for end in (r"\1", r"\2")
            ]
        is_edge = (arrow.lengths(ends[0]) > 0) & (arrow.lengths(ends[1]) > 0)
        edges = rows if is_edge.all() else rows[is_edge]
        weights = None if weight is None else _weights(edges.column(weight), has_thousands)
        two_way = draft.is_directed and kind is not None and ~_are_arcs(edges, kind)
        sources, targets = (arrow.keep(end, is_edge) for end in ends)
        draft.add_edges(sources, targets, weights, two_way)
        misfits.look_at(edges, weights)
        for end in ends if len(edges) < len(rows) else []:
            draft.add_nodes(
                misfits.lone_nodes(arrow.keep(end, ~is_edge & (arrow.lengths(end) > 0)))
            )

    if not any(map(len, draft.sources)):
        raise ReadError("It has no edges: no row has a name in both columns. Check the columns.")
    misfits.report(draft)
    _split_sides(draft, table)
    return draft


def _take_header(table: Table) -> tuple[list[str], list[str] | None]:
    """A title for each column, and the header if it is one of the rows."""
    reading = table.reading
    commented = None if reading.asked.header is False else table.commented_header()
    header_row = None
    if commented and not headers.is_edge_header(table.head[0]):
        titles = commented
    elif table.starts_with_header() if reading.asked.header is None else reading.asked.header:
        titles = header_row = ["", *table.head[0]] if has_row_names(table.head) else table.head[0]
        table.skip(1)
    else:
        titles = []
    reading.header = bool(titles)
    table.width = len(titles)
    width = max(map(len, [titles, *table.head]))
    padded = [*titles, *[""] * (width - len(titles))]
    ends = headers.named_ends(titles)
    titles = [title or f"column {at + 1}" for at, title in enumerate(padded)]
    return titles, header_row if ends else None


def _says_directed(table: Table, kind: int | None) -> bool:
    if kind is not None and table.head and _are_arcs(Rows.of(table.sample()), kind).any():
        return True
    return bool(re.match(r"# Directed graph|% *asym\b", table.text.head))


def _are_arcs(rows: Rows, kind: int) -> arrow.Mask:
    """By Gephi's column Type, or a column Directed."""
    return matches(rows.column(kind), "(?i)^(directed|true)$") & (rows.widths > kind)


def _has_thousands(table: Table, weight: int) -> bool:
    """Whether 1,234 is over a thousand, as it is among whole numbers or decimal points."""
    cells = column(table.head, weight)
    with_comma = [cell for cell in cells if "," in cell]
    if not with_comma or not all(re.fullmatch(rf"{_GROUPED}(\.[0-9]+)?", c) for c in with_comma):
        return False
    is_grouped = table.dialect.separator == "," or any("." in cell for cell in cells)
    is_grouped = is_grouped or 2 * len(with_comma) <= len(cells)
    mark = "groups thousands" if is_grouped else "is a decimal mark"
    table.reading.notes.append(f"The comma in weights such as {quoted(with_comma[:1])} {mark}.")
    return is_grouped


def _weights(cells: pa.Array, has_thousands: bool) -> Floats:
    return as_floats(pc.replace_substring(cells, ",", "") if has_thousands else cells)


def _skip_count_line(table: Table) -> None:
    """Some programs put "nodes edges" first, or "rows columns entries"."""
    first, body = filled(table.head[0]), table.head[1:]
    are_counts = len(first) in (2, 3) and all(re.fullmatch("[0-9]{1,12}", cell) for cell in first)
    if table.reading.asked.header is not None or not are_counts or not body:
        return
    n_nodes, n_edges = int(first[0]), int(first[-1])
    names = {cell for row in body for cell in row[:2]}
    is_narrower = all(len(filled(row)) != len(first) for row in body)
    if len(first) == 3 and first[0] != first[1]:
        return
    if table.text.is_whole:
        numbers = [int(name) for name in names if re.fullmatch("[0-9]{1,12}", name)]
        fits = n_edges == len(body) and n_nodes in (len(names), max(numbers, default=0))
    else:
        fits = n_nodes >= len(names) and n_edges >= max(len(body), n_nodes / 2)
        fits = fits and table.has_rows(n_edges + 1)
    if not fits:
        return
    told = f"Took the first row, {quoted(first)}, as"
    if len(first) == 2 and not is_narrower and table.text.is_whole and n_edges <= len(names):
        table.reading.doubt(f"{told} an edge. It could count the nodes and edges.", *HEADER_CHOICES)
    else:
        table.reading.notes.append(f"{told} the counts of nodes and edges.")
        table.skip(1)


def _split_sides(draft: Draft, table: Table) -> None:
    """Person 1 and board 1 are two nodes."""
    reading = table.reading
    if reading.asked.two_mode is False or reading.columns is None:
        return
    if re.match(r"% *bip\b", table.text.head):  # KONECT
        draft.split_sides(reading, always=True)
        return
    sources, targets = (set(column(table.head, at)) for at in reading.columns)
    are_numbers = all(name.isdigit() for name in sources | targets)
    if not draft.side_titles or not are_numbers or sources.isdisjoint(targets):
        return
    are_two = headers.name_two_kinds(*draft.side_titles)
    if are_two is not False:
        taken = "two kinds of node" if are_two else "the same nodes"
        reading.doubt(
            f"The columns {quoted(draft.side_titles)} have different titles and share numbers. "
            f"They were taken as {taken}.",
            choice("they are two kinds", two_mode=True),
            choice("they are one kind", two_mode=False),
        )
    if are_two:
        draft.split_sides(reading)
