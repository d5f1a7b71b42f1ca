"""A graph as the objects of pandas, networkx and SciPy, each imported when asked for."""

from __future__ import annotations

from collections.abc import Container
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.errors import OptionError

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from scipy.sparse import csr_array

    from lcd_core.graph.graph import Graph


def to_frame(graph: Graph, what: str) -> pd.DataFrame:
    import pandas as pd

    nodes = np.arange(graph.n_nodes, dtype=np.int32)
    if what == "nodes":
        return node_frame(graph, nodes)
    if what != "edges":
        raise OptionError(f'to_frame gives the "edges" or the "nodes", not {what!r}.')
    names, edges = pd.Series(graph.nodes.take(nodes)).array, graph.at.edges()
    frame = pd.DataFrame({"source": names[edges.sources], "target": names[edges.targets]})
    return frame if edges.weights is None else frame.assign(weight=edges.weights)


def node_frame(graph: Graph, nodes: Nodes, taken: Container[str] = ()) -> pd.DataFrame:
    """A row for each of `nodes`. No attribute gets one of the titles that are `taken`."""
    import pandas as pd

    columns: dict[str, Any] = {
        "node": graph.nodes.take(nodes),
        "label": labels_of(graph, nodes),
        "degree": graph.at.degrees(nodes),
    }
    for title, column in graph.attributes.items():
        while title in columns or title in taken:
            title = f"node_{title}"
        values = column.take(nodes)
        has_gaps = values.null_count and values.type == "int64"  # Else pandas makes them floats.
        columns[title] = pd.array(values.to_pylist(), "Int64") if has_gaps else values.to_pandas()
    return pd.DataFrame(columns)


def labels_of(graph: Graph, nodes: Nodes) -> list[str]:
    names = graph.nodes.take(nodes)
    labels = names if graph.labels is None else graph.labels.take(nodes).to_pylist()
    return [str(label or name) for label, name in zip(labels, names, strict=True)]


def to_networkx(graph: Graph, nodes: Nodes | None = None) -> nx.Graph:
    """The whole graph, or the subgraph on sorted `nodes`."""
    import networkx as nx

    edges = graph.at.edges(nodes)
    nodes = np.arange(graph.n_nodes, dtype=np.int32) if nodes is None else nodes
    names = graph.nodes.take(nodes)
    network = (nx.DiGraph if graph.directed else nx.Graph)(name=graph.title)
    network.add_nodes_from((name, {}) for name in names)
    labels = {} if graph.labels is None else {"label": graph.labels}
    for title, column in {**graph.attributes, **labels}.items():
        for name, value in zip(names, column.take(nodes).to_pylist(), strict=True):
            if value is not None:
                network.nodes[name][title] = value
    ends = [[names[at] for at in side.tolist()] for side in (edges.sources, edges.targets)]
    if edges.weights is None:
        network.add_edges_from(zip(*ends, strict=True))
    else:
        network.add_weighted_edges_from(zip(*ends, edges.weights.tolist(), strict=True))
    return network


def to_scipy(graph: Graph) -> csr_array:
    from scipy.sparse import csr_array

    values = graph.weights if graph.arcs is None else graph.arcs
    data = np.ones(len(graph.indices)) if values is None else values.astype(np.float64)
    shape = (graph.n_nodes, graph.n_nodes)
    matrix = csr_array((data, graph.indices.copy(), graph.indptr.copy()), shape=shape)
    matrix.eliminate_zeros()
    return matrix
