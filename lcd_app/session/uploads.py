"""A user's files, kept so that they can be read again with other overrides."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from lcd_app.session.state import Session
from lcd_core.errors import LcdError
from lcd_core.graph.names import Names
from lcd_core.io.loading import read
from lcd_core.io.reading import Overrides, Reading

_OPENED, _FAILED = "lcd-data-opened", "data-failed"
_ABOUT_COLUMNS = ("columns", "weight", "min_weight")
_OUTDATED_BY = {
    "part": ("format", "encoding", "separator", "header", *_ABOUT_COLUMNS),
    "format": ("header", *_ABOUT_COLUMNS),
    "separator": _ABOUT_COLUMNS,
    "header": ("columns", "weight"),
    "encoding": ("columns", "weight"),
    "weight": ("min_weight",),
}


class File(NamedTuple):
    """Only ever bytes: nothing that a visitor sends is taken as a path on the server."""

    name: str
    data: bytes

    @classmethod
    def of(cls, uploaded: Any) -> File:
        return cls(uploaded.name, uploaded.getvalue())

    @classmethod
    def pasted(cls, text: str) -> File:
        return cls("pasted text", text.encode(errors="replace"))

    def open(self) -> io.BytesIO:
        stream = io.BytesIO(self.data)
        stream.name = self.name
        return stream


@dataclass(eq=False)
class Upload:
    """Files and overrides, and what came of reading them: the graph's `names`, or an `error`."""

    files: list[File]
    node_table: File | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)
    names: Names | None = None
    error: str | None = None

    def changed(self, keyword: str, value: Any) -> Upload:
        """With one override set, and without those that it puts out of date."""
        dropped = (keyword, *_OUTDATED_BY.get(keyword, ()))
        kept = {name: old for name, old in self.overrides.items() if name not in dropped}
        return replace(self, overrides=kept if value is None else {**kept, keyword: value})


def open_upload(state: Session, uploaded: Any) -> None:
    """Make one or several of Streamlit's uploaded files the user's graph, or raise `LcdError`."""
    files = uploaded if isinstance(uploaded, list) else [uploaded]
    use_upload(state, Upload([File.of(file) for file in files]))


def use_upload(state: Session, wanted: Upload) -> None:
    """A failure leaves the graph as it is, and is kept so that the Data page can mend it."""
    upload = replace(wanted, reading=Reading(), error=None)
    try:
        upload.reading.asked = Overrides(**upload.overrides)
        nodes = upload.node_table and upload.node_table.open()
        graph = read([file.open() for file in upload.files], upload.reading, nodes=nodes)
    except LcdError as error:
        upload.error = str(error)
        state.kept[_FAILED] = upload
        raise
    upload.names = graph.nodes
    st.session_state[_OPENED] = upload
    state.use_own(graph, graph.title, _load_options(upload, graph.title))


def shown_upload(state: Session) -> Upload | None:
    """The upload that has just failed, or else the one that the present graph came from."""
    opened: Upload | None = st.session_state.get(_OPENED)
    is_present = opened is not None and opened.names is state.graph.nodes
    return state.kept.get(_FAILED) or (opened if is_present else None)


def forget_failure(state: Session) -> None:
    state.kept.pop(_FAILED, None)


def _load_options(upload: Upload, graph_file: str) -> dict[str, Any]:
    """The keywords with which `load(graph_file)` gives the same graph, for exported code."""
    names = {file.name for file in upload.files} - {graph_file}
    options = {**upload.overrides}
    if options.get("part") == graph_file:
        del options["part"]
    options |= {key: name for key, name in upload.reading.companions.items() if name in names}
    return options | ({"nodes": upload.node_table.name} if upload.node_table else {})
