"""The table of centralities under the Seeds page's picture, and its downloads."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from lcd_app.screens.seeds import panels
from lcd_app.screens.seeds.covers import Covers
from lcd_app.ui import text
from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.seeding import Cover, centralities, tables


def ranking(covers: Covers, shown: Sequence[str], busy: bool) -> None:
    found = dict(covers.found)
    table = tables.ranking(found.values()) if found else None
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown("**The centralities, ranked**", width="content")
        if busy:
            st.button("Stop", icon=":material/stop:", on_click=covers.stop)
            st.progress(covers.status.share, text.plain(covers.status.doing), width=340)
        elif len(found) < len(centralities()):
            st.button(f"Rank all {len(centralities())}", type="primary", on_click=covers.rank_all)
        if table is not None and not busy:
            st.space("stretch")
            _downloads(table, [found[name] for name in shown if name in found])
    if covers.status.problem:
        text.error(covers.status.problem)
    if table is not None:
        _ranking_table(table, shown)
    for name in shown:
        for note in found[name].notes if name in found else []:
            text.caption(f"{panels.title_of(name)}: {note}")


def _ranking_table(table: Any, shown: Sequence[str]) -> None:
    number = st.column_config.NumberColumn
    formats = {
        "centrality": st.column_config.TextColumn("Centrality", pinned=True),
        "mean_rank": number("Mean rank", format="%.1f", help="The mean place by the measures."),
        "seeds": number("Seeds", format="localized"),
        "communities": number("Communities", format="localized"),
        "seconds": number("Time", format="%.3f s", help="Triangles are counted once, for all."),
    }
    formats |= {
        name: number(measure.title, help=measure.help, format="%.3f")
        for name, measure in COVER_MEASURES.items()
    }
    styles = tables.emphasis(table, shown)
    named = table.assign(centrality=table["centrality"].map(panels.title_with_symbol))
    st.dataframe(
        named.style.apply(lambda _: styles, axis=None),
        hide_index=True,
        column_config=formats,
        height="content",
        key="seeds-ranking",
    )
    st.caption("Each measure's best value is bold, and the centralities drawn above are shaded.")


def _downloads(table: Any, shown: Sequence[Cover]) -> None:
    files = [("Ranking (CSV)", "ranking.csv", partial(tables.ranking_csv, table))]
    for found in shown:
        name, title = found.centrality, panels.title_of(found.centrality)
        files += [
            (f"{title}: members (CSV)", f"{name}.csv", partial(tables.members_csv, found)),
            (f"{title}: cover (JSON)", f"{name}.json", partial(tables.cover_json, found)),
        ]
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        for label, name, make in files:
            st.download_button(label, make, f"seeds-{name}", on_click="ignore", width="stretch")
