"""The layouts in which people save communities."""

from __future__ import annotations

import io
import re
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.json_text import parse_json
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.spellings import plain_spelling
from lcd_core.io.formats.detection import binary_format, marked_format
from lcd_core.io.reading import TRUTH_LAYOUTS, Reading
from lcd_core.io.tables.decorations import BRACKETS, NAME_AND_COLON
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import Dialect
from lcd_core.io.tables.table import Table, column, is_counter, is_numeric, shape
from lcd_core.io.tables.values import as_text, is_number
from lcd_core.io.truth import by_node
from lcd_core.io.truth.memberships import (
    Communities,
    Group,
    are_the_nodes,
    by_position,
    from_mapping,
    grouped,
    is_a_graph,
    members_in,
    name_of_group,
    share_known,
)
from lcd_core.io.truth.tables import from_columns, header_row

_TREE_LINE = re.compile(r'([0-9]+)(?::[0-9]+)+ [-+.0-9e]+ "(.*)"(?: [0-9]+){0,3}?(?: ([0-9]+))?$')
_NAME_AND_LIST = re.compile(r'"?([^\t,;:\[{("#%]{1,200}?)"?[ \t,;:]++"?([\[{(][^\[{(]*[\]})])"?\s*')
_PRINTED_WHOLE = re.compile(r"[\[(](frozenset\(|\{[^:]*(\}|$)|[0-9]+ +[0-9])|Clustering with")
_COST = 60
_LONG_COUNT = 20
"""So many lines that start with 1, 2, 3 are LFR's nodes, however many communities follow."""


def read_truth_document(document: Document, reading: Reading, graph: Graph | None) -> Communities:
    if binary_format(document) == "numpy":
        document = _array_as_text(document, reading)
    text = Text(document, reading)
    reading.afford(_COST * document.size)
    lines = [line for line in text.head.split("\n") if line.strip() and line[0] not in "#%"]
    is_printed = len(lines) > 1 and all(
        re.match(r"(frozenset\()?[\[{(][^\[{:]+$", x) for x in lines
    )
    if lines and _TREE_LINE.match(lines[0]):
        communities = _from_tree(text, graph)
    elif lines and _PRINTED_WHOLE.match(lines[0]) and not is_printed:
        communities = _from_printed(text.read(), reading, graph)
    elif (format_name := None if is_printed else marked_format(text)) == "json":
        communities = _from_json(parse_json(text), reading, graph)
    elif lines and all(map(_NAME_AND_LIST.fullmatch, lines)):
        lists = filter(None, map(_NAME_AND_LIST.fullmatch, text.lines()))
        communities = from_mapping(
            {found[1]: members_in([found[2]], None) for found in lists}, graph
        )
    elif format_name in (None, "pajek"):
        communities = _from_table(_table(text, lines, is_printed), graph)
    else:
        raise is_a_graph(format_name)
    if not (communities := [members for members in communities if members]):
        raise ReadError("It holds no communities. Give one a line, or a node and its label a line.")
    return communities


def _array_as_text(document: Document, reading: Reading) -> Document:
    from lcd_core.io.formats.numpy_files import read_named

    arrays = [
        array for array in read_named(document, reading).values() if isinstance(array, np.ndarray)
    ]
    if len(arrays) != 1 or arrays[0].ndim not in (1, 2):
        raise ReadError("Ground truth from NumPy must be one array, with a row for each node.")
    reading.afford(_COST * arrays[0].size)
    rows = arrays[0].reshape(len(arrays[0]), -1 if arrays[0].size else 0).tolist()
    lines = "".join(
        "\t".join(str(int(cell) if isinstance(cell, bool) else cell) for cell in row) + "\n"
        for row in rows
    )
    return Document(document.name, io.BytesIO(f"{lines}\n".encode(errors="replace")), "utf-8", "\t")


def _from_tree(text: Text, graph: Graph | None) -> Communities:
    """Infomap's tree: a path of modules, a flow, a name and a number. The top modules are taken."""
    rows = [found.groups("") for found in map(_TREE_LINE.match, text.lines()) if found]
    modules, names, numbers = map(list, zip(*rows, strict=True))
    if graph is not None and share_known(numbers, graph) > share_known(names, graph):
        names = numbers
    return grouped(zip(names, modules, strict=True))


def _from_printed(content: str, reading: Reading, graph: Graph | None) -> Communities:
    """A list of sets as Python prints it, labels as NumPy does, or a clustering as igraph does."""
    if content.lstrip().startswith("Clustering with"):
        lists = re.split(r"\n\[ *[0-9]+\] ", content)[1:]
        return [filled([name.strip() for name in members.split(",")]) for members in lists]
    if re.match(r"\s*\[[0-9]", content):
        return by_node.from_label_list([re.findall(r"[^][\s]+", content)], reading, graph)
    return [
        members_in([found], None) for found in re.findall(r"\{[^{}]*\}", content.replace("\n", " "))
    ]


def _from_json(content: Any, reading: Reading, graph: Graph | None) -> Communities:
    if isinstance(content, dict):
        if {"links", "edges", "elements"} & content.keys() and "communities" not in content:
            raise is_a_graph("json")
        content = content.get("communities", content)
    if isinstance(content, dict):
        content = from_mapping(content, graph)
    elif isinstance(content, list) and content and all(isinstance(item, dict) for item in content):
        titles = list(content[0])
        return from_columns(
            titles, [[as_text(item.get(key)) for key in titles] for item in content], reading, graph
        )
    elif isinstance(content, list) and not any(isinstance(item, list | dict) for item in content):
        content = by_position(content, graph)
    if not isinstance(content, list) or not all(isinstance(item, list) for item in content):
        raise ReadError("Its JSON should be a list of communities, each a list of nodes.")
    return [Group(filled(list(map(as_text, group))), name_of_group(group)) for group in content]


def _table(text: Text, lines: list[str], is_printed: bool) -> Table:
    if is_printed:
        return Table(text, Dialect(",", rewrites=BRACKETS))
    if all(re.fullmatch(r"[0-9\s]+", line) for line in lines):  # LFR mixes tabs and spaces.
        return Table(text, " ")
    return Table(text)


def _from_table(table: Table, graph: Graph | None) -> Communities:
    reading = table.reading
    rows = [row for batch in table.batches() for row in batch.as_lists()]
    if not rows:
        return []
    rows = _with_whole_numbers(rows, graph)
    if rows[0][0].lower() == "*partition" and rows[1:]:
        rows = rows[1:]
    if rows[0][0].lower() == "*vertices":
        if any(len(filled(row)) > 1 for row in rows[1:]):
            raise is_a_graph("pajek")
        is_whole = graph is not None and len(rows) - 1 == graph.n_nodes and graph.nodes[0] == "0"
        return by_position([row[0] for row in rows[1:]], graph if is_whole else None)
    layout = reading.truth_layout = reading.asked.truth_layout
    if layout in (None, "table") and (at := header_row(rows, table, graph)) is not None:
        reading.truth_layout = "table"
        return from_columns(rows[at], rows[at + 1 :], reading, graph)
    rows = [filled(row) for row in rows]
    if layout is None:
        rows = by_node.without_counts(rows, reading)
        if not by_node.is_matrix(rows, graph):
            rows = by_node.without_measurements(rows, reading, graph)
        layout = reading.truth_layout = _layout(rows, table, graph)
        is_plain = layout == "lines" and max(map(len, rows)) != 2
        if not is_plain and table.text.document.suffix not in (".circles", ".gmt"):
            reading.notes.append(
                f"Read the ground truth as {TRUTH_LAYOUTS[layout]}. "
                "Set its layout if that is wrong."
            )
    if layout == "labels":
        return by_node.from_label_list(rows, reading, graph)
    if layout == "matrix":
        return by_node.from_matrix(rows, reading, graph)
    if layout == "table":
        return grouped((row[0], label) for row in rows for label in row[1:])
    if layout == "lines":
        return rows
    named: dict[str, list[str]] = {}
    first_member = 2 if table.text.document.suffix == ".gmt" else 1
    for row in rows:
        named.setdefault(row[0], []).extend(members_in(row[first_member:], graph))
    return [Group(members, name) for name, members in named.items()]


def _with_whole_numbers(rows: Grid, graph: Graph | None) -> Grid:
    """NumPy and pandas may write node 3 as 3.0e+00 or 3.0."""
    first = rows[-1][0]
    if plain_spelling(first) == first or not is_number(first):
        return rows
    if graph is not None and graph.nodes.find(first) is not None:
        return rows
    return [list(map(plain_spelling, row)) for row in rows]


def _layout(rows: Grid, table: Table, graph: Graph | None) -> str:
    suffix = table.text.document.suffix
    if suffix in (".circles", ".gmt"):
        return "named-lines"
    if by_node.is_label_list(rows, graph):
        return "labels"
    if by_node.is_matrix(rows, graph):
        return "matrix"
    firsts, others = column(rows, 0), [cell for row in rows for cell in row[1:]]
    is_pairs = max(map(len, rows)) == 2 and len(others) > 0.8 * len(rows)
    is_distinct = len(set(firsts)) == len(rows)
    has_colons = any(pattern == NAME_AND_COLON for pattern, _ in table.dialect.rewrites)
    # Numbered lines: the numbers are nodes too, but all others stand only once.
    is_partition = len(set(others)) == len(others) > len(rows) > 1
    if (
        is_counter(firsts)
        and is_partition
        and len(set(firsts) - set(others)) <= 1 < len(firsts) - 1
    ):
        return "named-lines"
    if others and len(rows) >= _LONG_COUNT and is_counter(firsts) and not has_colons:
        return "table"
    if others and (is_pairs or is_distinct) and are_the_nodes(firsts, others, graph):
        return "table"
    if has_colons or (is_pairs and are_the_nodes(others, firsts, graph)):
        return "named-lines"
    if graph is not None:
        is_named = share_known(firsts, graph) == 0 < share_known(members_in(others, graph), graph)
        return "named-lines" if is_named else "lines"
    shapes = set(map(shape, firsts))
    is_series = len(shapes) == 1 and len(rows) > 1 and shapes.isdisjoint(map(shape, others))
    is_worded = is_numeric(members_in(others, None)) and not any(map(is_number, firsts))
    return "named-lines" if is_distinct and (is_series or is_worded) else "lines"
