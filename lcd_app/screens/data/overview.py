"""A graph in numbers and in short tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.drawing.captions import distinct_titles
from lcd_core.graph import Graph
from lcd_core.io.reading import Reading

if TYPE_CHECKING:
    import pandas as pd

MOST_ROWS = 200
_MEMBERS_SHOWN = 4


class Tally(NamedTuple):
    """Distinct values in rising order, and how often each comes."""

    values: Counts
    counts: Counts


def degree_tally(graph: Graph) -> Tally:
    return Tally(*np.unique(np.diff(graph.indptr), return_counts=True))


def weight_range(graph: Graph) -> tuple[float, float]:
    weights = np.ones(1) if graph.weights is None or graph.n_edges == 0 else graph.weights
    return float(weights.min()), float(weights.max())


def two_way_share(graph: Graph) -> float:
    """The share of edges that have an arc each way."""
    if graph.arcs is None or graph.n_edges == 0:
        return 1.0
    return int(np.count_nonzero(graph.arcs)) / graph.n_edges - 1


def component_tally(graph: Graph) -> Tally:
    return Tally(*np.unique(component_sizes(graph), return_counts=True))


def component_sizes(graph: Graph) -> Counts:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    # With these types SciPy copies nothing of the edges' size.
    ones = np.broadcast_to(1.0, len(graph.indices))
    indptr = graph.indptr.astype(np.int32) if len(graph.indices) < 2**31 else graph.indptr
    matrix = csr_array((ones, graph.indices, indptr), shape=(graph.n_nodes, graph.n_nodes))
    # The matrix is symmetric, so its strong components are the answer, and need no transpose.
    return np.bincount(connected_components(matrix, connection="strong")[1])


def node_table(graph: Graph, wanted: str) -> pd.DataFrame:
    """The first nodes, or the best matches of a search."""
    import pandas as pd

    found = graph.search(wanted, MOST_ROWS) if wanted.strip() else range(graph.n_nodes)[:MOST_ROWS]
    nodes: Nodes = np.array(found, dtype=np.int32)
    columns: list[tuple[str, object]] = [("Node", list(map(str, graph.nodes.take(nodes))))]
    if graph.labels is not None:
        columns.append(("Label", graph.labels.take(nodes).to_pylist()))
    columns.append(("Degree", graph.at.degrees(nodes)))
    for title, values in graph.attributes.items():
        columns.append((title, pd.arrays.ArrowExtensionArray(values.take(nodes))))
    titles = distinct_titles([title for title, _ in columns])
    return pd.DataFrame({title: cells for title, (_, cells) in zip(titles, columns, strict=True)})


def edge_table(graph: Graph) -> pd.DataFrame:
    import pandas as pd

    places = np.arange(min(len(graph.indices), 2 * MOST_ROWS))
    sources, targets = graph.indptr.searchsorted(places, "right") - 1, graph.indices[places]
    if graph.arcs is None:
        rows, titles, weights = sources < targets, ("Node", "Neighbour"), graph.weights
    else:
        rows, titles = graph.arcs[places] > 0, ("From", "To")
        weights = graph.arcs if graph.weighted else None
    shown = np.flatnonzero(rows)[:MOST_ROWS]
    ends = (sources[shown].tolist(), targets[shown].tolist())
    table = pd.DataFrame({titles[at]: [*map(graph.at.label, ends[at])] for at in (0, 1)})
    return table if weights is None else table.assign(Weight=weights[shown])


def group_table(graph: Graph) -> pd.DataFrame:
    import pandas as pd

    groups = graph.true_sets
    largest = np.argsort(-groups.sizes, kind="stable")[:MOST_ROWS].tolist()
    some = (map(graph.at.label, groups[at][:_MEMBERS_SHOWN].tolist()) for at in largest)
    return pd.DataFrame(
        {
            "Group": [graph.truth_names[at] for at in largest],
            "Size": groups.sizes[largest],
            "First members": [", ".join(labels) for labels in some],
        }
    )


def file_table(reading: Reading) -> pd.DataFrame:
    """The file's first rows as they were cut, with the columns in use marked."""
    import pandas as pd

    width = max(map(len, reading.first_rows))
    titles = [
        *reading.titles[:width],
        *(f"column {at + 1}" for at in range(len(reading.titles), width)),
    ]
    roles = dict(zip(reading.columns or (), ("source", "target"), strict=False))
    roles |= {} if reading.weight is None else {reading.weight: "weight"}
    marked = [
        title if roles.get(at) in (None, title.lower()) else f"{title} → {roles[at]}"
        for at, title in enumerate(titles)
    ]
    rows = [[*row, *[""] * (width - len(row))] for row in reading.first_rows]
    return pd.DataFrame(rows, columns=distinct_titles(marked))
