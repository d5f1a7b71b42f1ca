"""Pajek networks (.net) and projects (.paj), whose partitions become node attributes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Counts, Floats
from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts import sides
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.records import are_names
from lcd_core.io.formats.matrix_market import indices
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables.rows import Dialect, Rows, split
from lcd_core.io.tables.values import as_floats, attribute_columns, is_number

_HEADING = re.compile(rb"^[ \t]*\*([A-Za-z]+)([^\n]*)\n", re.MULTILINE)
_DIALECT = Dialect(comment=r"^\s*(%|#)")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_DRAWING = {"ic", "bc", "bw", "lc", "la", "lr", "lphi", "fos", "font", "phi", "r", "q", "size"}
_DRAWING |= {"s_size", "x_fact", "y_fact", "shape"}
_END_COLUMNS = dict.fromkeys(("edges", "arcs", "links", "bipartite"), (0, 1))
_END_COLUMNS |= {"multilayer": (1, 3), "multiplex": (1, 3), "intra": (1, 2)}
"""Where a section has an edge's ends, with its weight next. Infomap adds those with layers."""


class Links(NamedTuple):
    sources: Counts
    targets: Counts
    weights: Floats | None = None
    are_arcs: bool = False


def read_pajek(text: Text) -> Draft:
    network = _Network(text.reading)
    for kind, rest, rows in _sections(text):
        if rows is None:
            network.begin(kind, rest)
        elif len(rows):
            network.add(rows)
    return network.draft()


def _sections(text: Text) -> Iterator[tuple[str, str, Rows | None]]:
    """Each heading, with no rows, and then its rows a block at a time."""
    for block in text.blocks():
        first, *pieces = _HEADING.split(block) if b"*" in block else [block]
        yield "", "", split(first, _DIALECT) if first else Rows.of([])
        for kind, rest, lines in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            yield kind.decode().lower(), rest.decode().strip(), None
            if lines:
                yield "", "", split(lines, _DIALECT)


class _Network:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.sizes: list[int] = []
        self.vertices: dict[int, dict[str, Any]] = {}
        self.links: list[Links] = []
        self.cells: list[Floats] = []
        self.partitions: dict[str, list[str]] = {}
        self.section = self.partition = ""
        self.is_past = self.has_matrix = False

    def begin(self, kind: str, rest: str) -> None:
        self._end_matrix()
        if kind == "vertices" and self.section in ("partition", "vector", "skipped"):
            return  # These count their values with a heading of the same name.
        self.section = kind
        if kind in ("network", "vertices") and self.sizes and not self.is_past:
            self.reading.notes.append("Read only the first network of the Pajek project.")
            self.is_past = True
        if self.is_past or kind in ("permutation", "cluster", "hierarchy", "inter"):
            self.section = "skipped"
        elif kind == "vertices":
            self.sizes = [int(size) for size in re.findall(r"\b[0-9]{1,100}\b", rest)[:2]] or [0]
            self.reading.declare_nodes(self.sizes[0])
        elif kind in ("partition", "vector"):
            self.partition = re.sub(r"\.(clu|vec)$", "", rest.strip('"')) or kind
            self.partitions[self.partition] = []
        elif kind in ("multilayer", "multiplex", "intra"):
            self.reading.notes.append("Joined the layers into one.")

    def add(self, rows: Rows) -> None:
        are_arcs = self.section.startswith("arcs")
        if self.section == "vertices":
            for number, row in zip(indices(rows, 0).tolist(), rows.as_lists(), strict=True):
                self.vertices[number] = _vertex_facts(row[1:])
        elif self.section in _END_COLUMNS:
            source, target = _END_COLUMNS[self.section]
            given = as_floats(rows.column(target + 1))
            weights = None if np.isnan(given).all() else np.nan_to_num(given, nan=1.0)
            self.links.append(
                Links(indices(rows, source), indices(rows, target), weights, are_arcs)
            )
        elif self.section in ("edgeslist", "arcslist"):
            owners, _, cells = rows.after(1).flattened()
            places = np.arange(len(cells) + 1)
            targets = indices(Rows(cells, places[:-1], places[1:]), 0)
            self.links.append(Links(indices(rows, 0)[owners], targets, None, are_arcs))
        elif self.section == "matrix":
            self.cells.append(as_floats(rows.flattened()[2]))
        elif self.section in ("partition", "vector"):
            self.partitions[self.partition] += rows.flattened()[2].to_pylist()
        elif self.section not in ("", "skipped", "network", "description"):
            raise ReadError(f"Pajek has no section {quoted(['*' + self.section])}. Correct it.")

    def draft(self) -> Draft:
        self._end_matrix()
        if not self.links and self.section in ("vertices", "network"):
            raise ReadError(
                "It lists Pajek vertices but has no *Edges or *Arcs, so it may be cut short. "
                "If it is a partition, give it as the ground truth."
            )
        size = (self.sizes[0] or len(self.vertices)) if self.sizes else 0
        used = [np.fromiter(self.vertices, np.int64), *(e for link in self.links for e in link[:2])]
        first = min(int(numbers.min(initial=1)) for numbers in used)
        is_within = all(numbers.max(initial=0) < first + size for numbers in used)
        if self.sizes and not is_within:
            self.reading.notes.append(f"Some vertices lie beyond the {size:,} that are declared.")
        for title, values in self.partitions.items():
            for number, value in enumerate(values if len(values) == size else [], first):
                self.vertices.setdefault(number, {})[title] = value

        n_first = (*self.sizes, 0, 0)[1]
        if 0 < n_first < size:
            self.reading.is_two_mode = True
            self.reading.declare_nodes(size, sides.BYTES_A_NAME * 3)
            for number in range(first, first + size):
                side = "left" if number < first + n_first else "right"
                self.vertices.setdefault(number, {})[sides.SIDE] = side

        is_directed = any(links.are_arcs for links in self.links)
        draft = Draft(is_directed=is_directed, is_matrix=self.has_matrix)
        listed = sorted(self.vertices)
        facts = [self.vertices[number] for number in listed]
        labels = [known.get("label", "") for known in facts]
        is_whole = is_within and len(listed) == size
        if are_names(labels if is_whole else [*labels, ""], self.reading):
            names = arrow.from_texts(labels)
            numbered = [{**known, "id": at} for known, at in zip(facts, listed, strict=True)]
            draft.add_nodes(names, attribute_columns(numbered, self.reading))
        else:
            names = None
            draft.add_nodes(np.arange(first, first + size))
            draft.add_nodes(np.array(listed, np.int64), attribute_columns(facts, self.reading))
        for *ends, weights, are_arcs in self.links:
            sources, targets = (e if names is None else arrow.take(names, e - first) for e in ends)
            draft.add_edges(sources, targets, weights, two_way=is_directed and not are_arcs)
        return draft

    def _end_matrix(self) -> None:
        """Rows may wrap. With two kinds of vertex, the first are rows and the second columns."""
        if not self.cells:
            return
        values, self.cells = np.concatenate(self.cells), []
        size, n_first = (*self.sizes, 0, 0)[:2]
        n_rows, n_columns = (n_first, size - n_first) if n_first else (size, size)
        if len(values) != n_rows * n_columns or np.isnan(values).any():
            raise ReadError(
                f"Its *Matrix should hold {n_rows:,} by {n_columns:,} numbers and does not. "
                "Check that the file is whole."
            )
        places = np.flatnonzero(values)
        rows, columns = np.divmod(places, n_columns)
        self.links.append(Links(rows + 1, columns + 1 + n_first, values[places], not n_first))
        self.has_matrix = True


def _vertex_facts(cells: list[str]) -> dict[str, Any]:
    """After the label come coordinates, a shape, and then pairs of a key and a value."""
    rest = cells[1:]
    while rest and (is_number(rest[0]) or rest[0] in _SHAPES) and len(cells) - len(rest) < 5:
        rest = rest[1:]
    pairs = zip(rest[::2], rest[1::2], strict=False)
    facts = {key: value for key, value in pairs if key not in _DRAWING}
    return {**facts, "label": cells[0]} if cells else facts
