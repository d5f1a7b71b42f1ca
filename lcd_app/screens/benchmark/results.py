"""Starting and stopping a run, and showing its scores and its worst queries."""

from __future__ import annotations

from typing import NoReturn

import pandas as pd
import streamlit as st

from lcd_app.screens.benchmark import plots, tables
from lcd_app.screens.benchmark.form import use_generated
from lcd_app.screens.benchmark.runs import Plan, Run
from lcd_app.session.state import Session
from lcd_app.ui import charts, frame, text
from lcd_core.errors import LcdError
from lcd_core.evaluation.measures import MEASURES
from lcd_core.evaluation.summary import summarize, worst_rows
from lcd_core.stages import counted

_RUN = "benchmark-run"
"""Not kept with the graph, since opening a sweep's query in Explore changes the graph."""
_START = "benchmark-start"
_PATIENCE_SECONDS = 0.5
_MOST_WORST = 8


def run_controls(plan: Plan) -> tuple[Run | None, bool]:
    """The latest run, and whether it is still going on."""
    refusal = None
    # Started here and not in the button's callback, whose plan would miss a value just typed.
    if st.session_state.get(_START):
        try:
            st.session_state[_RUN] = Run(plan)
            st.session_state[_RUN].job.is_running(_PATIENCE_SECONDS)
        except LcdError as error:
            refusal = str(error)
    run: Run | None = st.session_state.get(_RUN)
    busy = run is not None and run.job.is_running()
    with st.container(horizontal=True, vertical_alignment="center", key="benchmark-controls"):
        if run and busy:
            status = run.job.status
            st.button("Stop", icon=":material/stop:", on_click=run.job.stop, width=96)
            st.progress(status.share, "Stopping" if status.stopped else text.plain(status.doing))
        else:
            st.button("Run", icon=":material/play_arrow:", type="primary", key=_START, width=96)
            if run and run.rows:
                st.markdown(text.plain(_headline(run)), width="stretch")
                st.download_button(
                    "Rows (CSV)",
                    run.csv,
                    "benchmark.csv",
                    icon=":material/download:",
                    on_click="ignore",
                )
    with st.container(key="lcd-benchmark-problems"):
        if problem := refusal or (run and run.job.status.problem):
            text.error(problem)
    return run, busy


def _headline(run: Run) -> str:
    plan, done, total = run.plan, len(run.rows), run.experiment.total
    graphs = counted(len(run.experiment.subjects.makers), "LFR graph")
    subject = f"{graphs} by {plan.varied}" if plan.varied else plan.source.graph.title
    rows = counted(done, "row") if done == total else f"stopped after {done:,} of {total:,} rows"
    return f"{counted(len(run.choices), 'method')} on {subject}: {rows}"


def introduction() -> None:
    with st.container(border=True):
        st.markdown(
            "#### Which method suits this graph?\n"
            "**Run** asks each method about many nodes, and scores its answers against the known "
            "communities. You get:\n"
            "- each method's score, with a 95% confidence interval\n"
            "- quality against time\n"
            "- the worst queries, each a click away from Explore\n"
            "- all the rows as CSV, also those of a run that you stop\n\n"
            "A sweep does the same on generated graphs that get harder and harder."
        )
        frame.link_to_page("data", "Bring your own graph and known communities")


def results(state: Session, run: Run, busy: bool) -> None:
    rows, titles, axis = run.table(), run.titles, run.axis
    measures = tables.known_measures(rows) or [next(iter(MEASURES))]
    with st.container(horizontal=True, vertical_alignment="center"):
        measure = st.selectbox(
            "Measure",
            measures,
            format_func=lambda name: MEASURES[name].title,
            label_visibility="collapsed",
            width=170,
            key="benchmark-measure",
            persist_state="session",
        )
        text.caption(MEASURES[measure].help)
    overall = summarize(rows, ["method"])
    summary = summarize(rows, ["method", axis]) if axis else overall
    left, right = st.container(key="lcd-split-benchmark-charts").columns(2, gap="medium")
    with left:
        if axis:
            charts.show(plots.trend_chart(summary, measure, titles, axis), key="scores")
        else:
            charts.show(plots.scores_chart(summary, measure, titles), key="scores")
    with right:
        charts.show(plots.time_chart(overall, measure, titles), key="quality-and-time")
    _score_table(tables.score_table(summary, measure, titles, axis))
    for remark in tables.remarks(rows):
        text.caption(remark)
    if not busy:  # A list that changes under the pointer can't be clicked.
        _worst_queries(state, run, rows, measure)


def _score_table(table: pd.DataFrame) -> None:
    number = st.column_config.NumberColumn
    helps = {measure.title: measure.help for measure in MEASURES.values()}
    formats = {
        name: number(format="%.3f", help=helps.get(name)) for name in table.select_dtypes(float)
    }
    formats["Size"] = number(format="%.1f", help="The mean size of the communities found.")
    formats["ms"] = number(format="%.2f", help="The median processor time of a query.")
    st.dataframe(table, hide_index=True, column_config=formats, placeholder="")


def _worst_queries(state: Session, run: Run, rows: pd.DataFrame, measure: str) -> None:
    titles = run.titles
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The worst queries**", width="content")
        method = st.selectbox(
            "Of which method",
            [None, *titles],
            format_func=lambda label: titles.get(label, "All methods"),
            placeholder="All methods",
            label_visibility="collapsed",
            width=230,
        )
    worst = worst_rows(rows[rows["method"] == method] if method else rows, measure, _MOST_WORST)
    with st.container(gap="xxsmall", key="benchmark-worst"):
        for number, row in worst.iterrows():
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                if st.button("Explore", key=f"worst-{number}", disabled=not run.has_node(row)):
                    _explore(state, run, row)
                who = text.plain(f"{titles[row['method']]} on {run.node_phrase(row)}")
                st.markdown(f"**{who}** &nbsp; {text.plain(tables.outcome(row, measure))}")


def _explore(state: Session, run: Run, row: pd.Series) -> NoReturn:
    subjects, choice = run.experiment.subjects, run.choices[row["method"]]
    if subjects.varied:
        use_generated(state, subjects.makers[subjects.values.index(row[subjects.varied])]())
    else:
        state.use(run.plan.source)
    state.ask([state.graph.index(row["query"])])
    state.use_method(choice.method, choice.options)
    frame.go_to("explore")
