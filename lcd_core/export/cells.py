"""Text that stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from lcd_core.graph.names import NUMBER_PATTERN

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(NUMBER_PATTERN)


def safe_cell(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would run it as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A CSV file whose text cells are safe. None is an empty cell."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(
        [safe_cell(cell) if isinstance(cell, str) else cell for cell in row]
        for row in (header, *rows)
    )
    text = buffer.getvalue()
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")
