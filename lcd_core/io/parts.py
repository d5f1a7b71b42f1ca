"""Which of several documents is the graph, which its node table, and which its ground truth."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import IntEnum
from pathlib import PurePosixPath
from typing import NamedTuple

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.io.containers.documents import Document
from lcd_core.io.containers.text import Text
from lcd_core.io.formats import binary
from lcd_core.io.formats.detection import binary_format, fitting_format, marked_format
from lcd_core.io.formats.matrices import matrix_margins
from lcd_core.io.formats.node_tables import is_node_table
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import is_prose
from lcd_core.io.tables.table import Table, column, recurs

_ASIDE = r"read.?me|licen[cs]e|^meta\.|^ent\.|^notes?\b|^about\b|citation|\.(md|bib)$"
_ASIDE += r"|\.\w*feat\w*$|[-_]feat\b|^num-|^gprops"
_TRUTH = r"cmty|circles|communit|truth|cluster|membership|partition|labels?\b|groups?\b"
_TRUTH += r"|\.(clu|gmt|f?tree)$"
_NODES = r"nodes?(\b|_|list)|vertices|vertex|elements|attributes"
_EDGES = r"edge|links?\b|connections|interactions|network|graph|^out\."
_SURELY_EDGES = r"(?<!group.)edge|^out\.|(network|graph)(\.\w+)?$"


class _Kind(IntEnum):
    """In rising order of the claim to be the graph."""

    OTHER = 0
    TRUTH = 1
    LABELLING = 2
    NODES = 3
    TABLE = 4
    PAIRS = 5
    """Numbers that could be edges, or nodes and their communities."""
    LINKED_TABLE = 6
    GRAPH = 7


class Parts(NamedTuple):
    """`nodes` and `truth` are the likeliest for these roles. The lists have all that may fit."""

    graph: Document
    nodes: Document | None = None
    truth: Document | None = None
    others: Sequence[Document] = ()
    rivals: Sequence[Document] = ()
    """The others that could be the graph."""
    node_tables: Sequence[Document] = ()
    truths: Sequence[Document] = ()
    labellings: Sequence[Document] = ()
    """The node tables that have only a column of communities."""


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
    chosen = [other for other in others if other.origin != graph.origin]

    def of_kind(*wanted: _Kind) -> list[Document]:
        found = [other for other in others if kinds[other] in wanted]
        return _belonging(graph, found, [rival for rival in rivals if rival not in chosen])

    labellings = of_kind(_Kind.LABELLING)
    node_tables, truths = of_kind(_Kind.NODES, _Kind.LABELLING), of_kind(_Kind.TRUTH)
    # A file that was chosen beside the graph is meant for something, whatever it is called.
    unknown = [other for other in chosen if kinds[other] in (_Kind.TABLE, _Kind.PAIRS)]
    return Parts(
        graph,
        next(iter(node_tables), None),
        next(iter(truths), None),
        others,
        rivals,
        node_tables=[*node_tables, *dict.fromkeys([*of_kind(_Kind.TABLE), *unknown])],
        truths=[*truths, *labellings, *unknown],
        labellings=labellings,
    )


def _kind(document: Document, reading: Reading) -> _Kind:
    if binary.is_binary(document) or binary_format(document):
        return _Kind.GRAPH
    try:
        text = Text(document, reading.aside())
        if format_name := marked_format(text) or fitting_format(text):
            if format_name == "json" and not re.search('"(links|edges|elements)"', text.head):
                return _Kind.TRUTH if _is_named(document, _TRUTH) else _Kind.TABLE
            return _Kind.TRUTH if document.suffix == ".clu" else _Kind.GRAPH
        return _table_kind(Table(text))
    except ReadError:
        return _Kind.OTHER


def _table_kind(table: Table) -> _Kind:
    document = table.text.document
    first, *body = [*table.comment_rows()[:1], *table.head[table.count_title_rows() :]]
    if table.comment_rows() and not (table.commented_header() or is_node_table(first, body)):
        first, *body = body
    ends = headers.named_ends(first)
    if ends and ends.is_certain:
        return _Kind.GRAPH
    if _is_named(document, _ASIDE) or is_prose(table.head):
        return _Kind.OTHER
    has_header = not recurs(first[:1], body) and any(map(headers.is_usual_title, first))
    may_be_truth = not has_header or any(map(headers.is_community_title, first))
    if may_be_truth and _is_named(document, _TRUTH) and not _is_named(document, _SURELY_EDGES):
        return _Kind.TRUTH
    if has_header and not ends and len(first) == 2 and _is_community_title(first[1]):
        return _Kind.LABELLING if len(set(column(body, 0))) == len(body) else _Kind.TRUTH
    if is_node_table(first, body):
        return _Kind.NODES
    if max(map(len, table.head)) < 2:
        return _Kind.NODES if _is_named(document, _NODES) else _Kind.TABLE
    if ends or _is_named(document, _EDGES) or matrix_margins([first, *body], table.text.is_whole):
        return _Kind.NODES if _is_named(document, _NODES) and not ends else _Kind.LINKED_TABLE
    if _is_named(document, _NODES):
        return _Kind.NODES
    sources = {row[0] for row in body}
    is_linked = any(len(row) > 1 and row[1] in sources for row in body)
    if is_linked and len(sources) == len(body):
        return _Kind.PAIRS
    return _Kind.LINKED_TABLE if is_linked else _Kind.TABLE


def _is_community_title(title: str) -> bool:
    return headers.is_community_title(title) and headers.folded(title) != "value"


def _belonging(graph: Document, found: list[Document], rivals: list[Document]) -> list[Document]:
    """Among several graphs, only a part that is named like the chosen one belongs to it."""
    taken = {_stem(rival) for rival in rivals} - {_stem(graph)}
    free = [document for document in found if _stem(document) not in taken]
    return sorted(free, key=lambda document: _stem(document) != _stem(graph))


def _stem(document: Document) -> str:
    return re.sub(f"{_EDGES}|{_NODES}|{_TRUTH}|s?\\.\\w+$|s$", "", document.name.lower())


def _is_named(document: Document, pattern: str) -> bool:
    return bool(re.search(pattern, PurePosixPath(document.name).name.lower()))
