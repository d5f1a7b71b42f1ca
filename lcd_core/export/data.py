"""A result as data: its members as CSV, all of it as JSON, its subgraph as GraphML or GEXF."""

from __future__ import annotations

import json
from collections.abc import Sequence

import numpy as np

from lcd_core.answer import NO_NODES, RESULT_FORMAT_VERSION, Answer
from lcd_core.arrays import Nodes
from lcd_core.export.cells import csv_bytes
from lcd_core.export.columns import Columns, attribute_columns, edge_columns, identity_columns
from lcd_core.export.subgraph import Subgraph
from lcd_core.stages import Scores


def to_json(result: Answer) -> bytes:
    return json.dumps(result.to_dict(), indent=2).encode() + b"\n"


def to_csv(result: Answer) -> bytes:
    """A row for each member of each community, with the scores of the finished picture."""
    graph, nodes = result.graph, np.concatenate([NO_NODES, *result.members])
    sizes = np.array(list(map(len, result.members)), dtype=np.int64)
    columns = [
        ("community", np.arange(1, len(sizes) + 1).repeat(sizes).tolist()),
        ("node", list(map(str, graph.nodes.take(nodes)))),
        *identity_columns(graph, nodes).items(),
        ("is_query", np.isin(nodes, result.query_nodes).tolist()),
    ]
    for mark in result.stages[-1].marks:
        if isinstance(mark, Scores):
            scores = dict(zip(mark.nodes.tolist(), mark.values.tolist(), strict=True))
            columns.append((mark.label, list(map(scores.get, nodes.tolist()))))
    columns += [*attribute_columns(graph, nodes).items(), *edge_columns(graph, nodes).items()]
    header, values = zip(*columns, strict=True)
    return csv_bytes(header, zip(*values, strict=True))


def to_graphml(result: Answer) -> bytes:
    return _subgraph(result).to_graphml()


def to_gexf(result: Answer) -> bytes:
    return _subgraph(result).to_gexf()


def membership_columns(nodes: Nodes, communities: Sequence[Nodes]) -> Columns:
    """The numbers of each node's communities in one column, and then a column for each."""
    inside = [np.isin(nodes, members).tolist() for members in communities]
    return {
        "communities": [
            " ".join(str(number) for number, flags in enumerate(inside, start=1) if flags[at])
            for at in range(len(nodes))
        ],
        **{f"community_{number}": flags for number, flags in enumerate(inside, start=1)},
    }


def _subgraph(result: Answer) -> Subgraph:
    """The query and the members, with the edges among them."""
    nodes = np.unique(np.concatenate([result.query_nodes, *result.members]))
    memberships = {
        "is_query": np.isin(nodes, result.query_nodes).tolist(),
        **membership_columns(nodes, result.members),
    }
    facts = {
        "name": f"{result.method} on {result.graph.title}",
        "method": result.method,
        "options": json.dumps(result.options),
        **{key: json.dumps(value) for key, value in result.adjustments().items()},
        "format_version": RESULT_FORMAT_VERSION,
    }
    return Subgraph(result.graph, nodes, memberships, facts)
