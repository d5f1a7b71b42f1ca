"""A run's scores, as charts and as a table."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lcd_app.screens.benchmark import plots, tables
from lcd_app.screens.benchmark.runs import AT, SERIES, MethodRun, Run
from lcd_app.screens.benchmark.worst import worst_queries
from lcd_app.session.state import Session
from lcd_app.ui import charts, text
from lcd_app.ui.widgets.binding import bound
from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.evaluation.measures import MEASURES, Measure
from lcd_core.evaluation.summary import remarks, summarize

_MEASURE = "benchmark-chosen-measure"
_HELP = {
    "Size": "The mean size of the communities found.",
    "ms": "The time of a cover, or the median processor time of a query, in milliseconds.",
    "LCU": "The share of distinct communities among those centred on their query.",
    tables.MARGIN: "Half the width of the mean's 95% confidence interval.",
}
_PIXELS_A_LETTER = 7
_FORMATS = {"Size": "%.1f", "ms": "%.2f"}


def results(state: Session, run: Run, busy: bool) -> None:
    if isinstance(run, MethodRun):
        _method_results(state, run, busy)
    else:
        _cover_results(run)


def _method_results(state: Session, run: MethodRun, busy: bool) -> None:
    rows, titles = run.table(), run.titles
    measure = _measure_picker(rows, MEASURES, "jaccard_f1")
    about = MEASURES[measure]
    summary = summarize(rows, [SERIES, AT])
    timed = summary if run.experiment.points else summarize(rows, [SERIES])
    times = plots.with_legend(plots.time_chart(timed, measure, about.title, titles))
    if run.axis:
        scores = plots.with_legend(
            plots.trend_chart(summary, measure, about.title, titles, run.axis)
        )
    else:
        scores = plots.scores_chart(summary, measure, about, titles)
        scores.update_layout(height=times.layout.height)
    _side_by_side({"scores": scores, "quality-and-time": times})
    _table(tables.score_table(summary, measure, run), MEASURES, run)
    for remark in remarks(rows, run.choices.values()):
        text.caption(remark)
    if any(choice.weighted for choice in run.choices.values()):
        text.caption("Conductance is by weight wherever weights were asked for.")
    if not busy:  # A list that changes under the pointer can't be clicked.
        worst_queries(state, run, rows, measure)


def _cover_results(run: Run) -> None:
    rows = run.table()
    measure = _measure_picker(rows, COVER_MEASURES, "two_sided_f1")
    scores = plots.trend_chart(rows, measure, COVER_MEASURES[measure].title, run.titles, run.axis)
    seeds = plots.trend_chart(rows, "seeds", "Seeds", run.titles, run.axis)
    _side_by_side({"scores": plots.with_legend(scores), "seeds": plots.with_legend(seeds)})
    _table(tables.cover_table(rows, measure, run), COVER_MEASURES, run)


def _measure_picker(rows: pd.DataFrame, offered: Mapping[str, Measure], usual: str) -> str:
    titles = {name: offered[name].title for name in tables.known_measures(rows, offered) or [usual]}
    wanted = (st.session_state.get(_MEASURE), usual, *titles)
    measure: str = next(name for name in wanted if name in titles)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Measure",
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            width=170,
            **bound("benchmark-measure", measure, lambda x: st.session_state.update({_MEASURE: x})),
        )
        text.caption(offered[measure].help)
    return measure


def _side_by_side(figures: Mapping[str, go.Figure]) -> None:
    columns = st.container(key="lcd-split-benchmark-charts").columns(len(figures), gap="medium")
    for column, (key, figure) in zip(columns, figures.items(), strict=True):
        with column:
            charts.show(figure, key=key)


def _table(table: pd.DataFrame, measures: Mapping[str, Measure], run: Run) -> None:
    helps = {about.title: about.help for about in measures.values()} | _HELP
    formats = {
        name: st.column_config.NumberColumn(format=_FORMATS.get(name, "%.3f"), help=helps.get(name))
        for name in table.select_dtypes(float)
    }
    # Left to itself, the column would keep the width of the first rows to arrive.
    letters = max(map(len, [table.columns[0], *run.titles.values()]))
    width = _PIXELS_A_LETTER * (letters + 3)
    formats[table.columns[0]] = st.column_config.TextColumn(width=width)
    st.dataframe(table, hide_index=True, column_config=formats, placeholder="")
