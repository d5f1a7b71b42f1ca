"""Graphs that are already in Python. Their nodes stay the caller's own objects."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts import sides
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import Records
from lcd_core.io.formats.edge_columns import choose_columns
from lcd_core.io.reading import Reading
from lcd_core.io.tables import headers
from lcd_core.io.tables.values import as_text
from lcd_core.stages import counted

_HEAD_ROWS = 1_000
_BYTES_AN_ENTRY = 100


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
        return _read_frame(source, reading), "graph"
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
    if _is_two_rows(source):
        return _read_edge_index(np.array(source), None, reading), "graph"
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


def _is_two_rows(source: Any) -> bool:
    """Two lists of over three whole numbers. Two lists of three are two edges with weights."""
    return (
        isinstance(source, list | tuple)
        and len(source) == 2
        and all(isinstance(row, list | tuple | np.ndarray) for row in source)
        and len(source[0]) == len(source[1]) > 3
        and all(isinstance(end, Integral) for row in source for end in row)
    )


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


def matrix_draft(matrix: Any, names: list[Any] | None, reading: Reading) -> Draft:
    """A dense or sparse matrix. One that is not symmetric is directed."""
    is_two_mode = bool(reading.asked.two_mode)
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not is_two_mode):
        shape = " by ".join(map(str, matrix.shape))
        raise ReadError(
            f"An adjacency matrix must be square, and this one is {shape}. "
            "If its rows and columns are two kinds of node, set two_mode."
        )
    if matrix.dtype.kind not in "biuf":
        raise ReadError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    n_rows, n_columns = matrix.shape
    reading.declare_nodes(n_rows)
    if isinstance(matrix, np.ndarray):
        reading.afford(_BYTES_AN_ENTRY * int(np.count_nonzero(matrix)))
        rows, columns = np.nonzero(matrix)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()  # Repeated entries are parts of one, as SciPy has it.
        rows, columns = np.repeat(np.arange(n_rows), np.diff(entries.indptr)), entries.indices
        values = entries.data
    is_edge = (values != 0) & (values == values)
    draft = Draft(objects=range(n_rows) if names is None else names, is_matrix=True)
    draft.is_directed = not is_two_mode
    if is_two_mode:
        reading.declare_nodes(n_rows + n_columns, sides.BYTES_A_NAME * 3)
        reading.notes.append(sides.TWO_MODE_NOTE)
        reading.is_two_mode = True
        left, right = (range(size) if names is None else names for size in matrix.shape)
        draft.objects = [*(f"L{name}" for name in left), *(f"R{name}" for name in right)]
        draft.add_nodes(np.arange(n_rows), sides.one_side("rows", n_rows))
        draft.add_nodes(np.arange(n_columns) + n_rows, sides.one_side("columns", n_columns))
        columns = columns + n_rows
    draft.add_edges(rows[is_edge], columns[is_edge], values[is_edge].astype(float))
    return draft


def _read_frame(frame: Any, reading: Reading) -> Draft:
    import pandas as pd

    asked = reading.asked
    if asked.columns is None and _is_adjacency_frame(frame):
        matrix = frame[frame.index].to_numpy(dtype=float, na_value=0)
        return matrix_draft(matrix, frame.index.tolist(), reading)

    def as_title(wanted: Any) -> Any:
        """A column that is called 0 goes before the column at that number."""
        is_title = wanted is not False and isinstance(wanted, Hashable) and wanted in frame.columns
        return str(wanted) if is_title else wanted

    columns = asked.columns and [as_title(wanted) for wanted in asked.columns]
    reading.asked = replace(asked, columns=columns, weight=as_title(asked.weight))
    reading.header = any(isinstance(title, str) for title in frame.columns)
    head = frame.head(_HEAD_ROWS).astype(object)
    body = [list(map(as_text, row)) for row in head.where(head.notna(), None).to_numpy().tolist()]
    source, target, weight = choose_columns(list(map(str, frame.columns)), body, reading)
    try:
        ends = [_whole_numbers(frame.iloc[:, at]) for at in (source, target)]
        if ends[0].dtype != ends[1].dtype:  # Else int64 beside uint64 would become float64.
            ends = [_as_objects(end) for end in ends]
        codes, names = pd.factorize(pd.concat(ends, ignore_index=True))
    except TypeError:
        raise ReadError("The two columns of an edge hold lists or dicts, not names.") from None
    sources, targets = codes.reshape(2, -1)
    is_edge = (sources >= 0) & (targets >= 0)
    if n_short := int(np.count_nonzero(~is_edge)):
        reading.notes.append(f"Made no edge of {counted(n_short, 'row')} with a missing name.")
    weights = None
    if weight is not None:
        numbers = pd.to_numeric(frame.iloc[:, weight], errors="coerce")
        weights = numbers.to_numpy(dtype=float, na_value=np.nan)[is_edge]
    draft = Draft(objects=names.tolist())
    if reading.header and not headers.named_ends(reading.titles):
        draft.side_titles = reading.titles[source], reading.titles[target]
    draft.add_edges(sources[is_edge], targets[is_edge], weights)
    return draft


def _is_adjacency_frame(frame: Any) -> bool:
    is_square = len(frame) == len(frame.columns) == len(set(frame.index))
    if not is_square or set(frame.index) != set(frame.columns):
        return False
    if not all(kind.kind in "biuf" for kind in frame.dtypes):
        return False
    # With no names on either side, two or three rows could as well be edges.
    values = frame.to_numpy(dtype=float, na_value=0)
    is_unnamed = list(frame.columns) == list(range(len(frame)))
    return not is_unnamed or len(frame) > 3 or not values.diagonal().any()


def _whole_numbers(column: Any) -> Any:
    """pandas turns integers into floats where one is missing. This turns them back."""
    if column.dtype.kind == "f" and column.hasnans and (column.dropna() % 1 == 0).all():
        return column.astype("Int64")
    return column


def _as_objects(column: Any) -> Any:
    """Python's own values. Whole floats become integers, as those in the other column are."""
    is_whole = column.dtype.kind == "f" and (column.dropna() % 1 == 0).all()
    return (column.astype("Int64") if is_whole else column).astype(object)
