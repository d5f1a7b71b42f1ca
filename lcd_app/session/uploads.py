"""A user's files, kept so that they can be read again with other overrides."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lcd_app.session import limits
from lcd_app.session.opening import is_saved, open_saved
from lcd_app.session.sources import UPLOAD, Source
from lcd_app.session.state import Session
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.io import Limits
from lcd_core.io.loading import read
from lcd_core.io.reading import Overrides, Reading

_FAILED = "data-failed"
_LIMITS = {
    "file_bytes": limits.UPLOAD_MEGABYTES * 2**20,
    "unpacked_bytes": 2 * limits.UPLOAD_MEGABYTES * 2**20,
    "nodes": limits.UPLOAD_NODES,
    "edges": limits.UPLOAD_EDGES,
}
_ABOUT_COLUMNS = ("columns", "weight", "min_weight")
_OUTDATED_BY = {
    "part": ("format", "encoding", "separator", "header", "label", "two_mode", *_ABOUT_COLUMNS),
    "format": ("header", *_ABOUT_COLUMNS),
    "separator": _ABOUT_COLUMNS,
    "header": ("columns", "weight"),
    "encoding": ("columns", "weight"),
    "weight": ("min_weight", "count_repeats"),
    "count_repeats": ("weight", "min_weight"),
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
    """Files and overrides, and what the reader found in them, or its `error`."""

    files: list[File]
    node_table: File | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)
    error: str | None = None

    @property
    def size(self) -> int:
        return sum(len(file.data) for file in self.files)

    def changed(self, **settings: Any) -> Upload:
        """With these overrides set, and without those that they put out of date."""
        dropped = {name for keyword in settings for name in _OUTDATED_BY.get(keyword, ())}
        kept = {name: old for name, old in self.overrides.items() if name not in dropped}
        return replace(
            self, overrides={k: v for k, v in (kept | settings).items() if v is not None}
        )

    def read(self, reading: Reading) -> Graph:
        nodes = self.node_table and self.node_table.open()
        return read([file.open() for file in self.files], reading, nodes=nodes)


@dataclass(frozen=True, eq=False)
class Truth:
    """Ground truth that a user gave to the `plain` graph: a file, or an attribute's title."""

    plain: Source
    given: File | str | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)

    @property
    def size(self) -> int:
        return len(self.given.data) if isinstance(self.given, File) else 0

    def changed(self, **settings: Any) -> Truth:
        return replace(self, overrides={**self.overrides, **settings})

    def read(self, reading: Reading) -> Graph:
        truth = self.given.open() if isinstance(self.given, File) else self.given
        return read(self.plain.graph, reading, truth=truth)


def new_reading(overrides: Mapping[str, Any]) -> Reading:
    """Under the app's limits, but for those that LCD_LIMITS has moved."""
    given = Limits.of()
    own = {
        name: most
        for name, most in _LIMITS.items()
        if getattr(given, name) == getattr(Limits, name)
    }
    return Reading(Overrides(**overrides), replace(given, **own))


def open_upload(state: Session, uploaded: Any) -> None:
    """Open one or several of Streamlit's uploaded files, or raise `LcdError`."""
    open_files(state, [*map(File.of, uploaded if isinstance(uploaded, list) else [uploaded])])


def open_files(state: Session, files: list[File]) -> None:
    """A graph with its companions and gene sets, and then any project or result."""
    plain = [file for file in files if not is_saved(*file)]
    sets = next((file for file in plain if file.name.lower().endswith(".gmt")), None)
    if others := [file for file in plain if file is not sets]:
        use_upload(state, Upload(others))
    if sets:
        _use_sets(state, sets, as_truth=bool(others) and not len(state.graph.true_sets))
    for file in files:
        open_saved(state, *file)


def _use_sets(state: Session, sets: File, as_truth: bool) -> None:
    try:
        if as_truth:
            use_truth(state, sets, {})
        state.findings.use_gene_sets(state.graph, *sets)
    except LcdError as error:
        state.problems.append(f"The sets of {sets.name} were not taken. {error}")


def use_upload(state: Session, wanted: Upload) -> None:
    """A failure leaves the graph as it is, and is kept so that the Data page can mend it."""
    upload = replace(wanted, reading=Reading(), error=None)
    try:
        upload.reading = new_reading(upload.overrides)
        graph = upload.read(upload.reading)
    except LcdError as error:
        upload.error = str(error)
        state.derived[_FAILED] = upload
        raise
    state.use(Source(graph, UPLOAD, graph.title, _load_options(upload, graph.title), upload))


def use_truth(state: Session, given: File | str | None, overrides: Mapping[str, Any]) -> None:
    """Other users of a shared graph keep their own truth. A failure changes nothing."""
    plain = present_truth(state).plain
    if not isinstance(given, File) and given not in plain.graph.attributes:
        state.use(plain)  # Any other text would be tried as a path.
        return
    truth = Truth(plain, given, overrides, new_reading(overrides))
    graph = truth.read(truth.reading)
    name = given.name if isinstance(given, File) else given
    options = {**plain.load_options, "truth": name, **overrides}
    state.use(replace(plain, graph=graph, load_options=options, origin=truth))


def present_truth(state: Session) -> Truth:
    origin = state.source.origin
    return origin if isinstance(origin, Truth) else Truth(state.source)


def present_upload(state: Session) -> Upload | None:
    """The upload that the present graph came from."""
    origin = state.source.origin
    origin = origin.plain.origin if isinstance(origin, Truth) else origin
    return origin if isinstance(origin, Upload) else None


def shown_upload(state: Session) -> Upload | None:
    """The upload that has just failed, or else the present one."""
    return state.derived.get(_FAILED) or present_upload(state)


def forget_failure(state: Session) -> None:
    state.derived.pop(_FAILED, None)


def _load_options(upload: Upload, graph_file: str) -> dict[str, Any]:
    """The keywords with which `load(graph_file)` gives the same graph, for exported code."""
    names = {file.name for file in upload.files} - {graph_file}
    options = {**upload.overrides}
    if options.get("part") == graph_file:
        del options["part"]
    options |= {key: name for key, name in upload.reading.companions.items() if name in names}
    return options | ({"nodes": upload.node_table.name} if upload.node_table else {})
