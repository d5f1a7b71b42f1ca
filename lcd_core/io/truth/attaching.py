"""Known communities from a file, a node attribute or a Python object, joined to a graph."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow
from lcd_core.io.containers.documents import Document, is_file, is_pasted, name_of, opened
from lcd_core.io.formats.objects import is_frame
from lcd_core.io.reading import Reading, counted, naming, quoted
from lcd_core.io.truth.files import read_truth_document
from lcd_core.io.truth.memberships import Communities, from_mapping, grouped


def add_truth(graph: Graph, truth: Any, reading: Reading) -> Graph:
    columns = {**({} if graph.labels is None else {"label": graph.labels}), **graph.attributes}
    if isinstance(truth, str) and not is_pasted(truth):
        by_folded = {title.casefold(): title for title in columns}
        is_path = os.path.lexists(os.path.expanduser(truth))  # noqa: PTH111
        if truth in columns or (truth.casefold() in by_folded and not is_path):
            title = truth if truth in columns else by_folded[truth.casefold()]
            true_sets = NodeSets.of(grouped(enumerate(columns[title].to_pylist())))
            return replace(graph, true_sets=true_sets, path=None)
        if not is_path:
            advice = f" The attributes are {quoted(list(columns), 12)}." if columns else ""
            raise OptionError(
                f"There is no file or node attribute {truth!r} to take the ground truth from."
                + (did_you_mean(truth, list(columns)) or advice or " Check the path.")
            )
    if is_file(truth) or is_frame(truth) or isinstance(truth, Document):
        aside = reading.aside()
        communities = read_communities(truth, aside, graph)
        reading.truth_layout = aside.truth_layout
        return _joined(replace(graph, notes=[*graph.notes, *aside.notes]), communities)
    if hasattr(truth, "to_dict") and hasattr(truth, "dropna"):  # A pandas Series.
        truth = truth.dropna().to_dict()
    if isinstance(truth, Mapping):
        truth = from_mapping(truth, graph)
    return graph.with_truth(truth)


def read_communities(source: Any, reading: Reading, graph: Graph | None) -> Communities:
    """The graph, if there is one, helps to tell nodes from the names of communities."""
    if is_frame(source):
        source = source.to_csv(index=source.index.name is not None)
    if isinstance(source, Document):
        with naming(source.place):
            return read_truth_document(source, reading, graph)
    if not is_file(source):
        raise ReadError(f"Communities are read from a path or a file, not {type(source).__name__}.")
    with naming(name_of(source)), opened(source, reading) as documents:
        if len(documents) > 1:
            reading.notes.append(
                f"Read the ground truth from {quoted([documents[0].name])}, "
                f"the first of {counted(len(documents), 'part')}."
            )
        return read_communities(documents[0], reading, graph)


def _joined(graph: Graph, communities: Communities) -> Graph:
    """All names are looked up at once. If some are missing, the graph tries labels and reports."""
    members = arrow.from_texts(name for community in communities for name in community)
    places = pc.index_in(members, value_set=graph.nodes.as_text())
    if places.null_count == len(places) and "id" in graph.attributes:
        # GML and Pajek files are named by label, and their partitions go by number.
        places = pc.index_in(members, value_set=graph.attributes["id"].cast(members.type))
    if places.null_count == 0:
        starts = arrow.starts_of(np.fromiter(map(len, communities), np.int64))
        true_sets = NodeSets.of(np.split(arrow.to_numbers(places), starts[1:-1]))
        return replace(graph, true_sets=true_sets, path=None)
    joined = graph.with_truth(communities)
    if len(joined.true_sets) == 0:
        raise ReadError(
            f"No member of the ground truth is in the graph: it has {quoted(communities[0], 3)}, "
            f"and the graph has {quoted(graph.nodes[:3])}. Check that the two belong together."
        )
    return joined
