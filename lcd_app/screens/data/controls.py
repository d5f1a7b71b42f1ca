"""The Data page's controls: what to open, how to read it, and its ground truth."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from lcd_app.screens.data import actions
from lcd_app.screens.data.truth import present_truth
from lcd_app.session.state import Session
from lcd_app.session.uploads import File, Upload
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_core.io.reading import FORMATS, SEPARATORS, TRUTH_LAYOUTS, Column, Reading

_TABLES = ("edges", "adjacency-list", "matrix", "sif", None)
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1253": "Greek (cp1253)",
    "cp1254": "Turkish (cp1254)",
    "cp1255": "Hebrew (cp1255)",
    "cp1256": "Arabic (cp1256)",
    "cp1257": "Baltic (cp1257)",
    "cp932": "Japanese (cp932)",
    "gb18030": "Chinese (GB 18030)",
    "cp950": "Chinese (Big5)",
    "cp949": "Korean (cp949)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS (cp850)",
}
_MOST_COLUMNS = 200


def opener() -> None:
    files, pasted = st.tabs(["Open a file", "Paste text"])
    with files:
        _drop_zone("Graph file", "graph", lambda chosen: actions.ask_to_open(Upload(chosen)), True)
        st.caption(
            "An edge list, CSV, xlsx, matrix, GraphML, GEXF, GML, Pajek, SIF or JSON file, also "
            "zipped. Its node table and ground truth can come with it."
        )
    with pasted, st.form("data-paste", border=False):
        key = "data-pasted"
        example = "Ann, Bo\nBo, Cy\nCy, Ann"
        st.text_area("Edges", key=key, placeholder=example, label_visibility="collapsed")
        st.form_submit_button(
            "Open the text",
            on_click=lambda: actions.ask_to_open(Upload([File.pasted(st.session_state[key])])),
        )


def override_controls(upload: Upload) -> None:
    """Each control shows what the reader found, until the user sets it."""
    reading = upload.reading
    if reading.format == "lcd" or not (reading.encoding or reading.parts or upload.overrides):
        return
    st.subheader("How it is read", anchor=False)

    def setter(keyword: str) -> Callable[[Any], None]:
        return lambda value: actions.ask_to_open(upload.changed(keyword, value))

    def select(place: Any, label: str, keyword: str, titles: Mapping[Any, str]) -> None:
        value = upload.overrides.get(keyword, getattr(reading, keyword))
        _select(place, label, titles, value, setter(keyword))

    if reading.parts:
        select(st, "File or sheet", "part", {name: name for name in reading.parts})
    left, right = st.columns(2, wrap=False)
    formats = {key: name[0].upper() + name[1:] for key, name in FORMATS.items()}
    select(left, "Format", "format", formats)
    if not reading.is_sheet:
        select(right, "Encoding", "encoding", _ENCODINGS)
    if reading.format in _TABLES:
        if not reading.is_sheet:
            left, right = st.columns(2, wrap=False)
            marks = {mark: name.title() for name, mark in SEPARATORS.items()}
            _select(left, "Separator", marks, reading.separator, setter("separator"), is_open=True)
        select(right, "First row", "header", {True: "A header", False: "Data"})
    if reading.format == "edges" and len(reading.titles) > 1:
        _end_controls(reading, setter("columns"))
    if len(reading.titles) > 2 * (reading.format == "edges") or reading.weight_range:
        _weight_controls(upload, setter("weight"), setter("min_weight"))
    if upload.overrides:
        st.button(
            "Undo my changes",
            icon=":material/undo:",
            type="tertiary",
            on_click=lambda: actions.ask_to_open(replace(upload, overrides={})),
        )


def node_table_controls(upload: Upload) -> None:
    def use(table: File | None) -> None:
        actions.ask_to_open(replace(upload, node_table=table))

    if upload.reading.format == "lcd" or (upload.error and upload.node_table is None):
        return
    st.subheader("Node table", anchor=False)
    if upload.node_table is None:
        _drop_zone("Node table", "nodes", lambda chosen: use(chosen[0]))
        st.caption("A row for each node: its name, then its label and other attributes.")
    else:
        label = text.plain(f"Remove {upload.node_table.name}")
        st.button(label, icon=":material/close:", on_click=use, args=(None,))


def truth_controls(state: Session) -> None:
    st.subheader("Ground truth", anchor=False)
    truth = present_truth(state)
    graph, file = truth.plain.graph, truth.origin if isinstance(truth.origin, File) else None
    origins: list[Any] = [None, *([file] if file else []), *graph.attributes]
    titles = ["As it came with the graph" if len(graph.true_sets) else "None"]
    titles += [f"File: {file.name}"] if file else []
    titles += [f"Attribute: {title}" for title in graph.attributes]
    if len(origins) > 1:
        chosen = origins.index(truth.origin)
        options = dict(enumerate(titles))
        _select(st, "Taken from", options, chosen, lambda at: actions.ask_for_truth(origins[at]))
    if file:
        layouts = {key: title.capitalize() for key, title in TRUTH_LAYOUTS.items()}
        _select(st, "Layout", layouts, truth.layout, lambda new: actions.ask_for_truth(file, new))
    _drop_zone("Ground-truth file", "truth", lambda chosen: actions.ask_for_truth(chosen[0]))
    st.caption("A community a line, a .circles file, LFR's community.dat, or nodes and labels.")


def _end_controls(reading: Reading, change: Callable[[Any], None]) -> None:
    ends = reading.columns or (None, None)

    def choose(side: int, at: int) -> None:
        other = ends[1 - side]
        if other is None or other == at:  # Taking the other end's column swaps the two.
            other = int(at == 0) if ends[side] in (None, at) else ends[side]
        pair = [_column(reading, at), _column(reading, other or 0)]
        change(pair[::-1] if side else pair)

    titles = dict(enumerate(reading.titles[:_MOST_COLUMNS]))
    left, right = st.columns(2, wrap=False)
    _select(left, "Source column", titles, ends[0], lambda at: choose(0, at))
    _select(right, "Target column", titles, ends[1], lambda at: choose(1, at))


def _weight_controls(
    upload: Upload, change_column: Callable[[Any], None], change_least: Callable[[Any], None]
) -> None:
    reading = upload.reading
    left, right = st.columns(2, wrap=False)
    titles = dict(enumerate(reading.titles[:_MOST_COLUMNS]))
    titles = {at: title for at, title in titles.items() if at not in (reading.columns or ())}
    if titles:
        _select(
            left, "Weight", titles, reading.weight, lambda at: change_column(_column(reading, at))
        )
    low, high = reading.weight_range or (0, 0)
    (right if titles else left).number_input(
        "Least weight",
        value=None,
        format="%g",
        step=1.0 if high - low > 3 else 0.1,
        placeholder=f"{low:g} to {high:g}" if reading.weight_range else "",
        disabled=reading.weight_range is None and "min_weight" not in upload.overrides,
        help="Only the edges that weigh at least this much are kept.",
        **bound("data-least-weight", upload.overrides.get("min_weight"), change_least),
    )


def _column(reading: Reading, at: int) -> Column:
    title = reading.titles[at]
    return title if reading.titles.count(title) == 1 else at + 1


def _select(
    place: Any,
    label: str,
    titles: Mapping[Any, str],
    value: Any,
    change: Callable[[Any], None],
    is_open: bool = False,
) -> None:
    options = {**titles} if value is None or value in titles else {**titles, value: str(value)}
    place.selectbox(
        label,
        list(options),
        format_func=lambda option: options.get(option, option),
        placeholder="Choose",
        accept_new_options=is_open,
        **bound(f"data-{label}", value, change),
    )


def _drop_zone(
    label: str, name: str, receive: Callable[[list[File]], None], is_multiple: bool = False
) -> None:
    """It empties after each drop, so that a new file takes the place of the last."""
    counter = f"data-drops-{name}"
    key = f"data-{name}-{st.session_state.setdefault(counter, 0)}"

    def dropped() -> None:
        if uploaded := st.session_state[key]:
            st.session_state[counter] += 1
            receive([File.of(file) for file in (uploaded if is_multiple else [uploaded])])

    st.file_uploader(
        label,
        key=key,
        accept_multiple_files=is_multiple,
        on_change=dropped,
        label_visibility="collapsed",
    )
