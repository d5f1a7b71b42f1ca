"""Telling a document's format from its content, and calling the reader for it."""

from __future__ import annotations

import re

from lcd_core.errors import ReadError
from lcd_core.io.catalogue import BY_NAME, CATALOGUE, REFUSED, function
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.text import USUAL_FORMATS, Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import one_column_error
from lcd_core.io.formats.neighbour_lists import has_lists, is_sif, rows_below_title
from lcd_core.io.reading import Reading
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, is_prose
from lcd_core.io.tables.table import Table, column, has_row_names, is_numeric
from lcd_core.io.tables.values import is_number

_FLAGS = re.IGNORECASE | re.DOTALL


def read_document(document: Document, reading: Reading) -> Draft:
    if document.suffix == ".lcd" and reading.asked.format is None:
        raise ReadError(
            "It is not a file that 'lcd convert' wrote. Convert the graph again, "
            "or if this is another format, give it another ending."
        )
    name = reading.asked.format or binary_format(document)
    given: tuple[object, ...] = (document, reading)
    if name is None or BY_NAME[name].takes != "bytes":
        text = Text(document, reading)
        name = name or marked_format(text) or fitting_format(text)
        given = (text,)
        if name is None or BY_NAME[name].takes == "table":
            table = _sif_table(text) or Table(text)
            name, given = name or _table_format(table), (table,)
    reading.format, entry = name, BY_NAME[name]
    reading.afford(entry.cost * document.size)
    draft: Draft = function(entry.reader)(*given)
    if reading.columns is None and reading.asked.columns is not None:
        raise ReadError(f"It is {entry.title}, which has no columns to choose.")
    if not any(map(len, [*draft.declared, *draft.sources])):
        raise ReadError("It has no nodes and no edges. Check that the graph was saved in it.")
    return draft


def binary_format(document: Document) -> str | None:
    start = document.start(32).decode("latin-1")
    entries = (entry for entry in CATALOGUE if entry.takes == "bytes")
    return next((entry.name for entry in entries if re.match(str(entry.mark), start)), None)


def marked_format(text: Text) -> str | None:
    """The format that the first lines announce. Tables announce none."""
    for entry in CATALOGUE:
        if entry.mark and entry.takes != "bytes" and re.match(entry.mark, text.head, _FLAGS):
            return entry.name
    for mark, kind in REFUSED.items():
        if re.match(mark, text.head, _FLAGS):
            raise ReadError(f"It is {kind}. {USUAL_FORMATS}")
    return None


def fitting_format(source: Text | Table) -> str | None:
    """The format that has no mark, and for which the content gives evidence."""
    asked, takes = source.reading.asked, "text" if isinstance(source, Text) else "table"
    if asked.columns or asked.weight:
        return None
    entries = (entry for entry in CATALOGUE if entry.fits and entry.takes == takes)
    return next((entry.name for entry in entries if function(str(entry.fits))(source)), None)


def _sif_table(text: Text) -> Table | None:
    """In SIF, a tab anywhere makes spaces part of the names."""
    asked = text.reading.asked.format
    if asked == "sif" or (asked is None and text.document.suffix == ".sif"):
        table = Table(text, "\t" if "\t" in text.head else " ")
        if asked or is_sif(table.head, is_expected=True):
            return table
    return None


def _table_format(table: Table) -> str:
    """An edge list is what remains. Its reader looks for signs that it is none."""
    reading, suffix = table.reading, table.text.document.suffix
    body, rows = table.head[table.count_title_rows() :], rows_below_title(table)
    if suffix == ".sif" and is_sif(table.head, is_expected=True):
        return "sif"
    if reading.asked.columns or reading.asked.weight:
        return "edges"
    if name := fitting_format(table):
        return name
    if headers.is_edge_header(body[0]) or table.commented_header() or has_row_names(body):
        return "adjacency-list" if has_lists(table, in_one_cell=True) else "edges"
    if is_prose(table.head):
        raise ReadError(f"It looks like prose, not a table of edges. {USUAL_FORMATS}")
    if _is_list_of_names(table, body):
        reading.format = "edges"
        raise one_column_error()
    if suffix == ".mtx" and is_numeric([cell for row in table.head for cell in row]):
        return "matrix-market"
    if is_sif(rows):
        return "sif"
    return "adjacency-list" if has_lists(table) else "edges"


def _is_list_of_names(table: Table, body: Grid) -> bool:
    """Whether the spaces are inside names such as "Ann Lee", and not between them."""
    document = table.text.document
    if table.dialect.separator != " " or table.reading.asked.separator or table.dialect.rewrites:
        return False
    firsts, rest = column(body, 0), [cell for row in body for cell in row[1:]]
    is_linked = not set(firsts).isdisjoint(rest) or any(map(is_number, firsts))
    has_title = len(table.head[0]) == 1 and headers.is_usual_title(table.head[0][0])
    is_capitalised = all(cell.istitle() and cell.isalpha() and cell[1:] for cell in firsts + rest)
    is_sheet = document.is_sheet or document.suffix == ".csv"
    is_distinct = len(set(firsts)) > 0.7 * len(firsts)
    return (
        not is_linked
        and is_distinct
        and (has_title or is_sheet or (is_capitalised and len(body) > 4))
    )
