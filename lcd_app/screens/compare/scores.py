"""The table and the chart under Compare's panels."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from lcd_app.screens.compare import summary
from lcd_app.session.answers import Attempt
from lcd_app.session.choices import title_of
from lcd_app.session.state import Session
from lcd_app.ui import charts, text


def scores_and_agreement(state: Session, answers: Sequence[Attempt]) -> None:
    table, heat_map = st.container(key="lcd-split-compare").columns([5, 2])
    with table:
        formats = {
            name: st.column_config.NumberColumn(
                help=meaning, format="%.1f" if "ms" in name else "%.3f"
            )
            for name, meaning in summary.HELP.items()
        }
        formats["Method"] = st.column_config.TextColumn(width="medium")
        rows = summary.table_rows(state.graph, state.query, answers)
        st.dataframe(rows, hide_index=True, column_config=formats, placeholder="", key="lcd-scores")
        for answer in answers:
            for note in answer.result.notes if answer.result else []:
                text.caption(f"{title_of(answer.choice)}: {note}")
    with heat_map, st.container(gap=None):
        st.caption("Agreement between the methods, as Jaccard F1")
        charts.show(summary.agreement_chart(answers), key="agreement")
