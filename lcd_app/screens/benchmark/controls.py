"""Starting and stopping a run, and what the page says before there is one."""

from __future__ import annotations

import streamlit as st

from lcd_app.screens.benchmark.plan import Kind, Plan
from lcd_app.screens.benchmark.runs import Run, start
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_core.errors import LcdError

_RUN = "benchmark-run"
"""Not kept with the graph, since opening a sweep's query in Explore changes the graph."""
_START = "benchmark-start"
_PATIENCE_SECONDS = 0.5
_INTRODUCTIONS = {
    Kind.METHODS: (
        "Which method suits this graph?",
        "asks each method about many nodes, and scores its answers against the known groups",
    ),
    Kind.OPTION: (
        "Which value of an option suits this graph?",
        "asks a method about the same nodes at each value, and scores its answers against the "
        "known groups",
    ),
    Kind.GRAPHS: (
        "Which method holds up as graphs get harder?",
        "generates a graph with planted communities for each value, and scores each method "
        "against them",
    ),
    Kind.COVERS: (
        "Which seeds cover a graph best?",
        "generates a graph with planted communities for each value, grows communities from seeds "
        "all over it, and scores them as a whole",
    ),
}


def run_controls(state: Session, plan: Plan) -> tuple[Run | None, bool]:
    """The latest run, and whether it is still going on."""
    refusal = None
    # Started here and not in the button's callback, which may come before that of a typed value.
    if st.session_state.get(_START):
        try:
            st.session_state[_RUN] = start(plan, state)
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
                st.markdown(text.plain(run.headline()), width="stretch")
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
        for doubt in run.subjects.doubts if run else ():
            text.warning(doubt)
    return run, busy


def introduction(state: Session, plan: Plan) -> None:
    question, what_run_does = _INTRODUCTIONS[plan.kind]
    with st.container(border=True):
        st.markdown(f"#### {question}\n**Run** {what_run_does}.")
        if plan.kind is not Kind.COVERS:
            st.markdown(
                "- each score with its 95% confidence interval\n"
                "- quality against time\n"
                "- the worst queries, each a click away from Explore\n"
                "- all the rows as CSV, also those of a run that you stop"
            )
        if not plan.is_generated:
            if not len(state.graph.true_sets):
                text.note(
                    "This graph has no known groups, so only conductance, size and time are scored."
                )
            frame.link_to_page("data", "Bring your own graph and known groups")
