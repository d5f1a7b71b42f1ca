"""A generated graph as the two text files that benchmark programs exchange."""

from typing import BinaryIO

import numpy as np

from lcd_core.graph import Graph

_NODES_AT_ONCE = 100_000


def write_edges(graph: Graph, file: BinaryIO) -> None:
    """Each edge once, as two numbers counted from 1, and its weight if it has one."""
    import pyarrow as pa
    from pyarrow import csv

    options = csv.WriteOptions(include_header=False, delimiter=" ")
    for start in range(0, graph.n_nodes, _NODES_AT_ONCE):
        rows = graph.indptr[start : start + _NODES_AT_ONCE + 1]
        sources = np.repeat(np.arange(start, start + len(rows) - 1), np.diff(rows))
        targets = graph.indices[rows[0] : rows[-1]]
        once = sources < targets
        columns = {"u": sources[once] + 1, "v": targets[once] + 1}
        if graph.weights is not None:
            columns["weight"] = graph.weights[rows[0] : rows[-1]][once]
        csv.write_csv(pa.table(columns), file, options)


def write_communities(graph: Graph, file: BinaryIO) -> None:
    """Each known community on a line."""
    for members in graph.true_sets:
        file.write(f"{' '.join(graph.nodes.take(members))}\n".encode())
