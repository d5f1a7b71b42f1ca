"""From files or a Python object to a graph."""

from __future__ import annotations

import os
from contextlib import ExitStack
from typing import Any

from lcd_core.errors import ReadError, did_you_mean
from lcd_core.graph import Graph
from lcd_core.io.companions import Companions
from lcd_core.io.containers.documents import Document, is_file, is_pasted, name_of, opened
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats import binary
from lcd_core.io.formats.detection import read_document
from lcd_core.io.formats.node_tables import add_node_frame, add_node_table
from lcd_core.io.formats.objects import is_frame, read_object
from lcd_core.io.parts import sort_parts
from lcd_core.io.reading import Reading, naming
from lcd_core.io.ready_graphs import as_asked, check_overrides
from lcd_core.io.sample_graphs import samples


def read_source(source: Any, reading: Reading, nodes: Any) -> Graph:
    if is_file(source):
        _check_exists(source)
        return _read_files([source], reading, nodes)
    if isinstance(source, list | tuple) and source and all(map(is_file, source)):
        return _read_files(list(source), reading, nodes)
    with naming(f"the {type(source).__name__}"):
        draft, title = read_object(source, reading)
        _split_sides(draft, reading)
        _add_nodes(draft, nodes, reading)
        return draft.finish(reading, title)


def _read_files(files: list[Any], reading: Reading, nodes: Any) -> Graph:
    with ExitStack() as stack:
        documents = _open_all(files, reading, stack)
        with naming(", ".join(map(name_of, files))):
            parts = sort_parts(documents, reading)
        companions = Companions(parts, reading)
        with naming(parts.graph.place):
            if binary.is_binary(parts.graph):
                check_overrides(reading.asked, "a converted file", nodes, "part")
                graph = as_asked(binary.open_graph(parts.graph, reading), reading.asked)
            else:
                draft = read_document(parts.graph, reading)
                _split_sides(draft, reading)
                if nodes is None:
                    companions.add_node_tables(draft)
                else:
                    companions.pass_over_node_tables()
                    _add_nodes(draft, nodes, reading)
                graph = draft.finish(reading, parts.graph.origin)
        return companions.report(companions.add_truth(graph))


def _open_all(files: list[Any], reading: Reading, stack: ExitStack) -> list[Document]:
    """One file that can't be opened does not keep the others from being read."""
    documents: list[Document] = []
    failures = []
    for file in files:
        try:
            with naming(name_of(file)):
                documents += stack.enter_context(opened(file, reading))
        except ReadError as error:
            failures.append(error)
    if not documents:
        raise failures[0]
    for failure in failures:
        reading.doubt(f"{failure} The other files were read without it.")
    return documents


def _split_sides(draft: Draft, reading: Reading) -> None:
    """For `two_mode=True`, where the reader has not seen to it."""
    if reading.asked.two_mode and not reading.is_two_mode:
        draft.split_sides(reading)


def _add_nodes(draft: Draft, nodes: Any, reading: Reading) -> None:
    if nodes is None:
        return
    if is_frame(nodes):
        add_node_frame(draft, nodes, reading)
    elif isinstance(nodes, Document):
        with naming(nodes.place):
            add_node_table(draft, nodes, reading)
    elif is_file(nodes):
        with naming(name_of(nodes)), opened(nodes, reading) as documents:
            _add_nodes(draft, documents[0], reading)
    else:
        raise ReadError(f"A node table must be a file or a DataFrame, not {type(nodes).__name__}.")


def _check_exists(source: Any) -> None:
    """A bare word that is no file was probably meant as a sample."""
    is_word = isinstance(source, str) and not is_pasted(source) and not set(source) & set("./\\")
    if is_word and not os.path.lexists(source):
        names = list(samples())
        advice = did_you_mean(source, names) or f" The samples are {', '.join(names)}."
        raise ReadError(f"There is no file or sample named {source[:100]!r}.{advice}")
