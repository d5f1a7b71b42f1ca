"""Rows as CSV records that read back exactly, and in which no text is a formula."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable
from typing import Any

from lcd_core.evaluation.rows import NAN, Row
from lcd_core.graph.names import NUMBER_PATTERN

_FORMULA = re.compile(rf"(?!{NUMBER_PATTERN}\Z)'*[=+\-@\t\r]")


def to_csv(columns: Iterable[str], rows: Iterable[Row]) -> bytes:
    names = list(columns)
    return b"".join([csv_line(names), *(csv_line(row[name] for name in names) for row in rows)])


def whole_records(contents: bytes) -> bytes:
    """A record ends at a line break outside quotes."""
    end = contents.rfind(b"\n") + 1
    quotes = contents.count(b'"', 0, end)
    while quotes % 2:
        earlier = contents.rfind(b"\n", 0, end - 1) + 1
        quotes -= contents.count(b'"', earlier, end)
        end = earlier
    return contents[:end]


def csv_line(values: Iterable[Any]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(map(_cell, values))
    return line.getvalue().encode(errors="surrogatepass")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else str(value)
    return f"'{value}" if _FORMULA.match(str(value)) else str(value)


def cell_value(cell: str, kind: type) -> Any:
    if kind is str:
        return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell
    if kind is bool:
        return cell == "True"
    return kind(cell) if cell or kind is int else NAN
