"""Which column of an edge table holds weights. Times, ids and distances are numbers too."""

from __future__ import annotations

from lcd_core.io.reading import Reading, choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid
from lcd_core.io.tables.table import column, is_numeric, is_rising

_MOST_COMPARED = 12
_NO_WEIGHT = frozenset(
    [
        "id",
        "key",
        "index",
        "unnamed",
        "time",
        "timestamp",
        "ts",
        "t",
        "date",
        "datetime",
        "year",
        "month",
        "week",
        "day",
        "hour",
        "step",
        "start",
        "end",
        "layer",
        "type",
        "class",
        "label",
        "group",
        "kind",
        "category",
        "code",
        "distance",
        "dist",
        "length",
        "cost",
        "p",
        "pvalue",
        "pval",
        "evalue",
        "fdr",
        "rank",
    ]
)
_YEARS = range(1800, 2101)
_TIME_STAMPS = (range(18000101, 21001232), range(10**8, 5 * 10**9), range(10**11, 5 * 10**18))
"""Dates as yyyymmdd, then seconds since 1970, then their thousandths and smaller parts."""


def choose_weight(body: Grid, reading: Reading) -> int | None:
    """For a table whose `titles` and `columns` are in `reading`."""
    asked, titles, ends = reading.asked, reading.titles, reading.columns or (0, 1)
    if asked.weight is False or asked.count_repeats:
        return None
    if asked.weight is not None:
        return headers.find_column(asked.weight, titles)
    others = [at for at in range(len(titles)) if at not in ends]
    if reading.header:
        if (titled := headers.weight_column([titles[at] for at in others])) is not None:
            return others[titled]
        others = [at for at in others if at > 0 or titles[0] != "column 1"]
        others = others if len(others) == 1 else []
    else:
        others = [at for at in others[:_MOST_COMPARED] if at > min(ends)]
    for at in others:
        cells = [cell for cell in column(body, at) if cell.lower().lstrip("+-") != "inf"]
        is_unfit = not _NO_WEIGHT.isdisjoint(headers.words(titles[at])) and asked.min_weight is None
        if is_numeric(cells) and not is_unfit and _are_weights(cells, at, body, reading):
            if reading.header:
                reading.notes.append(f"Took {quoted([titles[at]])} as the weight.")
            return at
    return None


def _are_weights(cells: list[str], at: int, body: Grid, reading: Reading) -> bool:
    if reading.asked.min_weight is not None:
        return True
    title = quoted([reading.titles[at]])
    choices = choice("it is no weight", weight=False), choice("it is the weight", weight=at + 1)
    numbers = [
        float(cell) for cell in cells if cell.isascii() and cell.replace(".", "", 1).isdigit()
    ]
    if len(numbers) < len(cells):
        return True
    low, high = int(min(*numbers, 10**19)), int(min(max(numbers), 10**19))
    if any(low in stamps and high in stamps for stamps in _TIME_STAMPS):
        reading.notes.append(f"Took {title} as time stamps or ids, and not as weights.")
        return False
    is_whole = all(number.is_integer() for number in numbers)
    counts_up = is_whole and len(set(numbers)) > 5 and is_rising(cells)
    is_numbering = is_whole and high - low + 1 == len(set(numbers)) == len(numbers) > 9
    if counts_up or is_numbering or (is_whole and low in _YEARS and high in _YEARS):
        reading.doubt(f"Left out {title}, which looks like times or ids and not weights.", *choices)
        return False
    source, target = reading.columns or (0, 1)
    pairs = {(row[source], row[target]) for row in body if len(row) > max(source, target)}
    if not reading.header and high > low and len(body) > max(1.5 * len(pairs), 9):
        reading.doubt(
            f"Took {title} as weights and added them up, though edges repeat so often that it "
            "could be a time or a layer.",
            *reversed(choices),
            choice("count the rows instead", count_repeats=True),
        )
    return True
