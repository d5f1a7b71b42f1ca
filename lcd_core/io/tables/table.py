"""A text table: its rows, the titles above them, and its header."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise, takewhile

import pyarrow.compute as pc

from lcd_core.errors import ReadError
from lcd_core.io import arrow
from lcd_core.io.containers.text import Text
from lcd_core.io.reading import choice, quoted
from lcd_core.io.tables import headers
from lcd_core.io.tables.dialects import Grid, filled, sniff
from lcd_core.io.tables.rows import Dialect, Rows, split
from lcd_core.io.tables.values import NO_VALUE, as_float, is_number, kinds_of
from lcd_core.stages import counted

_MOST_TITLE_ROWS = 20
_PREVIEW = 30
_SAMPLED_ROWS = 2_000
HEADER_CHOICES = (
    choice("the first row is no edge", header=True),
    choice("the first row is an edge", header=False),
)


class Table:
    """`head` is the first rows, without comments, blank rows and a blank left margin."""

    def __init__(self, text: Text, expected: Dialect | str | None = None) -> None:
        """`expected` is a whole dialect or only a separator, for a format that has its own."""
        self.text = text
        self.reading = text.reading
        separator = text.document.separator or self.reading.asked.separator
        if isinstance(expected, str):
            separator = separator or expected
        self.dialect = expected if isinstance(expected, Dialect) else sniff(text.head, separator)
        head = split(text.head.encode(), self.dialect).as_lists()
        if not head and not text.is_whole:  # A long preamble of comments.
            blocks = (block for block in text.blocks() if len(split(block, self.dialect)))
            start = split(next(blocks, b""), Dialect("\n"))[:1000].as_lists()
            lines = "".join(f"{row[0]}\n" for row in start)
            self.dialect = sniff(lines, separator)
            head = split(lines.encode(), self.dialect).as_lists()
        if not head:
            raise ReadError("It is empty but for comments and blank rows, so it has no edges.")
        self.reading.separator = self.dialect.separator
        self.margin = min(len(list(takewhile(lambda cell: not cell, row))) for row in head)
        self.head: Grid = [row[self.margin :] for row in head]
        self.skipped = 0
        self.width = 0
        """How many cells the header has, if there is one."""
        self.skip(0)

    def skip(self, count: int) -> None:
        """Leave out the next rows, from `head` and from `batches`."""
        self.head = self.head[count:]
        self.skipped += count
        self.reading.first_rows = [row[:_PREVIEW] for row in self.head[:_PREVIEW]]

    def batches(self) -> Iterator[Rows]:
        left, unclosed = self.skipped, b""
        for block in self.text.blocks():
            block, unclosed = _up_to_open_quote(unclosed + block)
            rows = split(block, self.dialect)
            yield rows[left:].after(self.margin)
            left = max(left - len(rows), 0)
        if unclosed:
            yield split(unclosed, self.dialect)[left:].after(self.margin)

    def has_rows(self, count: int) -> bool:
        """Whether there are just so many. Lines are counted first, since splitting costs more."""
        lines = accumulate(block.count(b"\n") for block in self.text.blocks())
        if not any(so_far >= count for so_far in lines):
            return False
        rows = 0
        for batch in self.batches():
            rows += len(batch)
            if rows > count:
                break
        return rows == count

    def sample(self) -> Grid:
        """Rows from all over the table. The first rows of a sorted one show too little of it."""
        if self.text.is_whole:
            return self.head
        step, lines = 1 + self.text.document.size // _SAMPLED_ROWS, []
        for block in self.text.blocks():
            start = 0
            while 0 < (start := block.find(b"\n", start + step) + 1) < len(block):
                lines.append(block[start : block.find(b"\n", start) + 1])
        rows = split(b"".join(lines) + b"\n", self.dialect).after(self.margin)
        widths = {len(row) for row in self.head}
        return [row for row in rows.as_lists()[self.skipped :] if len(row) in widths] or self.head

    def comment_rows(self) -> Grid:
        """Of the comments just above the table, those with a cell for each column. Last first."""
        comments = takewhile(lambda line: line[:1] in "#%", self.text.head.split("\n"))
        bare = "".join(f"{line.lstrip('#% ')}\n" for line in reversed(list(comments)[-6:]))
        rows = split(f"{bare}\n".encode(), Dialect(self.dialect.separator)).as_lists()
        return [row for row in rows if len(row) == len(self.head[0]) and all(row[1:])]

    def commented_header(self) -> list[str] | None:
        """A header in the comments above the table, as STRING and SNAP write it."""
        for row in self.comment_rows():
            ends = headers.named_ends(row)
            # Between spaces, any sentence with "from" and "to" would pass.
            if ends and (self.dialect.separator != " " or abs(ends[0] - ends[1]) == 1):
                return row
        return None

    def count_title_rows(self) -> int:
        """How many rows stand above the table proper."""
        head = self.head
        if self.text.document.has_header:
            return 0
        for at, row in enumerate(head[:_MOST_TITLE_ROWS]):
            ends, below = headers.named_ends(row), head[at + 1 : at + 6]
            if ends and ends.is_certain and _heads(ends, below):
                if not any(recurs(above[:2], head[at + 1 :]) for above in head[:at]):
                    return at
                break
        for at, row in enumerate(head[: min(_MOST_TITLE_ROWS, len(head) - 1)]):
            if not _is_title(row, head[at + 1 :]):
                return at
        return (
            len(head) - 1 if 1 < len(head) < _MOST_TITLE_ROWS and len(filled(head[-1])) > 1 else 0
        )

    def skip_titles(self, count: int) -> None:
        if count:
            title = quoted([" ".join(filled(self.head[0]))])
            self.reading.notes.append(f"Skipped {counted(count, 'row')} above the table: {title}.")
            self.skip(count)

    def starts_with_header(self) -> bool:
        """Whether the first row of an edge table names its columns. A guess is noted."""
        first, body = self.head[0], self.head[1:]
        ends = headers.named_ends(first)
        if self.text.document.has_header or has_row_names(self.head):
            return True
        if (ends and ends.is_certain) or _has_row_numbers(first, body):
            return True
        numeric = [at for at in range(len(first)) if is_numeric(column(body, at))]
        worded = [
            first[at] for at in numeric if first[at] not in NO_VALUE and not is_number(first[at])
        ]
        if any(map(headers.is_about_an_edge, worded)):
            return True
        dated = [at for at in range(len(first[:12])) if kinds_of(column(body, at)) == {"date"}]
        if dated and kinds_of(first) == {"word"} and all(first[at] not in NO_VALUE for at in dated):
            return True
        pair = [first[at] for at in ends[:2]] if ends else filled(first)[:2]
        if not ends and all(map(headers.is_usual_title, pair)) and headers.id_column(first) == 0:
            return not recurs(pair, body)
        if recurs(pair, body):
            return False
        if worded and len(worded) == len(numeric):
            return True
        shapes = {shape(cell) for row in body for cell in row}
        if all(shape(cell) in shapes and shape(cell) != cell for cell in pair):
            return False
        if ends or all(map(headers.is_usual_title, pair)):
            return not self._recurs_later(pair)
        is_header = (
            len(body) > 1
            and not any(map(is_number, pair if numeric else []))
            and (self.dialect.separator != " " or any(map(headers.is_usual_title, pair)))
            and _is_mostly_connected(body, self.text.is_whole)
        )
        if body and not self._recurs_later(pair):
            kind = "a header" if is_header else "an edge"
            told = f"Took the first row, {quoted(pair)}, as {kind}, though it could be either."
            # An edge apart from all others is common among numbers, and among few edges.
            if is_header or (_is_mostly_connected(body, True) and not any(map(is_number, pair))):
                self.reading.doubt(told, *HEADER_CHOICES)
            return is_header
        return False

    def _recurs_later(self, names: list[str]) -> bool:
        if self.text.is_whole:
            return False
        wanted = arrow.from_texts(names)
        for number, rows in enumerate(self.batches()):
            cells = rows[0 if number else 1 :].flattened()[2]
            if arrow.to_numbers(pc.is_in(cells, value_set=wanted)).any():
                return True
        return False


def column(grid: Grid, at: int) -> list[str]:
    """The filled cells of one column."""
    return [row[at] for row in grid if len(row) > at and row[at]]


def is_numeric(cells: list[str]) -> bool:
    values = [cell for cell in cells if cell not in NO_VALUE]
    return bool(values) and all(map(is_number, values))


def is_counter(cells: list[str]) -> bool:
    """Whether these are row numbers: 0, 1, 2 or 1, 2, 3."""
    return any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def is_rising(cells: list[str]) -> bool:
    """Whether these are numbers that never fall, as times and row numbers are."""
    values = list(map(as_float, cells))
    return all(this <= following for this, following in pairwise(values))


def has_row_names(grid: Grid) -> bool:
    """R's write.table names each row, and gives that column no title."""
    first, *body = grid
    if not body or len(first) < 2 or any(len(filled(row)) != len(first) + 1 for row in body):
        return False
    names, sources, targets = (column(body, at) for at in range(3))
    if is_counter(names):
        return len(body) > 1 and not any(map(is_number, first[:1]))
    is_linked = not set(sources).isdisjoint(targets) and not any(map(is_number, first))
    return is_linked and len(set(names)) == len(body) > 2 and not recurs(first, body)


def recurs(cells: list[str], grid: Grid) -> bool:
    wanted = set(filled(cells))
    return any(not wanted.isdisjoint(row) for row in grid)


def _heads(ends: headers.Ends, below: Grid) -> bool:
    if not below:
        return True
    is_filled = all(column(below, at) for at in ends[:2])
    next_ends = headers.named_ends(below[0])
    return is_filled and not (next_ends and next_ends.is_certain and next_ends != ends)


def _is_title(row: list[str], below: Grid) -> bool:
    cells = filled(row)
    if len(cells) == 1:
        return not recurs(cells, below)
    if all(map(is_number, cells)) or (recurs(row[:2], below) and not is_number(row[1])):
        return False
    if is_numeric([cell for later in below[1:] for cell in later]):
        # Over numbers, only the last row of words can be the header.
        return not any(map(is_number, filled(below[0]))) or (
            len(row) > len(below[0]) and not headers.named_ends(row)
        )
    if not recurs(row[:2], below) and _is_over_numbers(below[0], below[1:]):
        return not headers.named_ends(row)  # It groups the titles of the row below.
    widths = {len(later) for later in below}
    return not widths & {len(row), len(row) + 1} and not recurs(row[:2], below)


def _is_over_numbers(row: list[str], below: Grid) -> bool:
    """Whether a full row of words, none of them a node's name, has a column of numbers below."""
    if len(below) < 2 or any(cell in NO_VALUE or is_number(cell) for cell in row):
        return False
    has_numbers = any(is_numeric(column(below, at)) for at in range(len(row[:_PREVIEW])))
    return has_numbers and not recurs(row, below)


def _has_row_numbers(first: list[str], body: Grid) -> bool:
    """pandas and R leave the title of their row numbers blank."""
    return bool(body) and not first[0] and len(filled(first)) > 1 and all(row[0] for row in body)


def shape(cell: str) -> str:
    """What names of one series share: n12 and n7, or two single letters."""
    return "<letter>" if len(cell) == 1 and cell.isalpha() else re.sub(r"[0-9]+", "<digits>", cell)


def _is_mostly_connected(body: Grid, is_whole: bool) -> bool:
    """Whether an edge that touches no other would be unusual here."""
    names = [cell for row in body for cell in row[:2]]
    return not is_whole or len(set(names)) <= 0.75 * len(names)


def _up_to_open_quote(block: bytes) -> tuple[bytes, bytes]:
    """The block, less its last lines if a quoted cell starts in them and runs on."""
    if b'"' in block and block.count(b'"') % 2:
        end = len(block)
        for _ in range(100):
            start = block.rfind(b"\n", 0, end - 1) + 1
            if start and block.count(b'"', start, end) % 2:
                return block[:start], block[start:]
            end = max(start, 1)
    return block, b""
