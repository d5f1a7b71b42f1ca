"""Tables with an edge a row."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import CYTOSCAPE_EDGE, choose_columns
from lcd_core.io.reading import counted, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import filled
from lcd_core.io.tables.rows import Rows, matches
from lcd_core.io.tables.table import Table, column, is_counter, is_numeric
from lcd_core.io.tables.values import as_floats

_REMARK = r"(?i)^((grand )?totals?|sum|summe|gesamt):?$|^\(?\d+ rows|^\w+: |^(\S+ ){4}"
"""A row with this and no second name is a footer, not a node."""


def read_edges(table: Table) -> Draft:
    reading = table.reading
    _skip_count_line(table)
    titles, header_row = _take_header(table)
    source, target, weight = choose_columns(titles, table.head, reading)
    is_two_mode = bool(re.match(r"% *bip\b", table.text.head))
    if is_two_mode:
        reading.notes.append(TWO_MODE_NOTE)
    _note_spelling(column(table.head, source), column(table.head, target), table)

    draft = Draft(is_directed=_says_directed(table, titles))
    n_lone = n_headers = n_comments = 0
    remarks: list[str] = []
    for number, rows in enumerate(table.batches()):
        n_comments += rows.n_comments - (0 if number else _leading_comments(table))
        if header_row and source != target:
            is_header = _equal(rows, source, header_row) & _equal(rows, target, header_row)
            n_headers += int(is_header.sum())
            rows = rows[~is_header]
        ends = [rows.column(source), rows.column(target)]
        if source == target:
            ends = [
                pc.replace_substring_regex(ends[0], CYTOSCAPE_EDGE, end) for end in (r"\1", r"\2")
            ]
        if is_two_mode:
            ends = list(two_mode_names(*ends))
        has_source, has_target = (arrow.lengths(end) > 0 for end in ends)
        is_edge = has_source & has_target
        weights = None if weight is None else as_floats(rows.column(weight))[is_edge]
        draft.add_edges(arrow.keep(ends[0], is_edge), arrow.keep(ends[1], is_edge), weights)
        for end, is_lone in zip(ends, (has_source & ~is_edge, has_target & ~is_edge), strict=True):
            if is_lone.any():
                lone = arrow.keep(end, is_lone)
                is_remark = matches(lone, _REMARK)
                draft.add_nodes(arrow.keep(lone, ~is_remark))
                n_lone += int(np.count_nonzero(~is_remark))
                remarks += arrow.keep(lone, is_remark).to_pylist()

    if not any(map(len, draft.sources)):
        raise ReadError("It has no edges: no row has a name in both columns. Check the columns.")
    if n_lone:
        reading.notes.append(f"Took {counted(n_lone, 'row')} with one name as a node alone.")
    if remarks:
        reading.notes.append(f"Skipped {counted(len(remarks), 'remark')}: {quoted(remarks, 2)}.")
    if n_headers:
        reading.notes.append(f"Skipped {counted(n_headers, 'repeat')} of the header.")
    if n_comments > 0:
        reading.notes.append(f"Skipped {counted(n_comments, 'comment line')} among the edges.")
    return draft


TWO_MODE_NOTE = (
    "The graph has two kinds of node that are numbered apart, so their names start with L and R."
)


def two_mode_names(left: pa.Array, right: pa.Array) -> tuple[pa.Array, pa.Array]:
    return pc.replace_substring_regex(left, "^(.)", r"L\1"), pc.replace_substring_regex(
        right, "^(.)", r"R\1"
    )


def _take_header(table: Table) -> tuple[list[str], list[str] | None]:
    """A title for each column, and the header if it is one of the rows."""
    reading = table.reading
    commented = None if reading.asked.header is False else table.commented_header()
    header_row = None
    if commented and not headers.is_edge_header(table.head[0]):
        titles = commented
    elif table.starts_with_header() if reading.asked.header is None else reading.asked.header:
        titles = header_row = table.head[0]
        table.skip(1)
        # R's write.table gives its row names no title.
        if (
            table.head
            and all(len(filled(row)) == len(titles) + 1 for row in table.head)
            and is_counter(column(table.head, 0))
        ):
            titles = header_row = ["", *titles]
    else:
        titles = []
    reading.header = bool(titles)
    width = max(map(len, [titles, *table.head]))
    padded = [*titles, *[""] * (width - len(titles))]
    ends = headers.named_ends(titles)
    titles = [title or f"column {at + 1}" for at, title in enumerate(padded)]
    return titles, header_row if ends and ends.is_certain else None


def _equal(rows: Rows, at: int, header_row: list[str]) -> arrow.Mask:
    cells = rows.column(at)
    wanted = arrow.from_texts(header_row[at : at + 1])
    return arrow.to_numbers(pc.is_in(cells, value_set=wanted))


def _leading_comments(table: Table) -> int:
    lines = [line.lstrip() for line in table.text.head.split("\n") if line.strip()]
    is_comment = matches(arrow.from_texts(lines), table.dialect.comment)
    return len(lines) if is_comment.all() else int(is_comment.argmin())


def _says_directed(table: Table, titles: list[str]) -> bool:
    kind = headers.titled(titles, ["type"])
    if kind is not None and "directed" in map(str.lower, column(table.head, kind)):
        return True
    return bool(re.match(r"# Directed graph|% *asym\b", table.text.head))


def _skip_count_line(table: Table) -> None:
    """Some programs put "nodes edges" first. It is surely no edge if the second is no node."""
    first, *body = table.head
    if table.reading.asked.header is not None or len(first) != 2 or not is_numeric(first):
        return
    names = {cell for row in body for cell in row[:2]}
    if not table.text.is_whole or first != [str(len(names)), str(len(body))]:
        return
    is_edge = first[1] in names or len(body) <= len(names)
    table.reading.notes.append(
        f"Took the first row, {quoted(first)}, as "
        + ("an edge, though it could be " if is_edge else "")
        + "the counts of nodes and edges. Set the header option if that is wrong."
    )
    table.skip(not is_edge)


def _note_spelling(sources: list[str], targets: list[str], table: Table) -> None:
    """pandas writes a column of integers as decimals if one of them is missing."""
    for plain, pointed in ((sources, targets), (targets, sources)):
        if (
            plain
            and pointed
            and all(map(str.isdigit, plain))
            and all(c[-2:] == ".0" for c in pointed)
        ):
            table.reading.notes.append(
                f"One column has names like {quoted(plain[:1])} and the other like "
                f"{quoted(pointed[:1])}. Names are kept as typed, so 1 and 1.0 are two nodes."
            )
