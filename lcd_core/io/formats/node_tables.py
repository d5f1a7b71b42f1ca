"""Tables with a node a row: its name, its label and its attributes."""

from __future__ import annotations

import io
from itertools import takewhile
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import matches
from lcd_core.io.tables.table import Table, column, is_numeric
from lcd_core.io.tables.values import BYTES_A_CELL, MOST_ATTRIBUTES
from lcd_core.stages import counted

_SAMPLED_ENDS = 10_000
_MOST_TITLE_ROWS = 20
_COST = 10
_DECIMAL_COMMA = r"^-?[0-9]+(,[0-9]+)?$"
_MOST_KEYS = 10


def is_node_table(titles: list[str], body: Grid) -> bool:
    key = headers.id_column(titles)
    if key is None:
        return False
    names = column(body, key)
    ends = headers.named_ends(titles)
    if ends and not set(column(body, ends.source)).isdisjoint(column(body, ends.target)):
        return False
    others = [title for at, title in enumerate(titles) if at != key]
    return len(set(names)) == len(names) and any(map(headers.is_about_a_node, others))


def _read_columns(
    table: Table, has_header: bool, commented: list[str] | None = None
) -> dict[str, pa.Array]:
    """All the table's columns, by title."""
    table.reading.afford(_COST * table.text.document.size)
    width = min(max(map(len, table.head)), MOST_ATTRIBUTES + 1)
    titles = table.head[0] if has_header else commented or ["id", "label"]
    table.skip(has_header)
    if table.head and has_header and all(len(row) == len(titles) + 1 for row in table.head):
        titles = ["", *titles]  # R's write.table gives its row names no title.
    batches = list(table.batches())
    table.reading.afford(BYTES_A_CELL * width * sum(map(len, batches)))
    columns: dict[str, pa.Array] = {}
    for at in range(width):
        title = titles[at] if at < len(titles) else ""
        title = title if title and title not in columns else f"column {at + 1}"
        cells = pa.concat_arrays([rows.column(at) for rows in batches])
        has_commas = (
            table.dialect.separator == ";"
            and at
            and not headers.is_community_title(title.removesuffix("s"))
        )
        if has_commas and matches(cells, _DECIMAL_COMMA)[arrow.lengths(cells) > 0].all():
            cells = pc.replace_substring(cells, ",", ".")
        columns[title] = cells
    return columns


def add_node_frame(draft: Draft, frame: Any, reading: Reading) -> None:
    """A DataFrame whose names are in a column or in its index."""
    text = frame.to_csv(index=frame.index.name is not None or frame.index.dtype.kind != "i")
    document = Document("node table", io.BytesIO(text.encode(errors="replace")), "utf-8", ",")
    table = Table(Text(document, reading.aside()))
    _add_columns(draft, _read_columns(table, True), draft.some_names(_SAMPLED_ENDS), reading)


def add_node_table(
    draft: Draft, document: Document, reading: Reading, is_guess: bool = False
) -> None:
    """Declare the table's nodes in a draft that has its edges.

    If it `is_guess` that this is a node table, it must have a header and describe the nodes.
    """
    aside = reading.aside()
    text, ends = Text(document, aside), draft.some_names(_SAMPLED_ENDS)
    is_list = any(" " in line and line.strip() in ends for line in text.head.split("\n"))
    table = Table(text, "\t" if is_list else None)
    table.skip_titles(0 if document.has_header else _count_title_rows(table.head, ends))
    reading.notes += [f"Node table: {note}" for note in aside.notes]
    first, *body = table.head
    commented = next(
        (row for row in table.comment_rows() if any(map(headers.is_usual_title, row))), None
    )
    has_header = (
        bool(document.has_header)
        or headers.id_column(first) is not None
        or (
            ends.isdisjoint(first)
            and (
                any(map(headers.is_usual_title, first))
                or not first[0]
                or (is_guess and not ends.isdisjoint(column(body, 0)))
                or (is_numeric(column(body, 0)) and not is_numeric(first[:1]))
            )
        )
    )
    columns = _read_columns(table, has_header, commented)
    if is_guess and not ((has_header or commented) and _describes(columns, ends)):
        raise ReadError("It is no table with a header and a row for each node.")
    _add_columns(draft, columns, ends, reading)


def _describes(columns: dict[str, pa.Array], ends: set[str]) -> bool:
    keys = (cells.to_pylist() for cells in list(columns.values())[:_MOST_KEYS])
    return len(columns) > 1 and any(
        len(set(names)) == len(names)
        and 2 * len(ends.intersection(names)) > min(len(ends), len(names))
        for names in keys
    )


def _add_columns(
    draft: Draft, columns: dict[str, pa.Array], ends: set[str], reading: Reading
) -> None:
    """The names are in the column that has most of `ends`, or else in the one titled as such."""
    titles = list(columns)
    usual = headers.id_column(titles) or 0
    known = [len(ends.intersection(columns[title].to_pylist())) for title in titles[:_MOST_KEYS]]
    if ends and not any(known):
        raise ReadError(
            f"No column of the node table has the names that the edges use, such as "
            f"{quoted(sorted(ends), 3)}. Check that the two tables belong together."
        )
    best = known.index(max(known))
    key = usual if usual < len(known) and known[usual] >= known[best] else best
    names = columns.pop(titles[key])
    reading.key_title = titles[key]
    if key:
        columns.pop("column 1", None)  # Row numbers.
    is_named = arrow.lengths(names) > 0
    draft.add_spelled_nodes(
        arrow.keep(names, is_named),
        {title: arrow.keep(cells, is_named) for title, cells in columns.items()},
    )
    reading.notes.append(
        f"Read {counted(int(is_named.sum()), 'node')} from the node table, "
        f"named by {quoted([titles[key]])}."
    )


def _count_title_rows(head: Grid, ends: set[str]) -> int:
    """The rows above the header, or if there is none, the leading rows of a single cell."""
    above = list(takewhile(ends.isdisjoint, head[:_MOST_TITLE_ROWS]))
    titled = [at for at, row in enumerate(above) if headers.id_column(row) is not None]
    if titled or len(head[-1]) < 2:
        return titled[0] if titled else 0
    return len(list(takewhile(lambda row: filled(row) == row[:1], above[: len(head) - 1])))
