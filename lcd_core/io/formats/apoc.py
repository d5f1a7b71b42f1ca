"""The CSV of Neo4j's APOC: nodes in the first rows and columns, relationships in the last."""

from __future__ import annotations

import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.tables import headers
from lcd_core.io.tables.table import Table
from lcd_core.io.tables.values import MOST_ATTRIBUTES, as_floats


def read_apoc(table: Table) -> Draft:
    reading, titles = table.reading, table.head[0]
    titles = [title.lower() if title.startswith("_") else title for title in titles]
    if titles[0] != "_id" or "_start" not in titles or "_end" not in titles:
        raise ReadError("An APOC export has the columns _id, _start and _end, and this does not.")
    table.skip(1)
    start, end = titles.index("_start"), titles.index("_end")
    reading.titles = titles[start:]
    if reading.asked.weight:
        reading.weight = headers.find_column(reading.asked.weight, reading.titles)
    else:
        reading.weight = headers.weight_column(reading.titles)
    draft = Draft(is_directed=True)
    for rows in table.batches():
        nodes = rows[arrow.lengths(rows.column(0)) > 0]
        columns = {titles[at]: nodes.column(at) for at in range(1, min(start, MOST_ATTRIBUTES))}
        if "_labels" in columns:  # ":Person:Actor"
            kinds = pc.utf8_ltrim(columns["_labels"], ":")
            columns["_labels"] = pc.replace_substring(kinds, ":", "; ")
        draft.add_nodes(nodes.column(0), columns)
        edges = rows[
            (arrow.lengths(rows.column(start)) > 0) & (arrow.lengths(rows.column(end)) > 0)
        ]
        weights = (
            None if reading.weight is None else as_floats(edges.column(start + reading.weight))
        )
        draft.add_edges(edges.column(start), edges.column(end), weights)
    return draft
