"""METIS and Chaco: the counts of nodes and edges, and then each node's neighbours on its line."""

from __future__ import annotations

import re
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.containers.text import Text
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.drafts.numbering import spelled
from lcd_core.io.tables.rows import Dialect, split
from lcd_core.io.tables.values import as_floats

_HEADER = re.compile(r"\s*([0-9]{1,12})\s+([0-9]{1,12})(?:\s+([01]{1,3})(?:\s+([0-9]{1,3}))?)?\s*")
_LINE_START = Dialect(comment=r"^\s*%", rewrites=((r"^(.|\n)", r"0 \1"),))
"""A blank line is a node with no neighbours, so each line is given a cell."""


class _Header(NamedTuple):
    n_nodes: int
    n_edges: int
    n_node_values: int
    cells_an_edge: int


def is_metis(text: Text) -> bool:
    header, rows = _header_and_rows(text)
    if header is None or not rows:
        return False
    while len(rows) > header.n_nodes and not rows[-1]:
        rows.pop()
    lists = [row[header.n_node_values :: header.cells_an_edge] for row in rows]
    if len(rows) > header.n_nodes or not all(cell.isdigit() for row in lists for cell in row):
        return False
    if text.document.suffix in (".graph", ".metis") and len({len(row) for row in rows}) > 2:
        return True
    # Line i lists j whenever line j lists i, which no edge list does by chance.
    arcs = {(str(node), other) for node, row in enumerate(lists, 1) for other in row}
    seen = {str(node) for node in range(1, len(lists) + 1)}
    inner = [(node, other) for node, other in arcs if other in seen and other != node]
    is_mutual = all((other, node) in arcs for node, other in inner)
    if text.is_whole:
        return is_mutual and len(inner) == 2 * header.n_edges > 0
    return is_mutual and (len(inner) > 20 or len({len(row) for row in rows}) > 3)


def read_metis(text: Text) -> Draft:
    header, _ = _header_and_rows(text)
    if header is None:
        raise ReadError(
            "A METIS file starts with its counts of nodes and edges, and this does not."
        )
    reading, size = text.reading, header.n_nodes
    reading.declare_nodes(size)
    draft, n_lines, n_entries = Draft(is_matrix=True), -1, 0
    for block in text.blocks():
        rows = split(block, _LINE_START).after(1)
        if n_lines < 0:  # Still above the header, or at it.
            if not rows.widths.any():
                continue
            rows, n_lines = rows[int(rows.widths.astype(bool).argmax()) + 1 :], 0
        owners, columns, cells = rows.flattened()
        owners, numbers = owners + n_lines + 1, as_floats(cells)
        n_lines += len(rows)
        places = columns - header.n_node_values
        is_end = (places >= 0) & (places % header.cells_an_edge == 0)
        weights = numbers[(places >= 0) & ~is_end] if header.cells_an_edge == 2 else None
        targets = numbers[is_end]
        are_nodes = (targets >= 1) & (targets <= size) & (np.floor(targets) == targets)
        is_uneven = weights is not None and len(weights) != len(targets)
        if is_uneven or not are_nodes.all() or owners.max(initial=0) > size:
            raise ReadError(
                f"Its lines don't fit a METIS graph of {size:,} nodes numbered from 1. "
                "Correct its first line, or set the format."
            )
        draft.add_edges(owners[is_end], targets.astype(np.int64), weights)
        n_entries += len(targets)
        for at in range(header.n_node_values):
            values = arrow.keep(cells, columns == at)
            draft.add_nodes(spelled(owners[columns == at]), {f"weight {at + 1}": values})
    if n_lines < size and n_entries < 2 * header.n_edges:
        raise ReadError(f"The METIS file promises {size:,} nodes and is cut short at {n_lines:,}.")
    if n_entries != 2 * header.n_edges:
        reading.notes.append(f"The METIS file's first line counts {header.n_edges:,} edges.")
    draft.add_nodes(np.arange(1, size + 1))
    return draft


def _header_and_rows(text: Text) -> tuple[_Header | None, list[list[str]]]:
    lines = (line for line in text.head.split("\n")[:-1] if not line.lstrip().startswith("%"))
    first, *rest = list(dropwhile(lambda line: not line.strip(), lines)) or [""]
    if not (found := _HEADER.fullmatch(first)):
        return None, []
    has_sizes, has_node_weights, has_edge_weights = map(int, (found[3] or "").zfill(3))
    n_node_values = has_sizes + has_node_weights * int(found[4] or 1)
    header = _Header(int(found[1]), int(found[2]), n_node_values, 1 + has_edge_weights)
    return header, [line.split() for line in rest]
