"""What the text in a cell stands for: an integer name, a weight, an attribute."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lcd_core.arrays import Counts, Floats
from lcd_core.graph.names import natural_key
from lcd_core.io import arrow
from lcd_core.io.reading import Reading
from lcd_core.io.tables.rows import matches

_NUMBER = r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?"
is_number = re.compile(_NUMBER).fullmatch
"""Whether a text is a number, with a decimal point or a decimal comma."""
_NEVER_DECIMAL = "['’\u00a0\u2009\u202f]|^[$€£] ?| ?[$€£%]$"
"""Marks that only ever group thousands, and units."""
_MILLIONS = r",([0-9]{3}),([0-9]{3})|\.([0-9]{3})\.([0-9]{3})| ([0-9]{3}) ([0-9]{3})"
MOST_ATTRIBUTES = 500
BYTES_A_CELL = 40
"""What one node's value of one attribute costs while it is read, even if it is blank."""
NO_VALUE = frozenset(["", "-", ".", "NA", "N/A", "#N/A", "NaN", "nan", "null", "NULL", "None"])


def kinds_of(cells: Iterable[str]) -> set[str]:
    """Which of integer, decimal, date and word these are."""

    def kind(cell: str) -> str:
        if is_number(cell):
            return "integer" if cell.isdigit() else "decimal"
        return "date" if re.match(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(\b|T)", cell) else "word"

    return set(map(kind, cells))


def plain_integers(texts: pa.Array) -> Counts | None:
    """The values, if every text is a whole number that would be written back the same."""
    offsets, data = arrow.to_bytes(texts)
    sizes = np.diff(offsets)
    if len(texts) == 0:
        return np.zeros(0, np.int64)
    if sizes.min() == 0 or sizes.max() > 18 or data.min() < ord("0") or data.max() > ord("9"):
        return None
    if np.any((data[offsets[:-1]] == ord("0")) & (sizes > 1)):
        return None
    return arrow.to_numbers(texts.cast(pa.int64()))


def as_floats(texts: pa.Array) -> Floats:
    """The numbers in a column of text, and NaN where there is none."""
    if texts.null_count == 0:
        try:
            return arrow.to_numbers(texts.cast(pa.float64()))
        except pa.ArrowInvalid:
            pass
    texts = pc.replace_substring_regex(texts, _NEVER_DECIMAL, "")
    texts = pc.replace_substring_regex(texts, _MILLIONS, r"\1\2\3\4\5\6")
    texts = pc.replace_substring_regex(texts, r" ([0-9]{3})$", r"\1")
    texts = pc.replace_substring(texts, "\u2212", "-")
    # With both marks, as in 1,234.5 or 1.234,5, the first one groups thousands.
    texts = pc.replace_substring_regex(texts, r"[., ]([0-9]{3}[.,])", r"\1")
    valid = matches(texts, f"^{_NUMBER}$") & (arrow.lengths(texts) > 0)
    values = np.full(len(texts), np.nan)
    pointed = pc.replace_substring(arrow.keep(texts, valid), ",", ".")
    values[valid] = arrow.to_numbers(pc.ascii_ltrim(pointed, "+").cast(pa.float64()))
    if not valid.all():
        is_infinite = matches(texts, r"(?i)^\+?inf(inity)?$") & (arrow.lengths(texts) > 0)
        values[is_infinite] = np.inf
    return values


def as_float(value: object, default: float = np.nan) -> float:
    if value is None:
        return default
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return np.nan


def as_attribute(texts: pa.Array) -> pa.Array:
    """A column as integers or decimals if nothing is lost by it, else as text. Blanks are null."""
    filled = arrow.lengths(texts) > 0
    present = arrow.keep(texts, filled)
    if matches(present, r"^(0|-?[1-9][0-9]{0,17})$").all():
        present = present.cast(pa.int64())
    elif matches(present, r"^-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?$").all():
        decimals = present.cast(pa.float64())
        if len(decimals.unique()) == len(present.unique()):  # 1.1 and 1.10 are two codes.
            present = decimals
    return arrow.take(present, np.cumsum(filled) - 1, filled)


def as_text(value: Any) -> str:
    """A value from JSON or from Python as text. Several values are joined by semicolons."""
    if isinstance(value, str):
        return value.strip()
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, list | tuple | set | frozenset):
        items = value if isinstance(value, Sequence) else sorted(value, key=natural_key)
        return "; ".join(str(item) for item in items)
    return str(value)


def attribute_columns(
    records: Sequence[Mapping[Any, Any]], reading: Reading | None = None
) -> dict[str, pa.Array]:
    """A column for each key of the records. Nested mappings, such as drawing styles, are left."""
    found: dict[Any, dict[int, str]] = {}
    for row, record in enumerate(records):
        for key, value in record.items():
            # Each column is as long as the graph, so a key for each node would be quadratic.
            has_room = key in found or len(found) < MOST_ATTRIBUTES
            if has_room and not isinstance(value, Mapping):
                found.setdefault(key, {})[row] = as_text(value)
    if reading is not None:
        reading.afford(BYTES_A_CELL * len(found) * len(records))
    columns = {}
    for key, texts in found.items():
        if any(texts.values()):
            places = np.zeros(len(records), np.int64)
            places[list(texts)] = np.arange(1, len(texts) + 1)
            title = as_text(key).encode(errors="replace").decode()
            columns[title] = arrow.take(arrow.from_texts(["", *texts.values()]), places)
    return columns
