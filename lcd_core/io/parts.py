"""Which of several documents is the graph, which its node table, and which its ground truth."""

from __future__ import annotations

import re
from enum import IntEnum
from pathlib import PurePosixPath
from typing import NamedTuple

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.text import Text
from lcd_core.io.formats import binary
from lcd_core.io.formats.detection import marked_format
from lcd_core.io.formats.matrices import matrix_margins
from lcd_core.io.formats.node_tables import is_node_table
from lcd_core.io.limits import LimitError
from lcd_core.io.reading import Reading, counted, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import is_prose
from lcd_core.io.tables.table import Table, recurs

_ASIDE = r"read.?me|licen[cs]e|^meta\.|^ent\.|^notes?\b|^about\b|citation|\.(md|bib|\w*feat\w*)$"
_TRUTH = r"cmty|circles|communit|truth|cluster|membership|partition|labels?\b|groups?\b|\.clu$"
_NODES = r"nodes?(\b|_|list)|vertices|vertex|elements|attributes"
_EDGES = r"edge|links?\b|connections|interactions|network|graph|^out\."
_SURELY_EDGES = r"edge|^out\.|(network|graph)(\.\w+)?$"


class _Kind(IntEnum):
    """In rising order of the claim to be the graph."""

    OTHER = 0
    TRUTH = 1
    NODES = 2
    TABLE = 3
    LINKED_TABLE = 4
    GRAPH = 5


class Parts(NamedTuple):
    graph: Document
    nodes: Document | None = None
    truth: Document | None = None


def sort_parts(documents: list[Document], reading: Reading) -> Parts:
    names = [document.name for document in documents]
    asked = reading.asked.part
    if asked is not None and asked not in names:
        raise OptionError(
            f"There is no part {asked!r}.{did_you_mean(str(asked), names)} "
            f"The parts are {quoted(names, 12)}."
        )
    if len(documents) == 1:
        return Parts(documents[0])

    kinds = {document: _kind(document, reading) for document in documents}
    if asked is None:
        graph = max(documents, key=lambda part: (kinds[part], _is_named(part, _EDGES), part.size))
    else:
        graph = documents[names.index(asked)]
    reading.parts, reading.part = names, graph.name
    others = [document for document in documents if document is not graph]
    rivals = [other for other in others if kinds[other] >= min(kinds[graph], _Kind.LINKED_TABLE)]
    nodes, truth = (
        _companion(graph, [other for other in others if kinds[other] == kind], rivals)
        for kind in (_Kind.NODES, _Kind.TRUTH)
    )
    taken = {"nodes": nodes, "truth": truth}
    reading.companions = {role: part.name for role, part in taken.items() if part}
    if truth:
        reading.notes.append(f"Took the ground truth from {quoted([truth.name])}.")
    if left := [other.name for other in others if other not in (nodes, truth)]:
        reading.notes.append(
            f"Read the graph from {quoted([graph.name])} and left out "
            f"{counted(len(left), 'other part')}: {quoted(left)}."
            + (" Choose the part if that is wrong." if rivals and asked is None else "")
        )
    return Parts(graph, nodes, truth)


def _kind(document: Document, reading: Reading) -> _Kind:
    if binary.is_binary(document):
        return _Kind.GRAPH
    try:
        text = Text(document, reading.aside())
        if format_name := marked_format(text):
            if format_name == "json" and not re.search('"(links|edges|elements)"', text.head):
                return _Kind.TRUTH if _is_named(document, _TRUTH) else _Kind.TABLE
            return _Kind.TRUTH if document.suffix == ".clu" else _Kind.GRAPH
        return _table_kind(Table(text))
    except LimitError:
        raise
    except ReadError:
        return _Kind.OTHER


def _table_kind(table: Table) -> _Kind:
    document = table.text.document
    first, *body = table.head[table.count_title_rows() :]
    ends = headers.named_ends(first)
    if ends and ends.is_certain:
        return _Kind.GRAPH
    if _is_named(document, _ASIDE) or is_prose(table.head):
        return _Kind.OTHER
    has_header = not recurs(first[:1], body) and any(map(headers.is_usual_title, first))
    may_be_truth = not has_header or any(map(headers.is_community_title, first))
    if may_be_truth and _is_named(document, _TRUTH) and not _is_named(document, _SURELY_EDGES):
        return _Kind.TRUTH
    if is_node_table(first, body):
        return _Kind.NODES
    if ends or _is_named(document, _EDGES) or matrix_margins([first, *body], table.text.is_whole):
        return _Kind.NODES if _is_named(document, _NODES) and not ends else _Kind.LINKED_TABLE
    if _is_named(document, _NODES):
        return _Kind.NODES
    sources = {row[0] for row in body}
    is_linked = any(len(row) > 1 and row[1] in sources for row in body)
    return _Kind.LINKED_TABLE if is_linked else _Kind.TABLE


def _companion(graph: Document, found: list[Document], rivals: list[Document]) -> Document | None:
    """Among several graphs, only a part that is named like the chosen one belongs to it."""
    alike = [document for document in found if _stem(document) == _stem(graph)]
    if alike:
        return alike[0]
    taken = {_stem(rival) for rival in rivals}
    return next((document for document in found if _stem(document) not in taken), None)


def _stem(document: Document) -> str:
    return re.sub(f"{_EDGES}|{_NODES}|{_TRUTH}|s?\\.\\w+$|s$", "", document.name.lower())


def _is_named(document: Document, pattern: str) -> bool:
    return bool(re.search(pattern, PurePosixPath(document.name).name.lower()))
