"""What a reader gathers, and how it becomes a `Graph` with a note on each change."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from lcd_core.arrays import Floats, Nodes
from lcd_core.errors import OptionError
from lcd_core.graph import Graph
from lcd_core.graph.build import Adjacency, link
from lcd_core.graph.names import IntegerNames, Name, Names, TextNames
from lcd_core.graph.weights import edge_values
from lcd_core.io import arrow
from lcd_core.io.drafts.numbering import Piece, compact, number_names, number_objects, spelled
from lcd_core.io.reading import Reading, counted
from lcd_core.io.tables.values import MOST_ATTRIBUTES, as_attribute

_LABEL_TITLES = ["label", "name", "shared name", "shared_name", "display name", "title"]


@dataclass
class Draft:
    """Edges and declared nodes by name, in pieces as they were read.

    With `objects`, the pieces hold positions in that list and the names are the objects.
    """

    sources: list[Piece] = field(default_factory=list)
    targets: list[Piece] = field(default_factory=list)
    weights: list[Floats | None] = field(default_factory=list)
    declared: list[Piece] = field(default_factory=list)
    described: list[Mapping[str, pa.Array]] = field(default_factory=list)
    """For each piece of `declared`, its columns of text."""
    objects: Sequence[Name] | None = None
    is_directed: bool = False

    def add_edges(self, sources: Piece, targets: Piece, weights: Floats | None = None) -> None:
        self.sources.append(compact(sources))
        self.targets.append(compact(targets))
        self.weights.append(weights)

    def add_nodes(self, names: Piece, columns: Mapping[str, pa.Array] | None = None) -> None:
        self.declared.append(compact(names))
        self.described.append(columns or {})

    def add_spelled_nodes(self, names: pa.Array, columns: Mapping[str, pa.Array]) -> None:
        """Declare nodes by their text, also where the names are the caller's objects."""
        if self.objects is None:
            return self.add_nodes(names, columns)
        places = {str(name): place for place, name in enumerate(self.objects)}
        known = len(self.objects)
        new = [text for text in dict.fromkeys(names.to_pylist()) if text not in places]
        places.update({text: place for place, text in enumerate(new, known)})
        if known and isinstance(self.objects[0], int):
            new = [int(text) if re.fullmatch("0|[1-9][0-9]{0,17}", text) else text for text in new]
        self.objects = [*self.objects, *new]
        return self.add_nodes(np.array([places[text] for text in names.to_pylist()], int), columns)

    def some_names(self, most: int) -> set[str]:
        if self.objects is not None:
            return set(map(str, self.objects[:most]))
        pieces = (*self.sources[:2], *self.targets[:2])
        return {name for piece in pieces for name in spelled(piece[:most]).to_pylist()}

    def finish(self, reading: Reading, title: str) -> Graph:
        """Build the graph. The pieces are let go on the way, to leave room for it."""
        reading.progress("Numbering nodes", 0)
        count = len(self.sources)
        weights = self._all_weights()
        passes = _passing_edges(weights, reading)
        pieces = [*self.sources, *self.targets, *self.declared]
        self.sources, self.targets, self.weights = [], [], []
        names: Names
        if self.objects is None:
            names, places = number_names(pieces)
        else:
            names, places = number_objects(self.objects, pieces)
        sources, targets = _joined(places[:count]), _joined(places[count : 2 * count])
        del pieces, places[: 2 * count]
        if passes is not None:
            sources, targets = sources[passes], targets[passes]
            weights = None if weights is None else weights[passes]

        reading.progress("Sorting edges", 0)
        adjacency = link(len(names), sources, targets)
        reading.notes += _changes(adjacency, self.is_directed)
        values = edge_values(
            adjacency.indptr, adjacency.indices, sources, targets, weights, self.is_directed
        )
        reading.notes += values.notes
        columns = self._node_columns(len(names), places, reading)
        labels = _pop_labels(columns, names)
        attributes = {title: as_attribute(column) for title, column in columns.items()}
        notes = list(reading.notes)
        return Graph(
            adjacency.indptr,
            adjacency.indices,
            names,
            labels,
            attributes,
            notes=notes,
            title=title,
            weights=values.weights,
            arcs=values.arcs,
        )

    def _all_weights(self) -> Floats | None:
        if all(part is None or np.isnan(part).all() for part in self.weights):
            return None
        pieces = zip(self.sources, self.weights, strict=True)
        return np.concatenate(
            [np.ones(len(ends)) if part is None else part for ends, part in pieces]
        )

    def _node_columns(
        self, n_nodes: int, places: list[Nodes], reading: Reading
    ) -> dict[str, pa.Array]:
        columns = {}
        for nodes, described in zip(places, self.described, strict=True):
            if described:
                row = np.full(n_nodes, -1)
                row[nodes[::-1]] = np.arange(len(nodes))[::-1]
            for title, column in described.items():
                filled = np.append(arrow.lengths(column) > 0, False)[row]
                if filled.any():
                    columns[title] = arrow.take(column, row, filled)
            if len(described) >= MOST_ATTRIBUTES:
                reading.notes.append(f"Kept only the first {MOST_ATTRIBUTES} node attributes.")
        return columns


def _passing_edges(weights: Floats | None, reading: Reading) -> arrow.Mask | None:
    least = reading.asked.min_weight
    if weights is None:
        if least is not None:
            raise OptionError(
                "The edges have no weights to compare with the least weight. "
                "Choose the weight column, or set no least weight."
            )
        return None
    reading.weight_range = float(np.nanmin(weights)), float(np.nanmax(weights))
    if least is None:
        return None
    light, blank = np.count_nonzero(weights < least), np.count_nonzero(np.isnan(weights))
    reading.notes.append(
        f"Dropped {counted(int(light), 'edge')} with a weight under {least:g}"
        + (f", and {blank:,} with no weight." if blank else ".")
    )
    return weights >= least


def _joined(parts: list[Nodes]) -> Nodes:
    return np.concatenate([np.zeros(0, np.int32), *parts])


def _changes(adjacency: Adjacency, is_directed: bool) -> list[str]:
    notes = []
    if adjacency.folded:
        notes.append(f"Folded directions: {counted(adjacency.folded, 'edge')} went both ways.")
    elif is_directed:
        notes.append("Folded directions: each directed edge became an undirected one.")
    if adjacency.repeats:
        notes.append(f"Merged {counted(adjacency.repeats, 'repeated edge')}.")
    if adjacency.loops:
        notes.append(f"Dropped {counted(adjacency.loops, 'self loop')}.")
    return notes


def _pop_labels(columns: dict[str, pa.Array], names: Names) -> pa.Array | None:
    """The first column with a label's title that says more than the names do."""
    by_folded = {title.casefold(): title for title in reversed(columns)}
    for title in _LABEL_TITLES:
        if title in by_folded:
            labels = columns.pop(by_folded[title])
            filled = arrow.lengths(labels) > 0
            if not arrow.keep(labels, filled).equals(arrow.keep(_spelled(names), filled)):
                return labels
    return None


def _spelled(names: Names) -> pa.Array:
    if isinstance(names, IntegerNames):
        return spelled(names.values)
    return names.values if isinstance(names, TextNames) else arrow.from_texts(map(str, names))
