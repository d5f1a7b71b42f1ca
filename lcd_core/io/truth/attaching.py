"""Known communities from a file, a node attribute or a Python object, joined to a graph."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.errors import OptionError, ReadError, did_you_mean
from lcd_core.graph import Graph
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow
from lcd_core.io.containers.documents import Document, is_file, is_pasted, name_of, opened
from lcd_core.io.drafts.node_columns import as_texts
from lcd_core.io.drafts.spellings import plain_spelling
from lcd_core.io.formats.objects import is_frame
from lcd_core.io.reading import Reading, naming, quoted
from lcd_core.io.truth.checks import check_groups, with_plain_labels
from lcd_core.io.truth.files import read_truth_document
from lcd_core.io.truth.memberships import Communities, from_mapping, grouped, names_of_groups
from lcd_core.stages import counted


def add_truth(graph: Graph, truth: Any, reading: Reading) -> Graph:
    aside = reading.aside()
    if (column := _attribute(graph, truth)) is not None:
        groups = with_plain_labels(grouped(enumerate(column.to_pylist())), aside)
        graph = replace(graph, true_sets=NodeSets.of(groups, names_of_groups(groups)), path=None)
        return _with_notes(graph, aside, reading)
    if is_file(truth) or is_frame(truth) or isinstance(truth, Document):
        communities = read_communities(truth, aside, graph)
        key = _key_column(graph, communities, aside)
        joined = _joined(_with_notes(graph, aside, Reading()), communities, key)
        reading.truth_layout = aside.truth_layout
        reading.doubts += aside.shared_doubts()
        return joined
    if hasattr(truth, "to_dict") and hasattr(truth, "dropna"):  # A pandas Series.
        truth = truth.dropna().to_dict()
    if isinstance(truth, Mapping):
        groups = with_plain_labels(from_mapping(truth, graph), aside)
        return _with_notes(graph, aside, reading).with_truth(groups, names_of_groups(groups))
    return graph.with_truth(truth)


def read_communities(source: Any, reading: Reading, graph: Graph | None) -> Communities:
    """The graph, if there is one, helps to tell nodes from the names of communities."""
    if is_frame(source):
        source = source.to_csv(index=source.index.name is not None)
    if isinstance(source, Document):
        with naming(source.place):
            communities = with_plain_labels(read_truth_document(source, reading, graph), reading)
        check_groups(communities, reading, graph)
        return communities
    if not is_file(source):
        raise ReadError(f"Communities are read from a path or a file, not {type(source).__name__}.")
    with naming(name_of(source)), opened(source, reading) as documents:
        if len(documents) > 1:
            reading.notes.append(
                f"Read the ground truth from {quoted([documents[0].name])}, "
                f"the first of {counted(len(documents), 'part')}."
            )
        return read_communities(documents[0], reading, graph)


def _attribute(graph: Graph, truth: Any) -> pa.Array | None:
    """The node attribute that `truth` names, unless it is a file or an object."""
    if not isinstance(truth, str) or is_pasted(truth):
        return None
    columns = {**({} if graph.labels is None else {"label": graph.labels}), **graph.attributes}
    if truth in columns:
        return columns[truth]
    if os.path.lexists(os.path.expanduser(truth)):  # noqa: PTH111
        return None
    by_folded = {title.casefold(): title for title in columns}
    if truth.casefold() in by_folded:
        return columns[by_folded[truth.casefold()]]
    advice = f" The attributes are {quoted(list(columns), 12)}." if columns else ""
    raise OptionError(
        f"There is no file or node attribute {truth!r} to take the ground truth from."
        + (did_you_mean(truth, list(columns)) or advice or " Check the path.")
    )


def _with_notes(graph: Graph, aside: Reading, reading: Reading) -> Graph:
    reading.doubts += aside.shared_doubts()
    doubts = [*graph.doubts, *map(str, aside.shared_doubts())]
    return replace(graph, notes=[*graph.notes, *aside.notes], doubts=doubts)


def _key_column(graph: Graph, communities: Communities, reading: Reading) -> pa.Array:
    """What the members go by: the nodes' names, or if none does, an attribute such as an id."""
    names = as_texts(graph.nodes)
    some = arrow.from_texts(name for members in communities[:100] for name in members[:100])

    def n_found(column: pa.Array) -> int:
        return int(arrow.to_numbers(pc.is_in(some, value_set=column)).sum())

    if n_found(names) or (graph.labels is not None and n_found(graph.labels)):
        return names
    keys = {
        title: column.cast(pa.large_string())
        for title, column in graph.attributes.items()
        if (title == "id" or column.type == pa.large_string())
        and len(column.unique()) > 0.9 * (len(column) - column.null_count)
    }
    best = max(keys, key=lambda title: n_found(keys[title]), default=None)
    if best is None or not n_found(keys[best]):
        return names
    reading.notes.append(f"The ground truth names its members by {quoted([best])}.")
    return keys[best]


def _joined(graph: Graph, communities: Communities, key: pa.Array) -> Graph:
    """All names are looked up at once. If some are missing, the graph tries labels and reports."""
    members = arrow.from_texts(name for community in communities for name in community)
    places, names = pc.index_in(members, value_set=key), names_of_groups(communities)
    if places.null_count and not pc.all(pc.string_is_ascii(members)).as_py():
        plain, plain_key = (
            arrow.from_texts(map(plain_spelling, texts.fill_null("").to_pylist()))
            for texts in (members, key)
        )
        places = pc.coalesce(places, pc.index_in(plain, value_set=plain_key))
    starts = arrow.starts_of(np.fromiter(map(len, communities), np.int64))
    if places.null_count == 0:
        true_sets = NodeSets.of(np.split(arrow.to_numbers(places), starts[1:-1]), names)
        return replace(graph, true_sets=true_sets, path=None)
    known = pc.coalesce(as_texts(graph.nodes).take(places), members).to_pylist()
    joined = graph.with_truth([known[start:stop] for start, stop in pairwise(starts)], names)
    if len(joined.true_sets) == 0:
        raise ReadError(
            f"No member of the ground truth is in the graph: it has {quoted(communities[0], 3)}, "
            f"and the graph has {quoted(graph.nodes[:3])}. Check that the two belong together."
        )
    return joined
