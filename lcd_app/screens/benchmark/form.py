"""The widgets that set up a benchmark, and those that generate a graph."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.screens.benchmark.generating import EDGES_FILE, TRUTH_FILE, checked_for_app, zipped
from lcd_app.screens.benchmark.runs import MEMBERSHIPS, Plan
from lcd_app.session import sources
from lcd_app.session.choices import choose, title_of
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.graphs import graph_picker
from lcd_app.ui.widgets.methods import method_select
from lcd_app.ui.widgets.options import edit_options, option_widgets
from lcd_core.errors import LcdError
from lcd_core.evaluation.choices import default_methods, parse_choices
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.generators.lfr import generate_lfr
from lcd_core.generators.lfr_settings import LfrSettings
from lcd_core.graph import Graph
from lcd_core.methods.registry import get_method, methods
from lcd_core.options import declared

_SUBJECTS = {"One graph": None, "Sweep mu": "mu", "Sweep om": "om"}
_SWEPT_VALUES = {"mu": "0.1, 0.2, 0.3, 0.4, 0.5", "om": "2, 3, 4, 5, 6"}
_RANDOM, _BY_COUNT, _FROM_FILE = "Random", "By memberships", "File"
_METHODS, _DRAFT, _SETTINGS = "benchmark-methods", "benchmark-draft", "benchmark-lfr"
_KEPT: dict[str, Any] = {"persist_state": "session"}


def plan_form(state: Session) -> Plan:
    subject = _one_of("Graphs", list(_SUBJECTS), "benchmark-subject")
    varied, values = _SUBJECTS[subject], []
    if varied is None:
        graph_picker(state, width=400)
        with st.popover("Generate an LFR graph", icon=":material/casino:", width="stretch"):
            _lfr_settings()
            _generate_button(state)
    else:
        typed = st.text_input(
            f"Values of {varied}",
            _SWEPT_VALUES[varied],
            help=f"An LFR graph is generated for each. {declared(LfrSettings)[varied].help}",
            key=f"benchmark-values-{varied}",
            **_KEPT,
        )
        values = re.findall(r"[^\s,;]+", typed)
        with st.popover("Other settings of the graphs", icon=":material/tune:", width="stretch"):
            _lfr_settings(without=varied)
    chosen = _method_list()
    queries, keywords = _queries()
    settings = st.session_state.get(_SETTINGS, {})
    return Plan(state.source, chosen, queries, keywords | _scoring(), varied, values, settings)


def use_generated(state: Session, graph: Graph) -> None:
    state.use_generated(graph, EDGES_FILE, {"truth": TRUTH_FILE})


def _one_of(label: str, words: list[str], key: str) -> str:
    return st.segmented_control(
        label, words, default=words[0], required=True, width="stretch", key=key, **_KEPT
    )


def _lfr_settings(without: str = "") -> None:
    values: Mapping[str, Any] = st.session_state.get(_SETTINGS, {})
    options = {name: option for name, option in declared(LfrSettings).items() if name != without}
    change = partial(st.session_state.__setitem__, _SETTINGS)
    with st.container(horizontal=True, width=520, gap="xsmall", key="lcd-lfr-settings"):
        edit_options(options, values, change, key="lfr")


def _generate_button(state: Session) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        pressed = st.button("Generate", type="primary")
        if state.source.name == sources.GENERATED:
            make = partial(zipped, state.graph)
            st.download_button("Download its files", make, "lfr.zip", on_click="ignore")
    if pressed:
        try:
            with st.spinner("Generating"):
                graph = generate_lfr(**vars(checked_for_app(st.session_state.get(_SETTINGS, {}))))
        except LcdError as error:
            text.error(error)
        else:
            use_generated(state, graph)
            st.rerun()
    elif state.source.name == sources.GENERATED:
        graph = state.graph
        text.caption(
            f"Now in use on every page: {graph.n_nodes:,} nodes, {graph.n_edges:,} edges and "
            f"{len(graph.true_sets):,} communities."
        )


def _method_list() -> list[str]:
    chosen: list[str] = st.session_state.setdefault(_METHODS, default_methods())
    change = partial(st.session_state.__setitem__, _METHODS)
    st.multiselect(
        "Methods",
        list(dict.fromkeys([*methods(), *chosen])),
        format_func=lambda label: title_of(parse_choices(label)[0]),
        **bound("benchmark-method-list", chosen, change),
    )
    with (
        st.popover("Add one with other options", icon=":material/add:", width="stretch"),
        st.container(width=330, gap="xsmall"),
    ):
        method = st.session_state.get(_DRAFT, next(iter(methods())))
        method_select(method, partial(st.session_state.__setitem__, _DRAFT), key=f"{_DRAFT}-method")
        options = option_widgets(get_method(method).options, key=f"{_DRAFT}-{method}")
        label = choose(method, options).label
        st.button(
            "Add to the list",
            type="primary",
            disabled=label in chosen,
            on_click=change,
            args=([*chosen, label],),
        )
    return chosen


def _queries() -> tuple[int | bytes | None, dict[str, Any]]:
    kind = _one_of("Queries", [_RANDOM, _BY_COUNT, _FROM_FILE], "benchmark-queries")
    if kind == _FROM_FILE:
        file = st.file_uploader("One node a line", key="benchmark-file", max_upload_size=20)
        return file.getvalue() if file else None, {}
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        count = st.number_input("How many", 1, 100_000, 100, 50, key="benchmark-count", **_KEPT)
        if kind == _RANDOM:
            return count, {}
        memberships = st.text_input(
            "Memberships",
            "1, 2+",
            help="That many nodes are drawn for each of these numbers of known communities. "
            "2+ means two or more.",
            key="benchmark-memberships",
            **_KEPT,
        )
    return count, {MEMBERSHIPS: memberships}


def _scoring() -> dict[str, Any]:
    with st.expander("More"):
        within = st.toggle(
            "Only known groups of {:,} to {:,}".format(*TRUE_SIZES),
            help="As in the C-MLC paper, smaller and larger known communities don't count.",
            key="benchmark-sizes",
            **_KEPT,
        )
        lce = st.toggle(
            "Work out LCE and LCU",
            help="SOLCD's measures of whether the query is the centre. They can be slow.",
            key="benchmark-lce",
            **_KEPT,
        )
        seed = st.number_input("Random state", 0, 2**31, 0, key="benchmark-state", **_KEPT)
    return {"true_sizes": TRUE_SIZES if within else None, "lce": lce, "random_state": seed}
