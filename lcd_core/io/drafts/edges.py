"""From a file's rows, as pairs of positions, to a simple graph with weights and directions."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.errors import OptionError
from lcd_core.graph.build import Adjacency, link
from lcd_core.graph.weights import EdgeValues, edge_values
from lcd_core.io.arrow import Mask
from lcd_core.io.reading import Reading
from lcd_core.stages import counted


class EdgeRows(NamedTuple):
    """`two_way` marks the rows that have no direction, in a file where others have one."""

    sources: Nodes
    targets: Nodes
    weights: Floats | None = None
    two_way: Mask | None = None

    def keep(self, mask: Mask) -> EdgeRows:
        weights = None if self.weights is None else self.weights[mask]
        two_way = None if self.two_way is None else self.two_way[mask]
        return EdgeRows(self.sources[mask], self.targets[mask], weights, two_way)


def link_rows(
    n_nodes: int, rows: EdgeRows, reading: Reading, is_directed: bool, is_matrix: bool
) -> tuple[Adjacency, EdgeValues]:
    """`is_directed` is what the file says. A symmetric matrix has no directions all the same."""
    asked = reading.asked
    if asked.weight is False or asked.count_repeats:
        rows = rows._replace(weights=np.ones(len(rows.sources)) if asked.count_repeats else None)
    rows = _heavy_enough(rows, reading)
    adjacency = link(n_nodes, rows.sources, rows.targets)
    reading.n_repeats = adjacency.repeats + adjacency.folded
    is_mutual = 2 * adjacency.folded == len(adjacency.indices)
    add_opposites = bool(asked.count_repeats) and not is_mutual
    weights = rows.weights
    if weights is not None and not (adjacency.repeats or add_opposites) and (weights == 1).all():
        weights = None

    may_be_symmetric = asked.directed is None and is_matrix and is_mutual
    is_directed = is_directed if asked.directed is None else asked.directed
    values = edge_values(
        adjacency.indptr,
        adjacency.indices,
        rows.sources,
        rows.targets,
        weights,
        directed=is_directed and not (may_be_symmetric and weights is None),
        two_way=rows.two_way,
        add_opposites=add_opposites,
    )
    if may_be_symmetric and values.arcs is not None:
        totals = 1 if values.weights is None else values.weights
        if np.allclose(values.arcs, totals, rtol=1e-6, atol=0):
            values = values._replace(arcs=None)
    reading.notes += _changes(adjacency, values, reading, is_matrix)
    return adjacency, values


def _heavy_enough(rows: EdgeRows, reading: Reading) -> EdgeRows:
    least, weights = reading.asked.min_weight, rows.weights
    if reading.asked.count_repeats and len(rows.sources):
        weights = _repeats_of_each(rows)
    if weights is None:
        if least is not None:
            raise OptionError(
                "The edges have no weights to compare with the least weight. "
                "Choose the weight column, or set no least weight."
            )
        return rows
    if len(finite := weights[np.isfinite(weights)]):
        reading.weight_range = float(finite.min()), float(finite.max())
    if least is None:
        return rows
    light, blank = np.count_nonzero(weights < least), np.count_nonzero(np.isnan(weights))
    reading.notes.append(
        f"Dropped {counted(int(light), 'edge')} with a weight under {least:g}"
        + (f", and {blank:,} with no weight." if blank else ".")
    )
    return rows.keep(weights >= least)


def _repeats_of_each(rows: EdgeRows) -> Floats:
    """For each row, how many rows join the same two nodes."""
    pairs = np.minimum(rows.sources, rows.targets).astype(np.int64) << 31
    pairs |= np.maximum(rows.sources, rows.targets)
    _, kinds, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    return counts[kinds].astype(float)


def _changes(
    adjacency: Adjacency, values: EdgeValues, reading: Reading, is_matrix: bool
) -> list[str]:
    notes = []
    if values.arcs is not None:
        notes.append("Kept the directions for drawing and export. Methods ignore them.")
    if adjacency.folded and not is_matrix:
        notes.append(f"Folded directions: {counted(adjacency.folded, 'edge')} went both ways.")
    if adjacency.repeats:
        notes.append(f"Merged {counted(adjacency.repeats, 'repeated edge')}.")
    if adjacency.loops:
        notes.append(f"Dropped {counted(adjacency.loops, 'self loop')}.")
    if values.weights is not None and reading.asked.count_repeats:
        return [*notes, "An edge's weight is the number of rows that give it."]
    if values.weights is not None and adjacency.repeats:
        notes.append("Added up the weights of repeated edges.")
    return notes + values.notes
