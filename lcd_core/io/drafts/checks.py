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
_MOST_SAMPLED = 30_000
_MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
_PAIR = r"^[(\[][^,]+,[^,]+[)\]]$"
"""If all names are like this, they are a grid's places."""
_ODD_NAMES = (
    (r"^[^)\]}]*[(\[{][^)\]}]*$|^[^(\[{]*[)\]}][^(\[{]*$", 0.3, "have half of a pair of brackets"),
    (r"\w ?(--|<?->|=>) ?\w", 0.3, "look like whole edges"),
    (
        rf"^[0-9]{{1,2}}-({_MONTHS})$|^[1-9]\.[0-9]{{1,5}}E\+[12][0-9]$",
        0,
        "were changed by a spreadsheet",
    ),
)
"""A pattern, the share of names past which it is a sign, and what it is a sign of."""


def check_names(names: Names, reading: Reading) -> None:
    """Measurements, and lists of other names, are not names."""
    if not isinstance(names, TextNames):
        return
    texts = arrow.take(names.values, np.arange(0, len(names), 1 + len(names) // _MOST_SAMPLED))
    fractions = arrow.keep(texts, matches(texts, r"^-?[0-9]{0,3}[.,][0-9]*[1-9][0-9]*([eE].*)?$"))
    if len(fractions) > max(len(texts) / 3, 3):
        reading.doubt(
            f"Names such as {quoted(fractions[:2].to_pylist())} look like measurements, not nodes.",
            *column_choices(reading),
        )
    for pattern, share, sign in _ODD_NAMES:
        odd = arrow.keep(texts, matches(texts, pattern))
        if share * len(texts) < len(odd) and (share or len(odd) < len(texts)):
            reading.doubt(
                f"Names such as {quoted(odd[:2].to_pylist())} {sign}.", *column_choices(reading)
            )
            return
    pairs = arrow.keep(texts, matches(texts, _PAIR))
    if max(len(texts) / 3, 3) < len(pairs) < len(texts):
        reading.doubt(
            f"Names such as {quoted(pairs[:2].to_pylist())} look like whole edges, as in the "
            "printout of a sparse matrix.",
            *column_choices(reading),
        )
        return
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
    n_loops = int(np.count_nonzero(rows.sources == rows.targets))
    if not reading.is_two_mode and _are_numbered_apart(n_nodes, rows, n_loops):
        reading.doubt(
            "Each column counts from the first number to an end of its own, and the two meet as "
            "if by chance, as users and items do. They were taken as the same nodes.",
            choice("they are one kind", two_mode=False),
            choice("they are two kinds", two_mode=True),
        )
        return
    if n_nodes <= 2:
        sign = f"Its {n_rows:,} rows name only {n_nodes} nodes."
    elif 2 * n_loops > n_rows:
        sign = "Most rows link a node to itself."
    elif n_nodes == 2 * n_rows:
        sign = "No name occurs twice, so no two edges meet."
    elif reading.other_columns and reading.weight is None and is_star(rows):
        sign = "One column has the same name in every row."
    elif n_rows >= 2 * ENOUGH_ROWS and _are_labels(n_nodes, rows):
        sign = "Each node has one row, and a few values repeat beside them, as labels do."
    else:
        return
    reading.doubt(f"{sign} It may not be a list of edges.", *column_choices(reading))


def check_zeros(rows: EdgeRows, reading: Reading) -> None:
    """A matrix that was melted into a table has a row for each pair, linked or not."""
    weights = rows.weights
    if weights is None or len(weights) < 2 * ENOUGH_ROWS or reading.asked.weight is False:
        return
    n_zeros = int(np.count_nonzero(weights == 0))
    if 3 * n_zeros > len(weights) and len(positive := weights[weights > 0]):
        reading.doubt(
            f"{n_zeros:,} of its {len(weights):,} rows have the weight 0, and were kept as edges.",
            choice("0 means no edge", min_weight=float(positive.min())),
            choice("they are edges", min_weight=float(np.nanmin(weights))),
        )


def is_star(rows: EdgeRows) -> bool:
    return any((ends == ends[0]).all() for ends in (rows.sources, rows.targets))


def _are_numbered_apart(n_nodes: int, rows: EdgeRows, n_loops: int) -> bool:
    by_chance = len(rows.sources) / n_nodes
    is_small = len(rows.sources) < max(5 * ENOUGH_ROWS, 2 * n_nodes)
    if is_small or not max(by_chance / 4, 2) <= n_loops <= 4 * by_chance:
        return False
    shorter = min(rows.sources, rows.targets, key=np.max)
    uses = np.bincount(shorter)
    return bool(len(uses) < 0.8 * n_nodes and uses.all())


def _are_labels(n_nodes: int, rows: EdgeRows) -> bool:
    if len(rows.sources) != n_nodes:
        return False
    return len(np.unique(rows.sources)) == n_nodes >= 4 * len(np.unique(rows.targets))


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
