"""Two to four methods on one layout. A click in any panel asks them all."""

import streamlit as st

from lcd_app.screens.compare import panels, summary
from lcd_app.screens.compare.controls import add_panel_button, panel_controls
from lcd_app.session.answers import Answer
from lcd_app.session.choices import title_of
from lcd_app.session.state import Session
from lcd_app.ui import charts, frame, text
from lcd_app.ui.canvas.component import save_buttons
from lcd_app.ui.querying import Querying, keep_asking
from lcd_app.ui.widgets.toolbar import toolbar

PATIENCE_SECONDS = 0.15
TWO_ROWS, ONE_ROW = "max(270px, 50vh - 92px)", "max(360px, 100vh - 330px)"


def scores_and_agreement(state: Session, answers: list[Answer]) -> None:
    table, heat_map = st.container(key="lcd-split-compare").columns([5, 2])
    with table:
        formats = {
            name: st.column_config.NumberColumn(
                help=meaning, format="%.1f" if "ms" in name else "%.3f"
            )
            for name, meaning in summary.HELP.items()
        }
        rows = summary.table_rows(state.graph, state.query, answers)
        st.dataframe(rows, hide_index=True, column_config=formats, placeholder="", key="lcd-scores")
        for answer in answers:
            for note in answer.result.notes if answer.result else []:
                text.caption(f"{title_of(answer.choice)}: {note}")
    with heat_map, st.container(gap=None):
        st.caption("Agreement between the methods, as Jaccard F1")
        charts.show(summary.agreement_chart(answers), key="agreement")


@st.fragment
def comparison(state: Session, truth: bool) -> None:
    querying = Querying.of(state)
    answers, view = querying.answer(state.panels, PATIENCE_SECONDS)
    drawn = panels.side_by_side(view, state.query, answers, truth)
    querying.draw(
        drawn, key="compare", height=TWO_ROWS if len(drawn) > 2 else ONE_ROW, name="compare"
    )
    keep_asking(answers)
    scores, votes = st.tabs(["Scores", "Consensus"], key="lcd-compare-tab", on_change="rerun")
    if votes.open:
        with votes:
            counted = panels.votes(view, state.query, answers, truth)
            querying.draw([counted], key="consensus", height="600px", name="consensus")
    else:
        with scores:
            scores_and_agreement(state, answers)


state = frame.open_page("compare")
with toolbar(state):
    add_panel_button(state)
    save_buttons()
    truth = len(state.graph.true_sets) > 0 and st.toggle(
        "Known groups as shapes", True, key="show-truth", persist_state="session"
    )
panel_controls(state)
comparison(state, truth)
