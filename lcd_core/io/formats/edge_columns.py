"""Which columns of a table hold an edge's ends: by their titles, or by what they have in common."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from lcd_core.errors import OptionError, ReadError
from lcd_core.io import arrow
from lcd_core.io.drafts.checks import ENOUGH_ROWS, column_choices
from lcd_core.io.formats.node_tables import is_node_table
from lcd_core.io.formats.weight_columns import choose_weight
from lcd_core.io.reading import Reading, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled
from lcd_core.io.tables.rows import matches
from lcd_core.io.tables.table import column, is_rising
from lcd_core.io.tables.values import is_number, kinds_of
from lcd_core.stages import counted

CYTOSCAPE_EDGE = r"^(.+?) \([^()]+\) (.+)$"
_RELATIONS = {"pp", "pd", "interacts", "interacts with", "->", "--", "-", "<->", "=>", "→"}
_MOST_COMPARED = 12

Pair = tuple[int, int]


def choose_columns(
    titles: list[str], body: Grid, reading: Reading, sample: Callable[[], Grid] | None = None
) -> tuple[int, int, int | None]:
    """The columns of the two ends and of the weight. One column for both is Cytoscape's.

    `body` is the first rows, and `sample` gives rows from all over the table.
    """
    asked, has_header = reading.asked, bool(reading.header)
    reading.titles = titles
    if len(titles) < 2 or (body and all(len(filled(row)) < 2 for row in body)):
        raise one_column_error()
    named = headers.named_ends(titles) if has_header else None
    spread = sample() if sample and len(titles) > 2 else body
    if asked.columns is not None:
        source, target = (headers.find_column(wanted, titles) for wanted in asked.columns)
        if source == target:
            raise OptionError("Both ends are in the same column. Choose two different columns.")
    elif named and (named.is_certain or not is_node_table(titles, body)):
        source, target = _titled_ends((named.source, named.target), spread, reading)
    elif has_header and (joined := _cytoscape_column(titles, body)) is not None:
        source = target = joined
    elif has_header and is_node_table(titles, body):
        raise ReadError(
            f"Its columns {quoted(titles)} make it a table of nodes, with no edges. Open the edge "
            "table and give this one as its node table, or choose the two columns of an edge."
        )
    else:
        source, target = _likely_ends(spread, reading)
    reading.columns = source, target
    weight = reading.weight = choose_weight(spread, reading)
    others = [at for at in range(len(titles)) if at not in (source, target, weight)]
    if unused := [titles[at] for at in others if column(body[:50], at)]:
        reading.notes.append(f"Ignored {counted(len(unused), 'column')}: {quoted(unused)}.")
    return source, target, weight


def one_column_error() -> ReadError:
    return ReadError(
        "It has only one column, and an edge needs two: a node at each end. "
        "If there are two, set the separator."
    )


def _titled_ends(named: Pair, body: Grid, reading: Reading) -> Pair:
    """From and To may be years, beside Person 1 and Person 2."""
    titles = ["" if at in named else title for at, title in enumerate(reading.titles)]
    if not (found := headers.named_ends(titles)):
        return named
    other = found.source, found.target
    reading.other_columns = [other]
    (these, those), others = ([column(body, at) for at in pair] for pair in (named, other))
    has_more = len({*others[0], *others[1]}) > len({*these, *those})
    if _likeness(these, those) or not _likeness(*others) or not has_more:
        return named
    reading.columns, reading.other_columns = other, [named]
    reading.doubt(
        f"Took {quoted([titles[at] for at in other])} as the two ends of an edge, since "
        f"{quoted([reading.titles[at] for at in named])} share no name.",
        *column_choices(reading),
    )
    return other


def _likely_ends(body: Grid, reading: Reading) -> Pair:
    """The first two columns that could hold names, unless another two are much more alike."""
    titles = reading.titles
    cells = {at: column(body, at) for at in range(min(len(titles), _MOST_COMPARED))}
    pairs = list(combinations(_name_columns(cells, body, reading), 2)) or [(0, 1)]
    likeness = {pair: _likeness(cells[pair[0]], cells[pair[1]]) for pair in pairs}
    first = pairs[0]
    rivals = [pair for pair in pairs if likeness[pair] > max(2 * likeness[first], 0.4)]
    if len(body) < ENOUGH_ROWS:
        rivals = [pair for pair in rivals if not is_number(cells[pair[0]][0])]
    # Two columns of classes are alike too, but there are more nodes than classes.
    ends = max(rivals, key=lambda pair: len({*cells[pair[0]], *cells[pair[1]]}), default=first)
    others = sorted(pairs, key=lambda pair: (pair != first, -likeness[pair]))
    reading.columns, reading.other_columns = ends, [pair for pair in others if pair != ends]

    told = f"Took {quoted([titles[at] for at in ends])} as the two ends of an edge"
    is_time_first = is_rising(cells[0]) and len(set(cells[0])) > 1
    is_clear = not rivals or (
        likeness[first] == 0 and (is_time_first or not is_number(cells[ends[0]][0]))
    )
    if not is_clear:
        reading.doubt(f"{told}, since they are the most alike.", *column_choices(reading)[:2])
    elif ends != (0, 1) or (reading.header and len(titles) > 2):
        reading.notes.append(f"{told}. Choose the columns if that is wrong.")
    return ends


def _name_columns(cells: dict[int, list[str]], body: Grid, reading: Reading) -> list[int]:
    """The columns that are not row numbers, dates, measurements or the kind of a relation."""
    columns = [at for at in cells if cells[at]] if body else list(cells)

    def without(unfit: list[int]) -> list[int]:
        fit = [at for at in columns if at not in unfit]
        return fit if len(fit) > 1 else columns

    if reading.header:
        titles = reading.titles
        is_index = headers.folded(titles[0]) in ("id", "column1")
        columns = without([0] if is_index and len(set(cells[0])) == len(cells[0]) else [])
        columns = without([at for at in columns if headers.is_about_an_edge(titles[at])])
    is_linked = len(columns) < 2 or not set(cells[columns[0]]).isdisjoint(cells[columns[1]])
    unfit = [at for at in columns if kinds_of(cells[at]) & {"decimal", "date"}]
    columns = without([at for at in unfit if not is_linked or at not in columns[:2]])
    return without([1] if not is_linked and is_relation(body, 1) else [])


def _likeness(these: list[str], those: list[str]) -> float:
    """From 0 to 1, how much two columns look drawn from one set of names."""
    kinds = set(these), set(those)
    if kinds[0].isdisjoint(kinds[1]) or these == those:
        return 0
    if not all(
        cell.isascii() and cell.isdigit() and len(cell) < 30 for cell in kinds[0] | kinds[1]
    ):
        return 1
    # Numbers meet by chance, so they must also span the same range with as many values.
    (low, high), (other_low, other_high) = ((min(map(int, k)), max(map(int, k))) for k in kinds)
    overlap = min(high, other_high) - max(low, other_low) + 1
    span = max(high, other_high) - min(low, other_low) + 1
    counts = sorted(map(len, kinds))
    is_one_a_count = (len(kinds[0]) == len(these)) != (len(kinds[1]) == len(those))
    is_counting = is_one_a_count and len(kinds[0]) == len(these) and is_rising(these)
    loops = sum(this == that for this, that in zip(these, those, strict=False)) / len(these)
    return overlap / span * counts[0] / counts[1] * (1 - loops) ** 4 / (2 if is_counting else 1)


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


def _cytoscape_column(titles: list[str], body: Grid) -> int | None:
    """Cytoscape's edge table has both ends in one cell: "a (interacts with) b"."""
    at = headers.titled(titles, ["name", "sharedname"])
    names = [] if at is None else column(body, at)
    return at if names and matches(arrow.from_texts(names), CYTOSCAPE_EDGE).all() else None
