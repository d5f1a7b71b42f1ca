"""Score methods, their options or covers, on one graph or across generated ones."""

import streamlit as st

from lcd_app.screens.benchmark.controls import introduction, run_controls
from lcd_app.screens.benchmark.form import plan_form
from lcd_app.screens.benchmark.plan import Plan
from lcd_app.screens.benchmark.results import results
from lcd_app.session.state import Session
from lcd_app.ui import frame
from lcd_app.ui.canvas.component import call_later

POLL_SECONDS = 0.6


@st.fragment
def run_and_results(state: Session, plan: Plan) -> None:
    run, busy = run_controls(state, plan)
    call_later(POLL_SECONDS if busy else None, key="benchmark-poll")
    if run and run.rows:
        results(state, run, busy)
    elif not busy:
        introduction(state, plan)


state = frame.open_page("benchmark")
setup, outcome = st.container(key="lcd-split-benchmark").columns([1, 3], gap="medium")
with setup, st.container(gap="xsmall"):
    plan = plan_form(state)
with outcome, st.container(gap="xsmall"):
    run_and_results(state, plan)
