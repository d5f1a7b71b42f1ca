"""Excel workbooks. Each sheet becomes CSV, so that one reader serves both."""

from __future__ import annotations

import csv
import datetime
import io
import warnings
from collections.abc import Callable
from typing import IO, Any, NamedTuple

import openpyxl

from lcd_core.errors import LcdError, ReadError

_MOST_ROWS = 2**20
"""As many as Excel has. openpyxl would count up to any row number that a file gives."""


class Sheet(NamedTuple):
    """`separator` is None for a single column, whose cells may be whole lines of a pasted table."""

    title: str
    text: bytes
    separator: str | None


def sheets_as_csv(stream: IO[bytes], spend: Callable[[int], None]) -> list[Sheet]:
    """The sheets that hold anything. `spend` is told of every cell."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which don't matter here.
            workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = [_as_csv(sheet, spend) for sheet in workbook.worksheets]
    except LcdError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for damaged files.
        cause = str(error.__cause__ or error).partition("\n")[0][:100]
        raise ReadError(f"The workbook is damaged ({cause}). Save it again, or as CSV.") from None
    return [sheet for sheet in sheets if sheet.text]


def _as_csv(sheet: Any, spend: Callable[[int], None]) -> Sheet:
    sheet.reset_dimensions()  # Many programs record them wrongly.
    rows, width = [], 0
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if number == _MOST_ROWS:
            raise ReadError("A sheet has more rows than Excel allows. Save it as CSV.")
        cells = [_as_text(value) for value in _without_empty_end(row)]
        spend(len(row) // 4 + 10 * len(cells) + sum(map(len, cells)))
        if any(cells):
            rows.append(cells)
            width = max(width, max(at for at, cell in enumerate(cells) if cell) + 1)
    spend(width * len(rows))
    text = io.StringIO()
    csv.writer(text).writerows(
        [*cells[:width], *[""] * (width - len(cells))] if any(cells[1:]) else cells[:1]
        for cells in rows
    )
    return Sheet(sheet.title, text.getvalue().encode(errors="replace"), "," if width > 1 else None)


def _without_empty_end(row: tuple[Any, ...]) -> tuple[Any, ...]:
    """One styled cell in the last column makes a row of 16,384."""
    width, n_values = 16, len(row) - row.count(None)
    while width < len(row) and width - row[:width].count(None) < n_values:
        width *= 2
    return row[:width]


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value)
