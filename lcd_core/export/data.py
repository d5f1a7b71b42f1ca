"""A result as data: its members as CSV, all of it as JSON, its subgraph as GraphML or GEXF."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.answer import RESULT_FORMAT_VERSION, Answer
from lcd_core.arrays import Nodes
from lcd_core.export.cells import csv_bytes
from lcd_core.stages import Scores

if TYPE_CHECKING:
    import networkx as nx

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# GEXF writers and readers give these names a meaning of their own.
_RESERVED = {"id", "pid", "start", "end", "viz", "spells", "slices", "parents"}


def to_json(result: Answer) -> bytes:
    return json.dumps(result.to_dict(), indent=2).encode() + b"\n"


def to_csv(result: Answer) -> bytes:
    """A row for each member of each community, with the scores of the finished picture."""
    scores = [mark for mark in result.stages[-1].marks if isinstance(mark, Scores)]
    header = ["community", "node", "label", "degree", "is_query"]
    header += [mark.label for mark in scores] + list(result.graph.attributes)
    return csv_bytes(header, _member_rows(result, scores))


def _member_rows(result: Answer, scores: list[Scores]) -> Iterator[tuple[Any, ...]]:
    graph = result.graph
    by_node = [dict(zip(s.nodes.tolist(), s.values.tolist(), strict=True)) for s in scores]
    for number, members in enumerate(result.members, start=1):
        nodes = members.tolist()
        yield from zip(
            [number] * len(nodes),
            map(str, graph.nodes.take(members)),
            map(graph.at.label, nodes),
            graph.at.degrees(members).tolist(),
            np.isin(members, result.query_nodes).tolist(),
            *(map(values.get, nodes) for values in by_node),
            *(column.take(members).to_pylist() for column in graph.attributes.values()),
            strict=True,
        )


def to_graphml(result: Answer) -> bytes:
    import networkx as nx

    buffer = io.BytesIO()
    nx.write_graphml_xml(_subgraph(result), buffer)
    return buffer.getvalue()


def to_gexf(result: Answer) -> bytes:
    import networkx as nx

    buffer = io.BytesIO()
    nx.write_gexf(_subgraph(result), buffer)
    return buffer.getvalue()


def _subgraph(result: Answer) -> nx.Graph:
    """The query and the members, with the edges among them."""
    import networkx as nx

    graph = result.graph
    nodes = np.unique(np.concatenate([result.query_nodes, *result.members]))
    network = nx.Graph(
        name=_for_xml(f"{result.method} on {graph.title}"),
        method=result.method,
        options=json.dumps(result.options),
        format_version=RESULT_FORMAT_VERSION,
    )
    ids, columns = _distinct_ids(graph.nodes.take(nodes)), _node_columns(result, nodes)
    for at, node_id in enumerate(ids):
        known = {name: values[at] for name, values in columns.items() if values[at] is not None}
        network.add_nodes_from([(node_id, known)])
    indptr, ends = graph.at.induced(nodes)
    starts = np.arange(len(nodes)).repeat(np.diff(indptr))
    pairs = zip(starts.tolist(), ends.tolist(), strict=True)
    network.add_edges_from((ids[start], ids[end]) for start, end in pairs if start < end)
    return network


def _node_columns(result: Answer, nodes: Nodes) -> dict[str, list[Any]]:
    graph = result.graph
    inside = [np.isin(nodes, members).tolist() for members in result.members]
    columns: dict[str, list[Any]] = {
        "label": [_for_xml(graph.at.label(node)) for node in nodes.tolist()],
        "degree": graph.at.degrees(nodes).tolist(),
        "is_query": np.isin(nodes, result.query_nodes).tolist(),
        "communities": [
            " ".join(str(number) for number, flags in enumerate(inside, start=1) if flags[at])
            for at in range(len(nodes))
        ],
        **{f"community_{number}": flags for number, flags in enumerate(inside, start=1)},
    }
    for title, column in graph.attributes.items():
        name = _for_xml(title)
        while name in columns or name in _RESERVED:
            name = f"node_{name}"
        columns[name] = [
            value if value is None or isinstance(value, int | float) else _for_xml(str(value))
            for value in column.take(nodes).to_pylist()
        ]
    return columns


def _distinct_ids(names: list[Any]) -> list[str]:
    """The names as text. A caller's own objects, such as 1 and "1", can be spelled alike."""
    ids: dict[str, None] = {}
    for name in names:
        text = _for_xml(str(name))
        while text in ids:
            text += "'"
        ids[text] = None
    return list(ids)


def _for_xml(text: str) -> str:
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
