"""What a reader gathers, and how it becomes a `Graph` with a note on each change."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lcd_core.arrays import Floats, Nodes
from lcd_core.errors import OptionError
from lcd_core.graph import Graph
from lcd_core.graph.names import Name, Names, TextNames
from lcd_core.io import arrow
from lcd_core.io.drafts import checks, sides, spellings
from lcd_core.io.drafts.edges import EdgeRows, link_rows
from lcd_core.io.drafts.node_columns import as_texts, joined_columns, pop_labels
from lcd_core.io.drafts.numbering import Piece, compact, number_names, number_objects, spelled
from lcd_core.io.reading import Reading, choice
from lcd_core.io.tables.values import as_attribute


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
    two_way: list[arrow.Mask | bool] = field(default_factory=list)
    """For each piece of edges, which of them have no direction though the graph is directed."""
    is_matrix: bool = False
    is_from_cells: bool = False
    """Whether the names come from a table's cells, which nothing declares to be nodes."""
    are_ends_guessed: bool = False
    side_titles: tuple[str, str] | None = None
    """What the sources and the targets are called, should they be two kinds of node."""

    def add_edges(
        self,
        sources: Piece,
        targets: Piece,
        weights: Floats | None = None,
        two_way: arrow.Mask | bool = False,
    ) -> None:
        self.sources.append(compact(sources))
        self.targets.append(compact(targets))
        self.weights.append(weights)
        self.two_way.append(two_way)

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

    def split_sides(self, reading: Reading, always: bool = False) -> None:
        """Make the sources one kind of node and the targets another, with a prefix if need be."""
        reading.is_two_mode = True
        if not self.sources:
            return
        if self.objects is not None:
            names = arrow.from_texts(map(str, self.objects))
            sources, targets = ([arrow.take(names, end) for end in ends] for ends in self._ends)
        else:
            sources, targets = ([spelled(end) for end in ends] for ends in self._ends)
        left, right = (pa.concat_arrays(ends).unique() for ends in (sources, targets))
        if always or arrow.to_numbers(pc.is_in(left, value_set=right)).any():
            if any(self.described):
                raise OptionError(
                    "It lists its nodes, and some are at both ends of edges, so two_mode can't "
                    "split them. Leave it out."
                )
            reading.notes.append(sides.TWO_MODE_NOTE)
            self.sources = [sides.prefixed(end, "L") for end in sources]
            self.targets = [sides.prefixed(end, "R") for end in targets]
            self.objects, self.declared, self.described = None, [], []

    def finish(self, reading: Reading, title: str) -> Graph:
        """Build the graph and check it. The pieces are let go on the way, to leave room for it."""
        reading.progress("Numbering nodes", 0)
        reading.limits.check_edges(sum(map(len, self.sources)))
        names, rows, places = self._numbered()
        if self.is_from_cells:
            names, rows, places = _with_plain_names(names, rows, places, reading)
            checks.check_names(names, reading)
        if self.are_ends_guessed:
            checks.check_shape(len(names), rows, reading)
        checks.check_zeros(rows, reading)
        columns = joined_columns(len(names), zip(places, self.described, strict=True), reading)
        if sides.SIDE not in columns and self._has_two_sides(len(names), rows, reading):
            titles = self.side_titles or ("left", "right")
            columns[sides.SIDE] = sides.side_column(len(names), rows, titles)

        reading.progress("Sorting edges", 0)
        adjacency, values = link_rows(len(names), rows, reading, self.is_directed, self.is_matrix)
        labels = pop_labels(columns, names, reading)
        return Graph(
            adjacency.indptr,
            adjacency.indices,
            names,
            labels,
            attributes={title: as_attribute(column) for title, column in columns.items()},
            notes=list(reading.notes),
            doubts=list(map(str, reading.doubts)),
            title=title,
            weights=values.weights,
            arcs=values.arcs,
        )

    @property
    def _ends(self) -> tuple[list[Piece], list[Piece]]:
        return self.sources, self.targets

    def _numbered(self) -> tuple[Names, EdgeRows, list[Nodes]]:
        """The names, and as positions among them the edges and each piece of declared nodes."""
        count, sizes = len(self.sources), list(map(len, self.sources))
        weights = two_way = None
        if not all(part is None or np.isnan(part).all() for part in self.weights):
            weights = _spread([1.0 if part is None else part for part in self.weights], sizes)
        if any(map(np.any, self.two_way)):
            two_way = _spread(self.two_way, sizes)
        pieces = [*self.sources, *self.targets, *self.declared]
        self.sources, self.targets, self.weights = [], [], []
        if self.objects is None:
            names, places = number_names(pieces)
        else:
            names, places = number_objects(self.objects, pieces)
        del pieces
        sources, targets = _joined(places[:count]), _joined(places[count : 2 * count])
        return names, EdgeRows(sources, targets, weights, two_way), places[2 * count :]

    def _has_two_sides(self, n_nodes: int, rows: EdgeRows, reading: Reading) -> bool:
        if reading.is_two_mode:
            return True
        is_open = reading.asked.two_mode is None and (self.side_titles or self.are_ends_guessed)
        if not is_open or len(rows.sources) < checks.ENOUGH_ROWS:
            return False
        if checks.is_star(rows) or not sides.are_apart(n_nodes, rows):
            return False
        reading.is_two_mode = True
        told = "The two columns share no name, so they were taken as two kinds of node."
        has_one_edge_each = len(np.unique(rows.sources)) == len(rows.sources)
        is_plain = reading.header and not has_one_edge_each and not reading.other_columns
        if is_plain or not self.are_ends_guessed or reading.doubts:
            reading.notes.append(told)
        else:
            others = checks.column_choices(reading)[1:]
            reading.doubt(told, choice("they are two kinds", two_mode=True), *others)
        return True


def _with_plain_names(
    names: Names, rows: EdgeRows, places: list[Nodes], reading: Reading
) -> tuple[Names, EdgeRows, list[Nodes]]:
    """Merge the spellings of one name, and take out placeholders with their edges."""
    if not isinstance(names, TextNames) and not reading.asked.missing:
        return names, rows, places
    texts = as_texts(names)
    is_kept = np.ones(len(texts), bool)
    is_kept[spellings.placeholders(texts, rows, reading)] = False
    kept = arrow.keep(texts, is_kept)
    plain = spellings.respelled(kept, reading)
    if plain is None and is_kept.all():
        return names, rows, places
    moved = np.full(len(texts), -1, np.int32)
    names, (moved[is_kept],) = number_names([compact(kept if plain is None else plain)])
    rows = rows._replace(sources=moved[rows.sources], targets=moved[rows.targets])
    rows = rows.keep((rows.sources >= 0) & (rows.targets >= 0))
    return names, rows, [moved[nodes] for nodes in places]


def _spread(parts: Sequence[Any], sizes: list[int]) -> NDArray[Any]:
    """The parts end to end. A single value stands for as many as its size."""
    return np.concatenate([np.broadcast_to(*pair) for pair in zip(parts, sizes, strict=True)])


def _joined(parts: list[Nodes]) -> Nodes:
    return np.concatenate([np.zeros(0, np.int32), *parts])
