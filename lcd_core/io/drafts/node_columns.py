"""What a file says about its nodes, as one column for each title. One of them is the label."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Nodes
from lcd_core.errors import OptionError
from lcd_core.graph.names import IntegerNames, Names, TextNames
from lcd_core.io import arrow
from lcd_core.io.drafts.numbering import spelled
from lcd_core.io.drafts.sides import SIDE
from lcd_core.io.reading import Reading
from lcd_core.io.tables import headers
from lcd_core.io.tables.values import BYTES_A_CELL, MOST_ATTRIBUTES


def joined_columns(
    n_nodes: int, pieces: Iterable[tuple[Nodes, Mapping[str, pa.Array]]], reading: Reading
) -> dict[str, pa.Array]:
    """Each piece has some nodes, -1 for one that is gone, and columns with a row for each."""
    columns: dict[str, pa.Array] = {}
    for nodes, described in pieces:
        if not described:
            continue
        reading.afford(BYTES_A_CELL * n_nodes * (len(columns) + len(described)))
        row = np.full(n_nodes + 1, -1)
        row[nodes[::-1]] = np.arange(len(nodes))[::-1]
        row = row[:-1]
        for title, column in described.items():
            filled = np.append(arrow.lengths(column) > 0, False)[row]
            if filled.any():
                cells = arrow.take(column, row, filled)
                columns[title] = pc.coalesce(cells, columns[title]) if title in columns else cells
        if len(described) >= MOST_ATTRIBUTES:
            reading.notes.append(f"Kept only the first {MOST_ATTRIBUTES} node attributes.")
    return columns


def pop_labels(columns: dict[str, pa.Array], names: Names, reading: Reading) -> pa.Array | None:
    """The chosen column, or the first with a label's title that says more than the names do."""
    titles = list(columns)
    reading.node_titles = [title for title in titles if title != SIDE]
    wanted = reading.asked.label
    if wanted is False or (wanted is not None and wanted == reading.key_title):
        return None
    if wanted is not None:
        if not titles:
            raise OptionError(
                f"There is no column {wanted!r} to take labels from, since the nodes have no "
                "attributes. Give a node table too."
            )
        reading.label = titles[headers.find_column(wanted, titles)]
        return columns.pop(reading.label)
    for title in headers.label_columns(titles):
        labels = columns.pop(title)
        filled = arrow.lengths(labels) > 0
        if not arrow.keep(labels, filled).equals(arrow.keep(as_texts(names), filled)):
            reading.label = title
            return labels
    return None


def as_texts(names: Names) -> pa.Array:
    if isinstance(names, IntegerNames):
        return spelled(names.values)
    return names.values if isinstance(names, TextNames) else arrow.from_texts(map(str, names))
