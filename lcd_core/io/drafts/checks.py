"""Signs, in the graph that came out, that a table was not what it was taken for."""

from __future__ import annotations

import re

import numpy as np

from lcd_core.graph.names import Names, TextNames
from lcd_core.io import arrow
from lcd_core.io.drafts.edges import EdgeRows
from lcd_core.io.reading import Choice, Reading, choice, quoted
from lcd_core.io.tables.rows import matches

ENOUGH_ROWS = 6
"""Fewer rows can look like anything."""
_MOST_LOOKED_AT = 200


def check_names(names: Names, reading: Reading) -> None:
    """Measurements, and lists of other names, are not names."""
    if not isinstance(names, TextNames):
        return
    texts = names.values
    fractions = arrow.keep(texts, matches(texts, r"^-?[0-9]{0,3}[.,][0-9]*[1-9][0-9]*([eE].*)?$"))
    if len(fractions) > max(len(texts) / 3, 3):
        reading.doubt(
            f"Names such as {quoted(fractions[:2].to_pylist())} look like measurements, not nodes.",
            *column_choices(reading),
        )
    marked = arrow.keep(texts, matches(texts, "[,;|:]"))[:_MOST_LOOKED_AT].to_pylist()
    lists = [name for name in marked if _is_list_of_nodes(name, names)]
    if len(lists) > max(len(marked) / 2, 1):
        reading.doubt(
            f"Names such as {quoted(lists[:1])} look like lists of other nodes.",
            choice("each row lists a node's neighbours", format="adjacency-list"),
            choice("each is one name", format="edges"),
        )


def check_shape(n_nodes: int, rows: EdgeRows, reading: Reading) -> None:
    """For two columns whose titles, if any, don't say that they are an edge's ends."""
    n_rows = len(rows.sources)
    if n_rows < ENOUGH_ROWS or reading.doubts:
        return
    if n_nodes <= 2:
        sign = f"Its {n_rows:,} rows name only {n_nodes} nodes."
    elif 2 * np.count_nonzero(rows.sources == rows.targets) > n_rows:
        sign = "Most rows link a node to itself."
    elif n_nodes == 2 * n_rows:
        sign = "No name occurs twice, so no two edges meet."
    else:
        return
    reading.doubt(f"{sign} It may not be a list of edges.", *column_choices(reading))


def column_choices(reading: Reading) -> list[Choice]:
    """The pair of columns that was read, and then the other likely ones."""
    pairs = [reading.columns, *reading.other_columns] if reading.columns else []
    return [
        choice(
            f"edges from {reading.titles[source][:40]} to {reading.titles[target][:40]}",
            columns=(source + 1, target + 1),
        )
        for source, target in pairs[:3]
        if source != target
    ] or [choice("it was read rightly", format=reading.format)]


def _is_list_of_nodes(name: str, names: Names) -> bool:
    pieces = [piece.strip(" []'") for piece in re.split("[,;|:]", name[:1000])]
    return 2 * sum(names.find(piece) is not None for piece in pieces[:4]) > len(pieces[:4])
