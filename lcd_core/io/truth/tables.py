"""Ground truth in a table with a header."""

from __future__ import annotations

import re

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.table import Table, column, is_counter, is_numeric, recurs, shape
from lcd_core.io.tables.values import is_number
from lcd_core.io.truth.memberships import (
    Communities,
    Group,
    grouped,
    is_a_graph,
    members_in,
    share_known,
)

_TICKS, _CROSSES = {"1", "1.0", "True", "TRUE", "x", "X"}, {"0", "0.0", "False", "FALSE"}
_SAMPLED = 300
_MOST_TITLE_ROWS = 6


def header_row(rows: Grid, table: Table, graph: Graph | None) -> int | None:
    """Where the titles of a table are. A header in a comment is put among the rows."""
    comments = re.match(r"(?:[#%].*\n)*[#%] *(.*)\n", table.text.head)
    titles = re.split(r" *[,;\t] *| +", comments[1].strip()) if comments else []
    is_usual = all(map(headers.is_usual_title, titles))
    has_roles = None not in (headers.id_column(titles), headers.community_column(titles))
    if 1 < len(titles) == len(rows[0]) and (is_usual or has_roles):
        rows.insert(0, titles)
    for at, row in enumerate(rows[: min(_MOST_TITLE_ROWS, len(rows) - 1)]):
        below = rows[at + 1 : at + _SAMPLED]
        if len(filled(row)) > 1 or (len(row) > 1 and not row[0]):
            if _is_header(row, below, graph):
                return at
            if any(map(is_number, row)) or len(row) == len(below[-1]) or recurs(row, below):
                break
    return None


def from_columns(
    titles: list[str], body: Grid, reading: Reading, graph: Graph | None
) -> Communities:
    if all(len(row) == len(titles) + 1 for row in body):
        titles = ["", *titles]  # R's write.table gives its row names no title.
    cells = [column(body, at) for at in range(min(len(titles), _SAMPLED))]
    places = [at for at in range(len(cells)) if cells[at]]
    if len(places) > 2 and not titles[0] and is_counter(cells[0]) and headers.id_column(titles):
        places.remove(0)
    if len(places) < 2:
        raise ReadError("A table of communities needs a column of nodes and a column of labels.")
    if headers.is_edge_header(titles):
        raise is_a_graph("edges")
    label = headers.community_column(titles)
    listing = headers.titled(titles, ["members", "nodes", "genes", "proteins", "vertices"])
    if listing is not None and any(len(members_in([cell], graph)) > 1 for cell in cells[listing]):
        return _from_lists(body, titles, listing, graph)
    is_series = len(set(map(shape, filled(titles)))) == 1
    are_titled = is_series and all(map(headers.is_community_title, filled(titles)))
    everyone = [cell for at in places for cell in cells[at]]
    are_nodes = (
        graph is not None
        and len(set(everyone)) == len(everyone)
        and share_known(everyone, graph) > 0.9
    )
    if titles[0] and (are_titled or are_nodes):
        return [Group(cells[at], titles[at]) for at in places]  # A column for each community.

    named = headers.id_column(titles)
    if label == named or label not in places:
        label = None
    node = max(
        (at for at in places if at != label),
        key=lambda at: (
            0 if graph is None else round(share_known(cells[at], graph), 1),
            at == named,
            len(set(cells[at])),
        ),
    )
    others = [at for at in places if at != node]
    if len(others) > 1 and all(set(cells[at]) <= _TICKS | _CROSSES for at in others):
        return [
            Group(
                filled(
                    [
                        row[node]
                        for row in body
                        if _TICKS.intersection(row[at : at + 1]) and row[node:]
                    ]
                ),
                titles[at],
            )
            for at in others
        ]
    if label is None:
        shared = [at for at in others if 1 < len(set(cells[at])) < len(cells[at])]
        label = (shared or others)[-1]
    if len(others) > 1:
        reading.notes.append(
            f"Took the ground truth from the column {quoted([titles[label]])}. For another, give "
            "the file as the node table and that column as the truth."
        )
    # The last column may run on, for a node in several communities.
    stop = None if label == len(titles) - 1 else label + 1
    named_rows = (row for row in body if len(row) > node and row[node])
    return grouped((row[node], cell) for row in named_rows for cell in row[label:stop])


def _from_lists(body: Grid, titles: list[str], listing: int, graph: Graph | None) -> Communities:
    """A row for each community, with its members in one cell or from the last column on."""
    others = [at for at in range(len(titles)) if at != listing]
    named = (headers.titled(titles, ["name"]), headers.community_column(titles), *others)
    at = next(at for at in named if at in others) or 0
    stop = None if listing == len(titles) - 1 else listing + 1
    return [
        Group(members_in(filled(row[listing:stop]), graph), "".join(row[at : at + 1]))
        for row in body
    ]


def _is_header(row: list[str], below: Grid, graph: Graph | None) -> bool:
    cells = filled(row)
    if not row[0]:  # pandas and R give their index no title.
        return all(later[0] for later in below)
    if any(map(is_number, cells)) or recurs(cells, below):
        return False
    if graph is not None and share_known(cells, graph) > 0:
        return False
    widths = {len(later) for later in below}
    if widths != {len(row)} and len(row) > 2 and headers.id_column(row) is None:
        return widths == {len(row) + 1} and any(map(headers.is_community_title, cells))
    if shape(row[0]) == shape(below[0][0]) != row[0]:  # The first of a series: c1, c2.
        return False
    n_usual = sum(map(headers.is_usual_title, cells))
    if headers.id_column(cells) is not None or 2 * n_usual >= len(cells):
        return True
    is_over_numbers = any(is_numeric(column(below, at)) for at in range(len(row[:_SAMPLED])))
    has_repeats = 0 < len(set(column(below, len(row) - 1))) < len(below) / 2
    is_even = widths == {len(row)} and len(cells) == len(row)
    return is_even and (is_over_numbers or graph is not None or has_repeats)
