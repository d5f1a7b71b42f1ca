"""Rows in a CSV file as they are finished, so that an interrupted run can go on from there."""

from __future__ import annotations

import csv
import io
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from lcd_core.errors import LcdError
from lcd_core.evaluation.rows import NAN, Row
from lcd_core.graph.names import NUMBER_PATTERN

FORMAT_VERSION = 1
_RUN = "run"
"""The last column: the format's version, and a digest of the graph and the scoring settings."""

_FORMULA = re.compile(rf"(?!{NUMBER_PATTERN}\Z)'*[=+\-@\t\r]")
_REMEDY = "Choose another output file, or delete this one to start again."


class Journal:
    """The rows that an open file had, and a way to add more.

    A row is known by its method, its query and, in a sweep, the value of the setting `varied`.
    """

    def __init__(
        self, file: BinaryIO, columns: Mapping[str, type], varied: str | None, digest: str
    ) -> None:
        self._file, self._columns = file, columns
        self._run = f"v{FORMAT_VERSION}-{digest}"
        self._earlier = {
            (varied and row[varied], row["method"], row["query"]): row for row in self._recover()
        }

    def finished(self, value: Any, method: str, query: Any) -> Row | None:
        row = self._earlier.get((value, method, str(query)))
        return row and row | {"query": query}

    def add(self, row: Row) -> None:
        self._file.write(_line([*(row[name] for name in self._columns), self._run]))
        self._file.flush()

    def _recover(self) -> list[Row]:
        """Read the whole records. A last one that was cut short is removed, once all is well."""
        header = _line([*self._columns, _RUN])
        self._file.seek(0)
        start = self._file.read(len(header))
        if not header.startswith(start):
            raise LcdError(f"{self._file.name} holds something other than this run. {_REMEDY}")
        body = _whole_records(self._file.read())
        try:
            text = io.StringIO(body.decode(errors="surrogatepass"), newline="")
            rows = list(map(self._parse, filter(None, csv.reader(text))))
        except (ValueError, csv.Error):
            raise LcdError(f"{self._file.name} has a damaged row. {_REMEDY}") from None
        self._file.truncate(len(start) + len(body))
        self._file.write(header[len(start) :])
        self._file.flush()
        return rows

    def _parse(self, cells: list[str]) -> Row:
        pairs = list(zip(self._columns.items(), cells[:-1], strict=True))
        if cells[-1] != self._run:
            raise LcdError(
                f"{self._file.name} is from another graph, ground truth or setting. {_REMEDY}"
            )
        return {name: _value(cell, kind) for (name, kind), cell in pairs}


@contextmanager
def open_journal(
    path: Path, columns: Mapping[str, type], varied: str | None, digest: str
) -> Iterator[Journal]:
    try:
        file = path.open("ab+")
    except OSError as error:
        reason = error.strerror or "it is not a plain file"
        raise LcdError(f"{path} can't be written: {reason}. Choose another file.") from None
    with file:
        _lock(file)
        yield Journal(file, columns, varied, digest)


def to_csv(columns: Iterable[str], rows: Iterable[Row]) -> bytes:
    """CSV in which no text can be taken for a spreadsheet's formula."""
    names = list(columns)
    return b"".join([_line(names), *(_line(row[name] for name in names) for row in rows)])


def _lock(file: BinaryIO) -> None:
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):  # Some file systems have no locks.
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise LcdError(
                    f"Another run is writing {file.name}. Wait for it, or choose another file."
                ) from None


def _whole_records(contents: bytes) -> bytes:
    """A record ends at a line break outside quotes."""
    end = contents.rfind(b"\n") + 1
    quotes = contents.count(b'"', 0, end)
    while quotes % 2:
        earlier = contents.rfind(b"\n", 0, end - 1) + 1
        quotes -= contents.count(b'"', earlier, end)
        end = earlier
    return contents[:end]


def _line(values: Iterable[Any]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(map(_cell, values))
    return line.getvalue().encode(errors="surrogatepass")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else str(value)
    return f"'{value}" if _FORMULA.match(str(value)) else str(value)


def _value(cell: str, kind: type) -> Any:
    if kind is str:
        return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell
    if kind is bool:
        return cell == "True"
    return kind(cell) if cell or kind is int else NAN
