"""Beside the picture: the cards, and tabs for members, reasons, exports and the method's help."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.explore import members
from lcd_app.screens.explore.reading import Reading
from lcd_app.session.state import Session, session
from lcd_app.ui import text
from lcd_app.ui.canvas.component import mount, save_buttons
from lcd_app.ui.querying import Querying
from lcd_app.ui.widgets.methods import method_help
from lcd_app.ui.widgets.search import node_search
from lcd_core.export.formats import FORMATS
from lcd_core.export.snippet import python_snippet
from lcd_core.io import samples
from lcd_core.methods.registry import get_method
from lcd_core.result import Result
from lcd_core.stages import counted

_SAVED_IN_BROWSER = (".svg", ".png")
_ROW_HEIGHT, _MOST_ROWS_IN_SIGHT = 28, 13


def community_cards(reading: Reading) -> None:
    result = reading.result
    data = {"cards": members.cards(result, reading.colours()), "chosen": reading.singled}
    mount("cards", "lcd-cards", data, lambda event: reading.single_out(event["number"]))
    with st.container(key="lcd-notes"):
        if len(result.members) > members.MOST_CARDS:
            text.caption(f"The best {members.MOST_CARDS} of {len(result.members):,} communities.")
        for note in result.notes:
            (text.warning if result.limited else text.note)(note)


def tabs(state: Session, reading: Reading) -> None:
    """Only the open tab is worked out."""
    parts = {
        "Members": partial(_members, reading),
        "Why?": partial(_why, reading.result),
        "Export": partial(_exports, state, reading.result),
        "About": partial(_about, state),
    }
    for tab, show in zip(
        st.tabs(list(parts), key="lcd-tab", on_change="rerun"), parts.values(), strict=True
    ):
        if tab.open:
            with tab:
                show()


def _members(reading: Reading) -> None:
    table, left_out = members.member_table(reading.result, reading.singled)
    formats = {
        name: st.column_config.NumberColumn(format=members.number_format(table[name].to_pylist()))
        for name in table.column_names
        if table[name].type == "double"
    }
    st.dataframe(
        table,
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=37 + _ROW_HEIGHT * min(max(len(table), 1), _MOST_ROWS_IN_SIGHT),
        placeholder="",
        column_config=formats,
        key="lcd-members",
    )
    if left_out:
        text.caption(f"{counted(left_out, 'more member')} in the CSV file, under Export.")


@st.fragment
def _why(result: Result) -> None:
    st.caption("Rest the pointer on any node in the picture, or name one here.")
    if picked := node_search(
        result.graph, key="lcd-why", placeholder="Why is this node in, or out?"
    ):
        session().kept["why"] = picked[0]
    if (node := session().kept.get("why")) is not None:
        st.markdown(text.plain(result.run.why(node)))


def _exports(state: Session, result: Result) -> None:
    stem = Querying.of(state).file_stem(result.method)
    with st.container(horizontal=True, gap="xsmall"):
        save_buttons()
        for ending, kind in FORMATS.items():
            if ending not in _SAVED_IN_BROWSER:
                content = partial(kind.write, result)
                st.download_button(kind.title, content, stem + ending, kind.mime, on_click="ignore")
    st.caption("The address bar holds a link to this view.")
    st.markdown("**Do this in Python**")
    st.code(python_snippet(result, state.source.file, state.source.load_options), wrap_lines=True)


def _about(state: Session) -> None:
    method_help(get_method(state.choice.method))
    graph = state.graph
    size = f"{counted(graph.n_nodes, 'node')} and {counted(graph.n_edges, 'edge')}."
    sample = None if state.source.name in state.private else samples().get(state.source.file)
    title, story = (sample.title, f"{sample.description} {size}") if sample else (graph.title, size)
    st.markdown(f"**{text.plain(title)}.** {text.plain(story)}")
    for line in [sample.credit] if sample else graph.notes:
        text.caption(line)
