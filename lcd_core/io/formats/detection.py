"""Telling a document's format from its content, and calling the reader for it."""

from __future__ import annotations

import re

from lcd_core.errors import ReadError
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.text import COMMENTS, USUAL_FORMATS, Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.edge_columns import one_column_error
from lcd_core.io.formats.edge_tables import read_edges
from lcd_core.io.formats.gml import read_gml
from lcd_core.io.formats.json_graphs import read_json
from lcd_core.io.formats.matrices import matrix_margins, read_matrix
from lcd_core.io.formats.matrix_market import read_matrix_market
from lcd_core.io.formats.neighbour_lists import (
    inner_separator,
    is_adjacency_list,
    is_sif,
    read_lists,
)
from lcd_core.io.formats.pajek import read_pajek
from lcd_core.io.formats.xml_graphs import read_xml
from lcd_core.io.reading import FORMATS, Reading
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled, is_prose
from lcd_core.io.tables.table import Table, column, is_counter, is_numeric, recurs
from lcd_core.io.tables.values import is_number

_XML_PROLOGUE = r"(?:\s*+(?:<\?.*?\?>|<!--.*?-->))*+\s*+"
_MARKS = {
    "graphml": rf"{_XML_PROLOGUE}<(!DOCTYPE\s+|\w+:)?graphml\b",
    "gexf": rf"{_XML_PROLOGUE}<(!DOCTYPE\s+|\w+:)?gexf\b",
    "xgmml": rf"{_XML_PROLOGUE}<(!DOCTYPE\s+)?graph[\s>]",
    "matrix-market": r"(?:\s*+%[^\n]*+\n)*?\s*+%+ *matrixmarket",
    "pajek": rf"{COMMENTS}\*(network|vertices|arcs|edges)(list)?(?=\s)",
    "gml": rf'{COMMENTS}(\w++\s++("[^"]*+"|[-+.\w]++)\s++{COMMENTS}){{0,9}}graph\s*+\[',
    "json": COMMENTS + r'(\{\s*+(["}]|$|\'[^\']*+\':)'
    r'|\[\s*+([\[\]{(]|"[^"\n]*+"\s*+[,\]]|-?[0-9.]++\s*+,))',
}
_UNREAD = {
    rf"{_XML_PROLOGUE}<(!doctype html|html|head|body|meta|script|title|h1|div|table)[\s>]": (
        "a web page (HTML), perhaps saved in place of the data. Download the raw file"
    ),
    r"version https://git-lfs": "a Git LFS pointer, not the data. Download the raw file",
    r"\s*<(\?xml|!DOCTYPE|!--)": "XML, but not GraphML, GEXF or XGMML",
    rf'{COMMENTS}(strict\s+)?(di)?graph\s*+("[^"]*+"|\w*+)\s*+\{{': "a Graphviz DOT file",
    r"\s*dl[\s,]+(n|nr|nm|format)\s*=": "a UCINET DL file",
    r"\s*nodedef>": "a GUESS GDF file",
    rf"{COMMENTS}LEDA\.GRAPH": "a LEDA file",
    r"\s*\(tlp ": "a Tulip file",
    r"(c\b[^\n]*+\n)*+p (edges?|col|sp|tw) +\d+ +\d+": "a DIMACS file",
}


def read_document(document: Document, reading: Reading) -> Draft:
    if document.suffix == ".lcd" and reading.asked.format is None:
        raise ReadError(
            "It is not a file that 'lcd convert' wrote. Convert the graph again, "
            "or if this is another format, give it another ending."
        )
    text = Text(document, reading)
    reading.format = reading.asked.format or marked_format(text)
    match reading.format:
        case "graphml" | "gexf" | "xgmml":
            draft = read_xml(text)
        case "gml":
            draft = read_gml(text)
        case "json":
            draft = read_json(text)
        case "pajek":
            draft = read_pajek(text)
        case "matrix-market":
            draft = read_matrix_market(Table(text))
        case _:
            draft = _read_table(text)
    if reading.columns is None and reading.asked.columns is not None:
        raise ReadError(f"It is {FORMATS[str(reading.format)]}, which has no columns to choose.")
    if not any(map(len, [*draft.declared, *draft.sources])):
        raise ReadError("It has no nodes and no edges. Check that the graph was saved in it.")
    return draft


def marked_format(text: Text) -> str | None:
    """The format that the first lines announce. Tables announce none."""
    for name, mark in _MARKS.items():
        if re.match(mark, text.head, re.IGNORECASE | re.DOTALL):
            return name
    for mark, kind in _UNREAD.items():
        if re.match(mark, text.head, re.IGNORECASE | re.DOTALL):
            raise ReadError(f"It is {kind}. {USUAL_FORMATS}")
    return None


def _read_table(text: Text) -> Draft:
    reading = text.reading
    if reading.format == "sif" or (reading.format is None and text.document.suffix == ".sif"):
        table = Table(text, "\t" if "\t" in text.head else " ")
        if reading.format or is_sif(table.head, is_expected=True):
            reading.format = "sif"
            return read_lists(table, first_neighbour=2)

    table = Table(text)
    n_titles = table.count_title_rows()
    margins = matrix_margins(table.head, text.is_whole)
    if margins:
        n_titles = 0
    elif n_titles:
        margins = matrix_margins(table.head[n_titles:], text.is_whole)
    if reading.format is None:
        reading.format = _table_format(table, n_titles, is_matrix=margins is not None)
    if reading.format in ("sif", "adjacency-list"):
        # A node alone may come first, so only a row of several words is taken for a title.
        table.skip_titles(n_titles if _has_spaced_title(table) else 0)
        return read_lists(table, first_neighbour=2 if reading.format == "sif" else 1)
    if reading.format == "matrix-market":
        return read_matrix_market(table)
    table.skip_titles(n_titles)
    return read_matrix(table, margins) if reading.format == "matrix" else read_edges(table)


def _table_format(table: Table, n_titles: int, is_matrix: bool) -> str:
    text, asked, head = table.text, table.reading.asked, table.head
    body = head[n_titles:]
    if asked.columns is not None or asked.weight is not None:
        return "edges"
    if is_matrix:
        return "matrix"
    if headers.is_edge_header(body[0]) or table.commented_header():
        return "edges"
    if len(body) > 1 and _has_row_names(body):
        return "edges"
    if is_prose(head):
        raise ReadError(f"It looks like prose, not a table of edges. {USUAL_FORMATS}")
    if _is_list_of_names(table, body):
        table.reading.format = "edges"
        raise one_column_error()
    if _is_metis(text):
        raise ReadError(f"It is a METIS file. {USUAL_FORMATS}")
    if text.document.suffix == ".mtx" and is_numeric([cell for row in head for cell in row]):
        return "matrix-market"
    rows = body if _has_spaced_title(table) else head
    if is_sif(rows):
        return "sif"
    # NetworkX signs an adjacency list with the time.
    is_expected = text.document.suffix in (".adjlist", ".adj") or "\n# GMT " in text.head[:1000]
    if is_expected and len(set(column(rows, 0))) == len(rows):
        return "adjacency-list"
    lists = rows[1:] if headers.heads_lists(rows[0]) else rows
    if inner_separator(lists) or is_adjacency_list(lists, text.is_whole):
        table.reading.notes.append(
            "Took each row as a node and all its neighbours. "
            "Set the format to edges if only two columns are nodes."
        )
        return "adjacency-list"
    return "edges"


def _has_spaced_title(table: Table) -> bool:
    first = filled(table.head[0])
    return " ".join(first).count(" ") > 1 and not recurs(first, table.head[1:])


def _has_row_names(grid: Grid) -> bool:
    """R's write.table numbers the rows, and gives that column no title."""
    first, *body = grid
    return all(len(row) == len(first) + 1 for row in body) and is_counter(column(body, 0))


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


def _is_metis(text: Text) -> bool:
    """Two counts and then each node's neighbours, which would pass for an adjacency list."""
    first, *rows = (line.split() for line in text.head.splitlines() if not line.startswith("%"))
    if not 2 <= len(first) <= 4 or not all(map(str.isdigit, first)):
        return False
    if text.is_whole:
        counts = [str(len(rows)), str(sum(map(len, rows)) // 2)]
        return first[:2] == counts and len({len(row) for row in rows}) > 1
    return text.document.suffix in (".graph", ".metis") and len({len(row) for row in rows}) > 2
