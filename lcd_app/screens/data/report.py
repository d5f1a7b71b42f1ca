"""The Data page's account of a graph: counts, changes, previews and distributions."""

from __future__ import annotations

from typing import Literal

import pandas as pd
import streamlit as st

from lcd_app.screens.data import actions, overview
from lcd_app.screens.data.overview import Tally
from lcd_app.session.sources import UPLOAD, Source
from lcd_app.session.uploads import Upload
from lcd_app.ui import charts, text
from lcd_core.graph import Graph
from lcd_core.io import samples
from lcd_core.io.reading import Reading

_TABLE_HEIGHT = 387
_MOST_BARS = 60
"""Past this degree, the distribution is drawn on logarithmic axes."""


def failure(upload: Upload, graph: Graph) -> None:
    with st.container(border=True):
        text.error(upload.error)
        if upload.reading.first_lines:
            _file_preview(upload.reading, most=4)
        with st.container(horizontal=True, vertical_alignment="center"):
            text.caption(f"Your graph is still {graph.title}.")
            st.button("Dismiss", on_click=actions.ask_to_dismiss)


def heading(source: Source) -> None:
    sample = samples().get(source.file) if source.name != UPLOAD else None
    st.header(text.plain(sample.title if sample else source.graph.title), anchor=False)
    if sample:
        text.caption(f"{sample.description} From {sample.credit}.")


def counts(graph: Graph, components: Tally) -> None:
    figures = {
        "Nodes": f"{graph.n_nodes:,}",
        "Edges": f"{graph.n_edges:,}",
        "Mean degree": f"{2 * graph.n_edges / max(graph.n_nodes, 1):,.1f}",
        "Components": f"{components.counts.sum():,}",
        "Known groups": f"{len(graph.true_sets):,}",
    }
    if graph.weights is not None:
        low, high = graph.at.fact(overview.weight_range)
        figures["Weights"] = f"{_short(low)} to {_short(high)}"
    if graph.directed:
        figures["Two-way edges"] = f"{graph.at.fact(overview.two_way_share):.0%}"
    with st.container(horizontal=True, gap="medium", key="data-counts"):
        for label, figure in figures.items():
            st.metric(label, figure, width="content")


def changes(graph: Graph, is_from_a_file: bool) -> None:
    """The routine notes. Doubts have a louder place."""
    notes = [note for note in graph.notes if note not in graph.doubts]
    if notes:
        with st.container(key="data-changes"):
            st.caption("  \n".join(f":material/check: {text.plain(note)}" for note in notes))
    elif is_from_a_file and not graph.doubts:
        st.caption(":material/check: Read as it is: nothing was changed or assumed.")


def previews(graph: Graph, reading: Reading | None) -> None:
    titles = ["Nodes", "Edges"]
    if reading is not None and reading.first_lines:
        titles.insert(0, "File")
    if len(graph.true_sets):
        titles.append("Known groups")
    tabs = dict(zip(titles, st.tabs(titles, key=f"tabs-{'-'.join(titles)}"), strict=True))
    if reading is not None and "File" in tabs:
        with tabs["File"]:
            _file_preview(reading)
    with tabs["Nodes"]:
        wanted = st.text_input(
            "Search the nodes",
            placeholder="Search names, labels and attributes",
            icon=":material/search:",
            label_visibility="collapsed",
            key="data-search",
        )
        _table(overview.node_table(graph, wanted), graph.n_nodes, "matches" if wanted else "nodes")
    with tabs["Edges"]:
        _table(overview.edge_table(graph), graph.n_edges, "edges")
    if "Known groups" in tabs:
        with tabs["Known groups"]:
            _table(overview.group_table(graph), len(graph.true_sets), "groups, largest first")


def distributions(degrees: Tally, components: Tally) -> None:
    if len(degrees.values) == 0:
        return
    st.subheader("Degrees", anchor=False)
    _degree_chart(degrees)
    st.subheader("Components", anchor=False)
    sizes, numbers = components.values[::-1], components.counts[::-1]
    st.dataframe(
        {"Size": sizes, "How many": numbers, "Nodes": 100 * sizes * numbers / (sizes @ numbers)},
        hide_index=True,
        height=180 if len(sizes) > 4 else "content",
        column_config={
            "Size": st.column_config.NumberColumn(format="localized"),
            "How many": st.column_config.NumberColumn(format="localized"),
            "Nodes": st.column_config.NumberColumn(format="%.1f%%"),
        },
    )


def _degree_chart(degrees: Tally) -> None:
    chart = charts.figure("Degree", "Nodes", 220)
    points = {"x": degrees.values, "y": degrees.counts}
    hover = "%{y:,} of degree %{x:,}<extra></extra>"
    is_wide = degrees.values[-1] > _MOST_BARS
    if is_wide:
        chart.add_scatter(**points, mode="markers", marker_size=5, hovertemplate=hover)
        chart.update_xaxes(
            type="log", dtick=1 if degrees.values[-1] > 20 * max(degrees.values[0], 1) else "D2"
        )
        chart.update_yaxes(type="log", dtick=1)
    else:
        chart.add_bar(**points, width=0.8, hovertemplate=hover)
        chart.update_xaxes(dtick=1 if degrees.values[-1] < 12 else None)
        chart.update_yaxes(dtick=1 if degrees.counts.max() < 6 else None)
    chart.update_traces(marker_color=charts.COLOURS[0])
    charts.show(chart, key="degrees")
    if is_wide and degrees.values[0] == 0:
        st.caption(f"Nodes with no edge ({degrees.counts[0]:,}) are off the logarithmic axis.")


def _file_preview(reading: Reading, most: int | None = None) -> None:
    if reading.first_rows:
        table = overview.file_table(reading)[:most]
        st.dataframe(table, hide_index=True, height=_height(len(table)))
    else:
        lines = reading.first_lines[:most]
        st.code("\n".join(lines), language=None, height=_height(len(lines)))


def _table(rows: pd.DataFrame, total: int, noun: str) -> None:
    st.dataframe(rows, hide_index=True, height=_height(len(rows)), placeholder="")
    if len(rows) == overview.MOST_ROWS < total:
        st.caption(f"The first {len(rows)} {noun}.")


def _height(n_rows: int) -> int | Literal["content"]:
    return _TABLE_HEIGHT if n_rows > 10 else "content"


def _short(weight: float) -> str:
    return f"{weight:,.0f}" if 100 <= weight < 10**7 else f"{weight:.3g}"
