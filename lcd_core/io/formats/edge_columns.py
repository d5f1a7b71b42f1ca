"""Which columns of a table hold an edge's ends and its weight."""

from __future__ import annotations

from itertools import combinations

from lcd_core.errors import OptionError, ReadError
from lcd_core.io import arrow
from lcd_core.io.formats.node_tables import is_node_table
from lcd_core.io.reading import Reading, counted, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import matches
from lcd_core.io.tables.table import column, is_counter, is_numeric
from lcd_core.io.tables.values import is_number, kinds_of

CYTOSCAPE_EDGE = r"^(.+?) \([^()]+\) (.+)$"
_RELATIONS = {"pp", "pd", "interacts", "interacts with", "->", "--", "-", "<->", "=>", "→"}
_MOST_COMPARED = 12


def choose_columns(titles: list[str], body: Grid, reading: Reading) -> tuple[int, int, int | None]:
    """The columns of the two ends and of the weight. One column for both is Cytoscape's."""
    asked, has_header = reading.asked, bool(reading.header)
    reading.titles = titles
    if len(titles) < 2 or (body and all(len(filled(row)) < 2 for row in body)):
        raise one_column_error()
    named = headers.named_ends(titles) if has_header else None
    if asked.columns is not None:
        source, target = (headers.find_column(wanted, titles) for wanted in asked.columns)
        if source == target:
            raise OptionError("Both ends are in the same column. Choose two different columns.")
    elif named and (named.is_certain or not is_node_table(titles, body)):
        source, target = named[:2]
    elif has_header and (joined := _cytoscape_column(titles, body)) is not None:
        source = target = joined
    elif has_header and is_node_table(titles, body):
        raise ReadError(
            f"Its columns {quoted(titles)} make it a table of nodes, with no edges. Open the edge "
            "table and give this one as its node table, or choose the two columns of an edge."
        )
    else:
        source, target = _likely_ends(titles if has_header else [], body, len(titles))
        if (source, target) != (0, 1) or (has_header and len(titles) > 2):
            reading.notes.append(
                f"Took {quoted([titles[source], titles[target]])} as the two ends of an edge. "
                "Choose the columns if that is wrong."
            )

    others = [at for at in range(len(titles)) if at not in (source, target)]
    if asked.weight is not None:
        weight: int | None = headers.find_column(asked.weight, titles)
    elif (
        has_header and (titled := headers.weight_column([titles[at] for at in others])) is not None
    ):
        weight = others[titled]
    else:
        numeric = [at for at in others[:_MOST_COMPARED] if is_numeric(column(body, at))]
        numeric = [at for at in numeric if at > 0 or not is_counter(column(body, at))]
        if has_header:
            numeric = (
                [at for at in numeric if _may_be_weight(titles[at])] if len(others) == 1 else []
            )
        weight = numeric[0] if numeric else None
    if unused := [titles[at] for at in others if at != weight and column(body[:50], at)]:
        reading.notes.append(f"Ignored {counted(len(unused), 'column')}: {quoted(unused)}.")
    reading.columns, reading.weight = (source, target), weight
    return source, target, weight


def one_column_error() -> ReadError:
    return ReadError(
        "It has only one column, and an edge needs two: a node at each end. "
        "If there are two, set the separator."
    )


def _likely_ends(titles: list[str], body: Grid, width: int) -> tuple[int, int]:
    """The first two columns, unless they share no name and others plainly suit better."""
    cells = {at: column(body, at) for at in range(min(width, _MOST_COMPARED))}
    columns = [at for at in cells if cells[at]] if body else list(cells)

    def unless(unfit: list[int]) -> list[int]:
        fit = [at for at in columns if at not in unfit]
        return fit if len(fit) > 1 else columns

    def is_shared(first: int, second: int) -> bool:
        return not set(cells[first]).isdisjoint(cells[second])

    if titles:
        is_index = headers.folded(titles[0]) in ("id", "column1") and len(columns) > 2
        columns = unless([0] if is_index and len(set(cells[0])) == len(cells[0]) else [])
        columns = unless([at for at in columns if headers.is_about_an_edge(titles[at])])
    if len(columns) < 2:
        return 0, 1
    if not is_shared(*columns[:2]):
        columns = unless([at for at in columns if kinds_of(cells[at]) & {"decimal", "date"}])
        columns = unless([1] if is_relation(body, 1) else [])
    if not is_shared(*columns[:2]):
        for first, second in combinations(columns, 2):
            if is_shared(first, second) and not is_numeric(cells[first]):
                return first, second
    return columns[0], columns[1]


def is_relation(grid: Grid, at: int) -> bool:
    """Whether a column holds a few words that link the names on its two sides."""
    relations = column(grid, at)
    kinds = set(relations)
    before = {row[at - 1] for row in grid}
    after = {cell for row in grid for cell in row[at + 1 :]}
    if not kinds or not after or kinds & (before | after) or any(map(is_number, kinds)):
        return False
    is_few = len(kinds) <= min(10, len(relations) / 2)
    return kinds <= _RELATIONS or (is_few and bool(before & after))


def _may_be_weight(title: str) -> bool:
    return not {"id", "key", "time", "timestamp", "year", "column", "index", "unnamed"} & set(
        headers.words(title)
    )


def _cytoscape_column(titles: list[str], body: Grid) -> int | None:
    """Cytoscape's edge table has both ends in one cell: "a (interacts with) b"."""
    at = headers.titled(titles, ["name", "sharedname"])
    names = [] if at is None else column(body, at)
    return at if names and matches(arrow.from_texts(names), CYTOSCAPE_EDGE).all() else None
