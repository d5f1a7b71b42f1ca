"""A project: one zip file with a graph, and the record of the work on it. No Streamlit."""

from __future__ import annotations

import io
import zipfile
import zlib
from typing import NamedTuple

from lcd_app.session import limits, records, sources
from lcd_app.session.records import Record
from lcd_app.session.sources import UPLOAD, Source
from lcd_app.session.state import Session
from lcd_core.errors import ReadError
from lcd_core.io import Limits, load
from lcd_core.io.formats.saving import write_graph

SUFFIX = ".lcdproj"
_RECORD, _GRAPH = "project.json", "graph.lcd"
_FIRST_NAME_AT = 30
"""Where a zip file has the name of its first member."""
_UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, ValueError)


class Project(NamedTuple):
    source: Source
    record: Record

    def open_in(self, state: Session) -> None:
        state.use(self.source)
        records.restore_findings(state, self.record)
        records.restore_view(state, self.record)

    def launched(self) -> Project:
        """Make its graph the one that every visit starts with."""
        graph = self.source.graph
        sources.set_launch_graph(graph, self.source.file, self.source.load_options)
        shared = sources.shared()
        return Project(
            shared, records.about_one_graph(self.record, UPLOAD, graph.title, shared.name)
        )


def is_project(name: str, start: bytes) -> bool:
    return name.lower().endswith(SUFFIX) or (
        start.startswith(b"PK") and start.startswith(_RECORD.encode(), _FIRST_NAME_AT)
    )


def write_project(state: Session) -> bytes:
    source, binary, content = state.source, io.BytesIO(), io.BytesIO()
    record = records.record_of(state, {source.name: _GRAPH})
    record = records.about_one_graph(record, source.name, source.graph.title, UPLOAD)
    write_graph(source.graph, binary, None)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_RECORD, records.written(record))
        archive.writestr(_GRAPH, binary.getbuffer())
    return content.getvalue()


def read_project(content: bytes) -> Project:
    """All of it is checked here, so that a refusal changes nothing."""
    record = records.parsed(_unpacked(content, _RECORD, limits.RECORD_MEGABYTES))
    records.check_shape(record["graphs"], {UPLOAD: dict})
    described = record["graphs"][UPLOAD]
    binary = io.BytesIO(_unpacked(content, described["data"], limits.PROJECT_MEGABYTES))
    binary.name = _GRAPH
    source = Source(load(binary), UPLOAD, described["file"], described["load_options"])
    return Project(source, records.about_one_graph(record, UPLOAD, source.graph.title, UPLOAD))


def _unpacked(content: bytes, name: str, most_megabytes: int) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = archive.getinfo(name)
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            if member.file_size > most_megabytes * 10**6:
                raise ReadError(f"Its {name} is past the app's limit of {most_megabytes:,} MB.")
            Limits.of().check_unpacked(member.file_size, len(content))
            with archive.open(member) as file:
                return file.read(member.file_size + 1)  # The extra byte has the checksum tested.
    except (*_UNPACKING_ERRORS, RuntimeError):
        raise ReadError(f"It is damaged, or is no project: its {name} can't be unpacked.") from None
