"""Rows in a CSV file as they are finished, so that an interrupted run can go on from there.

A row's last cell, `run`, reads `v2-r3-w<weights>-<digest>`: the format's version, the method's
revision, a digest of the weights if the row went by them, and a digest of the graph and the scoring
settings. Version 1 has only `v1-<digest>`, and stands for revision 1 without weights.
"""

from __future__ import annotations

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from lcd_core.errors import LcdError
from lcd_core.evaluation.locking import open_locked
from lcd_core.evaluation.records import cell_value, csv_line, whole_records
from lcd_core.evaluation.rows import Row
from lcd_core.files import write_whole
from lcd_core.stages import counted

FORMAT_VERSION = 2
_RUN = "run"
_STAMP = re.compile(r"v([0-9]+)-(?:r([0-9]+)-)?(?:w(\w+)-)?(.+)")
_END_OF_RECORD = re.compile(rb",v[0-9]+-[\w-]+\r?\n")
_REMEDY = "Choose another output file, or delete this one to start again."


class Origin(NamedTuple):
    """A method's revision, and a digest of the weights that it went by, if any."""

    revision: int = 1
    weights: str = ""


class _Saved(NamedTuple):
    row: Row
    origin: Origin
    stamp: str


class Journal:
    """The rows that an open file had, and a way to add more.

    A row is known by its method, its query and, in a sweep, the value of the setting `varied`.
    `origins` has this run's methods. A saved row of theirs from another revision is `outdated`.
    """

    def __init__(
        self,
        file: BinaryIO,
        columns: Mapping[str, type],
        varied: str | None,
        digest: str,
        origins: Mapping[str, Origin] | None = None,
    ) -> None:
        self._file, self._columns, self._digest = file, columns, digest
        self._origins = origins or {}
        self._header = csv_line([*columns, _RUN])
        self._saved = self._recover()
        self._earlier = {
            (varied and row[varied], row["method"], row["query"]): row for row, _, _ in self._saved
        }
        self.notes: list[str] = []
        self.outdated = Counter(
            (each.row["method"], each.origin.revision) for each in filter(self._is_old, self._saved)
        )

    def finished(self, value: Any, method: str, query: Any) -> Row | None:
        row = self._earlier.get((value, method, str(query)))
        return row and row | {"query": query}

    def add(self, row: Row) -> None:
        revision, weights = self._origins.get(row["method"], Origin())
        by_weights = f"w{weights}-" if weights else ""
        stamp = f"v{FORMAT_VERSION}-r{revision}-{by_weights}{self._digest}"
        self._file.write(self._line(row, stamp))
        self._file.flush()

    def with_outdated_renamed(self) -> bytes:
        """The file's contents, in which each outdated row's method has its revision in its name."""
        lines = [self._header]
        for saved in self._saved:
            row = saved.row
            if self._is_old(saved):
                row = row | {"method": _old_name(row["method"], saved.origin.revision)}
            lines.append(self._line(row, saved.stamp))
        return b"".join(lines)

    def _line(self, row: Row, stamp: str) -> bytes:
        return csv_line([*(row[name] for name in self._columns), stamp])

    def _is_old(self, saved: _Saved) -> bool:
        now = self._origins.get(saved.row["method"], saved.origin)
        return now.revision != saved.origin.revision

    def _recover(self) -> list[_Saved]:
        """Read the whole records. A last one that was cut short is removed, once all is well."""
        self._file.seek(0)
        start = self._file.read(len(self._header))
        if not self._header.startswith(start):
            raise self._refusal("holds something other than this run")
        contents, missing = self._file.read(), self._header[len(start) :]
        if contents.rstrip(b"\r").endswith(f"-{self._digest}".encode()):  # Only its line end went.
            missing = b"\n" if contents.endswith(b"\r") else b"\r\n"
            contents += missing
        body = whole_records(contents)
        if _END_OF_RECORD.search(contents, len(body)):  # A stray quote hides whole rows.
            raise self._refusal("has a damaged row")
        try:
            text = io.StringIO(body.decode(errors="surrogatepass"), newline="")
            saved = list(map(self._parse, filter(None, csv.reader(text))))
        except (ValueError, csv.Error):
            raise self._refusal("has a damaged row") from None
        self._check_weights(saved)
        if len(body) < len(contents):
            self._file.truncate(len(start) + len(body))
        self._file.write(missing)
        self._file.flush()
        return saved

    def _parse(self, cells: list[str]) -> _Saved:
        stamp = _STAMP.fullmatch(cells[-1])
        if stamp is None:
            raise ValueError(cells[-1])
        version, revision, weights, digest = stamp.groups()
        if int(version) > FORMAT_VERSION:
            raise self._refusal(f"is of version {version}, from a later release")
        pairs = list(zip(self._columns.items(), cells[:-1], strict=True))
        if digest != self._digest:
            raise self._refusal("is from another graph, ground truth or setting")
        row = {name: cell_value(cell, kind) for (name, kind), cell in pairs}
        return _Saved(row, Origin(int(revision or 1), weights or ""), cells[-1])

    def _check_weights(self, saved: list[_Saved]) -> None:
        ours = {origin.weights for origin in self._origins.values()} - {""}
        for row, origin, _ in saved:
            if ours and origin.weights and origin.weights not in ours:
                raise self._refusal("is from a graph with other weights")
            if self._origins.get(row["method"], origin).weights != origin.weights:
                then = "with" if origin.weights else "without"
                raise self._refusal(f"has rows of {row['method']} {then} weights")

    def _refusal(self, reason: str) -> LcdError:
        return LcdError(f"{self._file.name} {reason}. {_REMEDY}")


@contextmanager
def open_journal(
    path: Path,
    columns: Mapping[str, type],
    varied: str | None,
    digest: str,
    origins: Mapping[str, Origin] | None = None,
) -> Iterator[Journal]:
    """Outdated rows stay in the file under another name, and the journal's `notes` say so."""
    with open_locked(path) as file:
        found = Journal(file, columns, varied, digest, origins)
        if not found.outdated:
            yield found
            return
        if sys.platform == "win32":  # Where an open file can't be replaced.
            file.close()
        write_whole(path, found.with_outdated_renamed())
    with open_locked(path) as file:
        journal = Journal(file, columns, varied, digest, origins)
        journal.notes = [
            f"{path.name} had {counted(count, 'row')} from another revision of {method}, whose "
            f"answers differ. They stay in it as {_old_name(method, revision)!r}, and are not used."
            for (method, revision), count in found.outdated.items()
        ]
        yield journal


def _old_name(method: str, revision: int) -> str:
    return f"{method} (revision {revision})"
