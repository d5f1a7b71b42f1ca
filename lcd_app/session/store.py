"""Visits on the disk: a folder each, with a record and the user's own graphs. No Streamlit.

A folder is named by the hash of its token, so that seeing the names opens nothing.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4
from weakref import WeakKeyDictionary

from lcd_app.session import records
from lcd_app.session.records import Record
from lcd_app.session.sources import Source
from lcd_core.errors import LcdError
from lcd_core.files import as_path, write_whole, writing_whole
from lcd_core.graph import Graph
from lcd_core.io import load
from lcd_core.io.formats.saving import write_graph
from lcd_core.options import Option

_RECORD = "visit.json"
_FOLDERS = "visit-" + "[0-9a-f]" * 32
_DAYS = Option("float", 30, "", low=0, exclusive=True, name="LCD_STORE_DAYS")
_MEGABYTES = Option("float", 5_000, "", low=0, exclusive=True, name="LCD_STORE_MB")
_file_names: WeakKeyDictionary[Graph, str] = WeakKeyDictionary()


def file_name(graph: Graph) -> str:
    """A graph never changes, so it is written once, under a name of its own."""
    return _file_names.setdefault(graph, f"{uuid4().hex}.lcd")


@dataclass(frozen=True)
class Store:
    """A visit goes `days` after its last use, or sooner if newer ones need the `megabytes`."""

    folder: Path
    days: float = _DAYS.default
    megabytes: float = _MEGABYTES.default

    @classmethod
    def configured(cls) -> Store | None:
        """As LCD_STORE has it: a folder, "off", or nothing for the user's data folder."""
        from platformdirs import user_data_path

        place = os.environ.get("LCD_STORE", "")
        if place.lower() in ("off", "0", "false", "no"):
            return None
        folder = as_path(place) if place else user_data_path("lcd", appauthor=False) / "visits"
        days, megabytes = (
            option.parse(os.environ.get(option.name) or option.default)
            for option in (_DAYS, _MEGABYTES)
        )
        return cls(folder.absolute(), days, megabytes)

    def save(self, token: str, record: Record, graphs: Mapping[str, Graph]) -> None:
        """`graphs` are by file name. The record goes last, so it never names a missing file."""
        folder, content = self._folder_of(token), records.written(record)
        self._check_size(len(content) + sum(map(_least_size, graphs.values())))
        try:
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            folder.mkdir(0o700, exist_ok=True)
            new = {folder / name: graph for name, graph in graphs.items()}
            new = {path: graph for path, graph in new.items() if not path.exists()}
            try:
                for path, graph in new.items():
                    with writing_whole(path) as file:
                        write_graph(graph, file, None)
                sizes = ((folder / name).stat().st_size for name in graphs)
                self._check_size(len(content) + sum(sizes))
                write_whole(folder / _RECORD, content)
            except LcdError:
                for path in new:
                    path.unlink(missing_ok=True)
                raise
        except OSError as error:
            raise LcdError(f"Can't write to {self.folder}: {error.strerror}.") from None
        for path in folder.iterdir():
            if path.name not in (_RECORD, *graphs):
                with suppress(OSError):  # Windows can't remove a file that is still mapped.
                    path.unlink()
        self.prune()

    def open(self, token: str) -> tuple[Record, dict[str, Source]] | None:
        """The record and the user's own graphs, or None if there is no such visit."""
        self.prune()
        folder = self._folder_of(token)
        try:
            record = records.parsed((folder / _RECORD).read_bytes())
        except OSError:
            return None
        private = {}
        for name, entry in record["graphs"].items():
            graph = load(folder / entry["data"])
            _file_names[graph] = entry["data"]
            private[name] = Source(graph, name, entry["file"], entry["load_options"])
        with suppress(OSError):
            os.utime(folder)
        return record, private

    def forget(self, token: str) -> None:
        shutil.rmtree(self._folder_of(token), ignore_errors=True)

    def prune(self) -> None:
        """Remove the visits that are too old, and the oldest of those that don't fit."""
        visits = []
        for folder in self.folder.glob(_FOLDERS):
            with suppress(OSError):  # Another server may be pruning too.
                size = sum(path.stat().st_size for path in folder.iterdir())
                visits.append((folder.stat().st_mtime, size, folder))
        room, oldest = self.megabytes * 10**6, time.time() - self.days * 86_400
        for used, size, folder in sorted(visits, reverse=True):
            if used < oldest or size > room:
                shutil.rmtree(folder, ignore_errors=True)
            else:
                room -= size

    def _folder_of(self, token: str) -> Path:
        digest = hashlib.sha256(token.encode(errors="replace")).hexdigest()
        return self.folder / f"visit-{digest[:32]}"

    def _check_size(self, size: int) -> None:
        if size > self.megabytes * 10**6:
            raise LcdError(f"It is larger than the {self.megabytes:,g} MB that all may take.")


def _least_size(graph: Graph) -> int:
    return graph.indices.nbytes + graph.indptr.nbytes
