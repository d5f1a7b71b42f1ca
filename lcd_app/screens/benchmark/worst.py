"""A run's worst queries, each of which opens in Explore."""

from __future__ import annotations

from typing import NoReturn

import pandas as pd
import streamlit as st

from lcd_app.screens.benchmark import tables
from lcd_app.screens.benchmark.generating import use_generated
from lcd_app.screens.benchmark.runs import SERIES, MethodRun
from lcd_app.session import sources
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.summary import worst_rows
from lcd_core.graph import Graph

_MOST_WORST, _MOST_NAMED = 8, 3
_ALL = "All methods"


def worst_queries(state: Session, run: MethodRun, rows: pd.DataFrame, measure: str) -> None:
    titles = {_ALL: _ALL, **run.titles}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The worst queries**", width="content")
        series = st.selectbox(
            "Of which method",
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            width=380,
        )
    # Going back to that graph would throw away the one that the user has uploaded since.
    is_replaced = run.source.name == sources.UPLOAD and state.upload is not run.source
    can_open = run.plan.is_generated or not is_replaced
    if not can_open:
        text.caption("These rows are from an earlier upload. Run again to open them in Explore.")
    worst = worst_rows(
        rows if series == _ALL else rows[rows[SERIES] == series], measure, _MOST_WORST
    )
    with st.container(gap="xxsmall", key="benchmark-worst"):
        for number, row in worst.iterrows():
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                is_off = not (can_open and run.has_node(row))
                if st.button("Explore", key=f"worst-{number}", disabled=is_off):
                    _explore(state, run, row)
                outcome = tables.outcome(row, measure, _group_words(run, row))
                st.markdown(f"**{text.plain(run.phrase(row))}** &nbsp; {text.plain(outcome)}")


def _scored_groups(run: MethodRun, graph: Graph, node: int) -> list[int]:
    """Places in `graph.true_sets`."""
    low, high = TRUE_SIZES if run.plan.usual_sizes else (1, graph.n_nodes)
    holding = graph.true_sets.holding(node).tolist()
    return [group for group in holding if low <= graph.true_sets.sizes[group] <= high]


def _group_words(run: MethodRun, row: pd.Series) -> list[str]:
    if run.plan.is_generated or not 0 < row["n_true"] <= _MOST_NAMED:
        return []
    graph = run.graph
    return [
        f"{graph.truth_names[group]} ({graph.true_sets.sizes[group]:,} nodes)"
        for group in _scored_groups(run, graph, graph.index(row["query"]))[:_MOST_NAMED]
    ]


def _explore(state: Session, run: MethodRun, row: pd.Series) -> NoReturn:
    subjects, choice = run.subjects, run.choices[row["method"]]
    if subjects.varied:
        use_generated(state, subjects.makers[subjects.values.index(row[subjects.varied])]())
    else:
        state.use(run.source)
        state.use_min_weight(run.min_weight)
    graph = state.graph
    node = graph.index(row["query"])
    state.ask([node])
    state.use_method(choice.method, choice.options)
    # The row's answer is the method's own, whatever the user did to this query before.
    state.clear_steering()
    state.shown.cuts, state.shown.stage, state.shown.singled = {}, None, None
    # Explore scores against all of the query's groups, unless it is told of one.
    scored = _scored_groups(run, graph, node)
    state.shown.known_group = scored[0] if len(scored) == 1 else None
    frame.go_to("explore")
