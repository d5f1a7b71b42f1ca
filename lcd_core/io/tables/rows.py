"""Lines cut into cells, a block at a time and without a Python object for each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Counts
from lcd_core.io import arrow


@dataclass(frozen=True)
class Dialect:
    """How lines become cells. The separator " " stands for any run of spaces and tabs.

    `comment` matches the lines to skip, and `rewrites` are replacements made in the others. These
    are RE2 patterns, which take linear time whatever the line.
    """

    separator: str = " "
    comment: str = r"^\s*(#|%|//)"
    rewrites: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Rows:
    """Row i is `cells[starts[i]:stops[i]]`. Cells are trimmed, and no row is blank."""

    cells: pa.Array
    starts: Counts
    stops: Counts
    n_comments: int = 0

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> Rows:
        offsets = arrow.starts_of(np.fromiter(map(len, rows), np.int64))
        cells = arrow.from_texts(cell for row in rows for cell in row)
        return cls(cells, offsets[:-1], offsets[1:])

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | arrow.Mask) -> Rows:
        return replace(self, starts=self.starts[chosen], stops=self.stops[chosen])

    @property
    def widths(self) -> Counts:
        return self.stops - self.starts

    def column(self, at: int) -> pa.Array:
        """One cell of each row; null, and of no length, where the row is too short."""
        present = self.widths > at
        return arrow.take(self.cells, self.starts + at, None if present.all() else present)

    def after(self, count: int) -> Rows:
        """These rows without their first cells."""
        return replace(self, starts=np.minimum(self.starts + count, self.stops))

    def flattened(self) -> tuple[Counts, Counts, pa.Array]:
        """The row, the column and the text of each cell that has any."""
        widths = self.widths
        rows = np.repeat(np.arange(len(self)), widths)
        columns = np.arange(len(rows)) - arrow.starts_of(widths)[rows]
        places = self.starts[rows] + columns
        filled = arrow.lengths(self.cells)[places] > 0
        return rows[filled], columns[filled], arrow.take(self.cells, places[filled])

    def as_lists(self) -> list[list[str]]:
        bounds = zip(self.starts.tolist(), self.stops.tolist(), strict=True)
        return [self.cells[start:stop].to_pylist() for start, stop in bounds]


def split(block: bytes, dialect: Dialect) -> Rows:
    """The rows in a block of whole lines."""
    line_ends = np.flatnonzero(np.frombuffer(block, np.uint8) == ord("\n")) + 1
    lines = arrow.from_bytes(np.concatenate(([0], line_ends)), block)
    if any(mark in block for mark in (b"#", b"%", b"/")):
        lines = arrow.keep(lines, ~matches(lines, dialect.comment))
    n_comments = len(line_ends) - len(lines)
    for pattern, replacement in dialect.rewrites:
        lines = pc.replace_substring_regex(lines, pattern, replacement)

    trim = pc.ascii_trim_whitespace if block.isascii() else pc.utf8_trim_whitespace
    if dialect.separator == " ":
        lists = pc.ascii_split_whitespace(trim(lines))
        cells = lists.values if block.isascii() else trim(lists.values)
    else:
        lists = pc.split_pattern(lines, dialect.separator)
        cells = trim(lists.values)
    offsets = arrow.to_numbers(lists.offsets).astype(np.int64)
    rows = Rows(cells, offsets[:-1], offsets[1:])
    if b'"' in block or any('"' in replacement for _, replacement in dialect.rewrites):
        rows = _unquoted(rows) or _split_quoted(lines, dialect.separator)
    bounds = arrow.to_bytes(rows.cells)[0]
    return replace(rows[bounds[rows.stops] > bounds[rows.starts]], n_comments=n_comments)


def matches(texts: pa.Array, pattern: str) -> arrow.Mask:
    return arrow.to_numbers(pc.match_substring_regex(texts, pattern))


def _unquoted(rows: Rows) -> Rows | None:
    """The rows without their quotes, if no quoted cell holds a separator or another quote."""
    offsets, data = arrow.to_bytes(rows.cells)
    is_quote = data == ord('"')
    is_long = np.diff(offsets) >= 2
    enclosed = is_quote[offsets[:-1][is_long]] & is_quote[offsets[1:][is_long] - 1]
    if 2 * np.count_nonzero(enclosed) != np.count_nonzero(is_quote):
        return None
    return replace(rows, cells=pc.utf8_trim_whitespace(pc.ascii_trim(rows.cells, '"')))


def _split_quoted(lines: pa.Array, separator: str) -> Rows:
    """Unlike the csv module, this takes a quote that is never closed as part of its cell."""
    if separator == " ":
        cell = r'[ \t]*+(?:"((?:\\"(?!\s)|[^"\n]|"")*+)"(?=\s)|([^ \t\n]*+))[ \t]*+(\n?)'
    else:
        mark = re.escape(separator)
        cell = rf' *+(?:"((?:[^"]|"")*+)" *+(?={mark}|\n)|([^{mark}\n]*+))(?:{mark}|(\n))'
    rows: list[list[str]] = [[]]
    for inside, bare, line_end in re.findall(cell, arrow.to_bytes(lines)[1].tobytes().decode()):
        if separator == " ":
            inside = inside.replace('\\"', '"')
        rows[-1].append((bare or inside.replace('""', '"')).strip())
        if line_end:
            rows.append([])
    return Rows.of(rows)
