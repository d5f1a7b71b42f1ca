"""Graphs that are already in Python. Their nodes stay the caller's own objects."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.formats.frames import read_frame
from lcd_core.io.formats.matrix_objects import matrix_draft
from lcd_core.io.reading import Reading
from lcd_core.io.tables.values import as_text


def is_frame(source: object) -> bool:
    return _is_instance(source, "pandas", "DataFrame")


def read_object(source: Any, reading: Reading) -> tuple[Draft, str]:
    """A draft and a title."""
    allowed = ["weight", "min_weight", "label", "two_mode", "directed", "count_repeats"]
    if is_frame(source):
        allowed.append("columns")
    reading.asked.check_unused(f"a {type(source).__name__}", allowed=allowed)
    if _is_instance(source, "networkx", "Graph"):
        return _read_networkx(source, reading), str(source.name or "graph")
    if _is_instance(source, "igraph", "Graph"):
        return _read_igraph(source, reading), "graph"
    if _is_instance(source, "networkit.graph", "Graph"):
        return _read_networkit(source, reading), "graph"
    if hasattr(source, "edge_index") and not is_frame(source):
        return _read_geometric(source, reading), "graph"
    if hasattr(source, "detach"):
        source = _as_array(source)
    if is_frame(source):
        return read_frame(source, reading), "graph"
    if _is_instance(source, "scipy.sparse", "sparray", "spmatrix"):
        return matrix_draft(source, None, reading), "graph"
    if isinstance(source, np.ndarray) and source.ndim == 2:
        is_square = source.shape[0] == source.shape[1]
        if source.shape[1] == 2 and (
            not is_square or source.dtype.kind not in "biuf" or source.max() > 1
        ):
            return _read_pairs(source.tolist(), reading), "graph"
        if source.shape[1] == 3 and len(source) > 3 and not reading.asked.two_mode:
            return _read_edge_index(source.T[:2], source.T[2], reading), "graph"
        if source.shape[0] == 2 and not is_square and not reading.asked.two_mode:
            return _read_edge_index(source, None, reading), "graph"
        return matrix_draft(source, None, reading), "graph"
    row_length = _length_of_two_rows(source)
    if row_length > 3:
        return _read_edge_index(np.array(source), None, reading), "graph"
    if row_length == 3 and not isinstance(source[0], tuple):
        reading.doubt(
            "Took the two lists of three numbers as two edges with weights. If they are the "
            "sources and the targets of three edges, give them as a NumPy array."
        )
    if isinstance(source, Iterable):
        return _read_pairs(source, reading), "graph"
    raise ReadError(
        "Give a sample's name, a path, an open file, a graph from networkx, igraph or "
        "NetworKit, a matrix, a list of edges or a DataFrame."
    )


def _is_instance(source: object, module: str, *classes: str) -> bool:
    """Without importing the module: if nobody has, the object can't be one of its own."""
    kinds = (getattr(sys.modules.get(module), name, ()) for name in classes)
    return isinstance(source, tuple(kinds))


def _read_networkx(network: Any, reading: Reading) -> Draft:
    records = Records(reading)
    records.is_directed = network.is_directed()
    for name, facts in network.nodes(data=True):
        records.add_node(name, facts)
    for source, target, facts in network.edges(data=True):
        records.add_edge(source, target, facts)
    return records.as_objects()


def _read_igraph(network: Any, reading: Reading) -> Draft:
    """Nodes go by the attribute "name" if each has its own, and else by their numbers."""
    records = Records(reading)
    records.is_directed = network.is_directed()
    facts = [vertex.attributes() for vertex in network.vs]
    given = [known.get("name") for known in facts]
    are_named = all(isinstance(name, str | int) for name in given) and len({*given}) == len(given)
    names = [known.pop("name") for known in facts] if are_named else range(len(facts))
    for name, known in zip(names, facts, strict=True):
        records.add_node(name, known)
    for edge in network.es:
        records.add_edge(names[edge.source], names[edge.target], edge.attributes())
    return records.as_objects()


def _read_networkit(network: Any, reading: Reading) -> Draft:
    names = np.fromiter(network.iterNodes(), np.int64)  # Removed nodes leave gaps.
    edges = np.array(list(network.iterEdgesWeights()), dtype=float).reshape(-1, 3)
    sources, targets = names.searchsorted(edges[:, :2].T)
    draft = Draft(objects=names.tolist(), is_directed=network.isDirected())
    draft.add_edges(sources, targets, edges[:, 2] if network.isWeighted() else None)
    return draft


def _read_geometric(data: Any, reading: Reading) -> Draft:
    """An object with `edge_index`, and perhaps `edge_weight` and `num_nodes`, as PyG's `Data`."""
    weights, facts = getattr(data, "edge_weight", None), getattr(data, "edge_attr", None)
    if weights is None and facts is not None and tuple(facts.shape[1:]) in ((), (1,)):
        weights = facts
    draft = _read_edge_index(
        _as_array(data.edge_index), None if weights is None else _as_array(weights), reading
    )
    n_nodes = int(getattr(data, "num_nodes", None) or 0)
    reading.limits.check_nodes(n_nodes)
    linked = list(draft.objects or ())
    draft.objects = [*linked, *sorted(set(range(n_nodes)).difference(linked))]
    draft.is_directed = draft.is_matrix = True  # PyG lists an undirected edge from both ends.
    classes = getattr(data, "y", None)
    if classes is not None and n_nodes == len(draft.objects) == (y := _as_array(classes)).size:
        texts = arrow.from_texts(map(as_text, y.ravel().tolist()))
        draft.add_spelled_nodes(arrow.from_texts(map(str, range(n_nodes))), {"y": texts})
    return draft


def _read_edge_index(ends: Any, weights: Any, reading: Reading) -> Draft:
    """Two rows: the edges' sources, and their targets."""
    if ends.dtype.kind == "f" and (np.abs(ends) < 2**53).all() and (ends % 1 == 0).all():
        ends = ends.astype(np.int64)
    if ends.ndim != 2 or len(ends) != 2 or ends.dtype.kind not in "iuU":
        raise ReadError(
            "An edge array must have two rows of whole numbers or of names. "
            f"This one has the shape {ends.shape} and holds {ends.dtype}."
        )
    if weights is not None and weights.size != ends.shape[1]:
        raise ReadError(f"There are {ends.shape[1]:,} edges and {weights.size:,} weights.")
    names, places = np.unique(ends, return_inverse=True)
    reading.limits.check_nodes(len(names))
    sources, targets = places.reshape(2, ends.shape[1])
    draft = Draft(objects=names.tolist())
    draft.add_edges(sources, targets, None if weights is None else weights.ravel().astype(float))
    return draft


def _as_array(values: Any) -> Any:
    """Also from a PyTorch tensor."""
    return np.asarray(values.detach().cpu() if hasattr(values, "detach") else values)


def _length_of_two_rows(source: Any) -> int:
    """0 unless it is two equally long lists of whole numbers."""
    is_two_rows = (
        isinstance(source, list | tuple)
        and len(source) == 2
        and all(isinstance(row, list | tuple | np.ndarray) for row in source)
        and len(source[0]) == len(source[1])
        and all(isinstance(end, Integral) for row in source for end in row)
    )
    return len(source[0]) if is_two_rows else 0


def _read_pairs(edges: Any, reading: Reading) -> Draft:
    """Pairs, each perhaps with a weight or a dict; or a mapping from a node to its neighbours."""
    records = Records(reading)
    if isinstance(edges, Mapping) and not isinstance(edges, Set):  # networkx's edges are both.
        if not all(_is_collection(row) for row in edges.values()):
            raise ReadError("A dict must give each node a collection of its neighbours.")
        for name in edges:
            records.add_node(name, {})
        edges = [
            (name, other, row[other]) if isinstance(row, Mapping) else (name, other)
            for name, row in edges.items()
            for other in row
        ]
    for edge in edges:
        cells = list(edge) if _is_collection(edge) else []
        if not 2 <= len(cells) <= 3 or not all(isinstance(end, Hashable) for end in cells[:2]):
            raise ReadError(f"Each edge must be a pair of nodes, and {edge!r:.60} is not.")
        extra = cells[2] if cells[2:] else {}
        facts = extra if isinstance(extra, Mapping) else {"weight": extra}
        records.add_edge(cells[0], cells[1], facts)
    return records.as_objects()


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
