"""The Data page's controls: what to open, how to read it, and its ground truth."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from lcd_app.screens.data import actions
from lcd_app.session.state import Session
from lcd_app.session.uploads import File, Upload, present_truth
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_core.graph import Graph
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
_NO_WEIGHT = -1
_MAY_HAVE_SIDES = ("edges", "adjacency-list", "matrix", "matrix-market", "numpy", "matlab")
_DIRECTED_HELP = "Directions are drawn and exported. Methods take every edge as going both ways."
_TWO_MODE_HELP = "As with people and events: person 1 and event 1 are then different nodes."
_REPEATS_HELP = "For a log of contacts or messages: an edge weighs as much as it has rows."


def opener() -> None:
    files, pasted = st.tabs(["Open a file", "Paste text"])
    with files:
        _drop_zone("Graph file", "graph", actions.ask_to_open, is_multiple=True)
        st.caption(
            "A table, a matrix or a graph file of almost any kind, or a saved project. Choose its "
            "node table and ground truth together with it."
        )
    with pasted, st.form("data-paste", border=False):
        key = "data-pasted"
        example = "Ann, Bo\nBo, Cy\nCy, Ann"
        st.text_area("Edges", key=key, placeholder=example, label_visibility="collapsed")
        st.form_submit_button(
            "Open the text",
            on_click=lambda: actions.ask_to_open([File.pasted(st.session_state[key])]),
        )


def override_controls(upload: Upload, graph: Graph) -> None:
    """Each control shows what the reader found, until the user sets it."""
    reading = upload.reading
    if reading.format == "lcd" or not (
        reading.encoding or reading.format or reading.parts or upload.overrides
    ):
        return
    st.subheader("How it is read", anchor=False)

    def setter(keyword: str) -> Callable[[Any], None]:
        return lambda value: actions.ask_to_read(upload.changed(**{keyword: value}))

    def select(place: Any, label: str, keyword: str, titles: Mapping[Any, str]) -> None:
        value = upload.overrides.get(keyword, getattr(reading, keyword))
        _select(place, label, titles, value, setter(keyword))

    if reading.parts:
        select(st, "File or sheet", "part", {name: name for name in reading.parts})
    left, right = st.columns(2, wrap=False)
    formats = {key: name[0].upper() + name[1:] for key, name in FORMATS.items()}
    select(left, "Format", "format", formats)
    if reading.encoding and not reading.is_sheet:
        select(right, "Encoding", "encoding", _ENCODINGS)
    if reading.format in _TABLES:
        if not reading.is_sheet:
            left, right = st.columns(2, wrap=False)
            marks = {mark: name.title() for name, mark in SEPARATORS.items()}
            _select(left, "Separator", marks, reading.separator, setter("separator"), is_open=True)
        select(right, "First row", "header", {True: "A header", False: "Data"})
    if reading.format == "edges" and len(reading.titles) > 1:
        _end_controls(reading, setter("columns"))
    if _weight_titles(reading) or reading.weight_range:
        _weight_controls(upload, setter("weight"), setter("min_weight"))
    if reading.node_titles:
        labels: dict[Any, str] = {False: "The nodes' names"}
        labels |= {title: title for title in reading.node_titles[:_MOST_COLUMNS]}
        _select(st, "Label", labels, reading.label or False, setter("label"))
    _switches(upload, graph, setter)
    if upload.overrides:
        st.button(
            "Undo my changes",
            icon=":material/undo:",
            type="tertiary",
            on_click=lambda: actions.ask_to_read(replace(upload, overrides={})),
        )


def node_table_controls(upload: Upload) -> None:
    def use(table: File | None) -> None:
        actions.ask_to_read(replace(upload.changed(label=None), node_table=table))

    if upload.reading.format == "lcd" or (upload.error and upload.node_table is None):
        return
    st.subheader("Node table", anchor=False)
    if upload.node_table is None:
        _drop_zone("Node table", "nodes", lambda chosen: use(chosen[0]))
        if name := upload.reading.companions.get("nodes"):
            text.caption(f"Taken from {name}. Another would take its place.")
        else:
            st.caption("A row for each node: its name, then its label and other attributes.")
    else:
        label = text.plain(f"Remove {upload.node_table.name}")
        st.button(label, icon=":material/close:", on_click=use, args=(None,))


def truth_controls(state: Session) -> None:
    st.subheader("Ground truth", anchor=False)
    truth = present_truth(state)
    graph, file = truth.plain.graph, truth.given if isinstance(truth.given, File) else None
    origins: list[Any] = [None, *([file] if file else []), *graph.attributes]
    titles = ["As it came with the graph" if len(graph.true_sets) else "None"]
    titles += [f"File: {file.name}"] if file else []
    titles += [f"Attribute: {title}" for title in graph.attributes]
    if len(origins) > 1:
        chosen = origins.index(truth.given)
        options = dict(enumerate(titles))
        _select(st, "Taken from", options, chosen, lambda at: actions.ask_for_truth(origins[at]))
    if file:
        layouts = {key: title.capitalize() for key, title in TRUTH_LAYOUTS.items()}
        _select(
            st,
            "Layout",
            layouts,
            truth.reading.truth_layout,
            lambda layout: actions.ask_to_read(truth.changed(truth_layout=layout)),
        )
    _drop_zone("Ground-truth file", "truth", lambda chosen: actions.ask_for_truth(chosen[0]))
    st.caption("A community a line, a GMT or .circles file, or nodes and their labels.")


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
    if titles := _weight_titles(reading):
        _select(
            left,
            "Weight",
            {_NO_WEIGHT: "None", **titles},
            _NO_WEIGHT if reading.weight is None else reading.weight,
            lambda at: change_column(False if at == _NO_WEIGHT else _column(reading, at)),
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


def _weight_titles(reading: Reading) -> dict[int, str]:
    titles = enumerate(reading.titles[:_MOST_COLUMNS])
    return {at: title for at, title in titles if at not in (reading.columns or ())}


def _switches(upload: Upload, graph: Graph, setter: Callable[[str], Callable[[Any], None]]) -> None:
    reading, overrides = upload.reading, upload.overrides

    def switch(keyword: str, label: str, found: bool, explanation: str) -> None:
        value = overrides.get(keyword, found and not upload.error)
        st.toggle(label, help=explanation, **bound(f"data-{keyword}", value, setter(keyword)))

    with st.container(gap="xxsmall"):
        if not upload.error:
            switch("directed", "Edges have directions", graph.directed, _DIRECTED_HELP)
        if reading.format in _MAY_HAVE_SIDES:
            switch("two_mode", "Two kinds of node", reading.is_two_mode, _TWO_MODE_HELP)
        if reading.n_repeats and reading.format == "edges":
            switch("count_repeats", "Count repeated rows as weights", False, _REPEATS_HELP)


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
