"""What there is to take away: the figure, the answer's files, the project and the Python."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.explore.about import heading
from lcd_app.screens.explore.finding import Finding
from lcd_app.screens.explore.study import Study
from lcd_app.session.several import JoinedRun
from lcd_app.session.state import Session
from lcd_app.ui.querying import Querying
from lcd_app.ui.widgets.binding import bound
from lcd_app.ui.widgets.saving import saving_controls
from lcd_core.arrays import Nodes
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import View
from lcd_core.export.cells import csv_bytes
from lcd_core.export.formats import FORMATS
from lcd_core.export.snippet import python_snippet
from lcd_core.insight.enrichment import COLUMNS
from lcd_core.insight.gene_sets import MatchedSets
from lcd_core.result import Result

_FIGURES = {"svg": "image/svg+xml", "png": "image/png", "pdf": "application/pdf"}
_SIZES: dict[str, tuple[int, int] | None] = {
    "Automatic": None,
    "Column, 600 × 560": (600, 560),
    "Square, 900 × 900": (900, 900),
    "Page, 1200 × 800": (1200, 800),
    "Slide, 1600 × 900": (1600, 900),
}
_LABEL_SIZES = {"Automatic": None, **{f"{size} px": size for size in (8, 10, 12, 14, 16, 20, 24)}}


def export_tab(finding: Finding, view: View, panel: Panel) -> None:
    state, result = finding.state, finding.result
    stem = Querying.of(state).file_stem(result.method)
    figure_buttons(state, view, panel, stem)
    heading("The answer")
    with st.container(horizontal=True, gap="xsmall"):
        for ending, kind in FORMATS.items():
            if ending[1:] not in _FIGURES:
                content = partial(kind.write, result)
                st.download_button(kind.title, content, stem + ending, kind.mime, on_click="ignore")
        if result.members and (result.graph.attributes or finding.gene_sets):
            terms = partial(
                terms_csv, finding.study, result.members[finding.subject], finding.gene_sets
            )
            st.download_button(
                "Terms (CSV)", terms, f"{stem}-terms.csv", "text/csv", on_click="ignore"
            )
    heading("Come back to it")
    saving_controls(state)
    heading("Do this in Python")
    st.code(snippet(state, result), wrap_lines=True)


def figure_buttons(state: Session, view: View, panel: Panel, stem: str) -> None:
    looks = state.looks
    title = bound("lcd-figure-title", looks.title, partial(setattr, looks, "title"))
    st.text_input("Figure's title", placeholder=panel.title, max_chars=200, **title)
    with st.container(horizontal=True, gap="xsmall"):
        size = looks.size if looks.size in _SIZES else "Automatic"
        st.selectbox(
            "Size", _SIZES, **bound("lcd-figure-size", size, partial(setattr, looks, "size"))
        )
        labels = next((k for k, px in _LABEL_SIZES.items() if px == looks.label_size), "Automatic")
        st.selectbox(
            "Label size",
            _LABEL_SIZES,
            width=125,
            **bound("lcd-label-size", labels, partial(_use_label_size, state)),
        )
    with st.container(horizontal=True, gap="xsmall"):
        for kind, mime in _FIGURES.items():
            content = partial(_figure, state, view, panel, kind)
            label = f"Figure ({kind.upper()})"
            st.download_button(label, content, f"{stem}.{kind}", mime, on_click="ignore")


def snippet(state: Session, result: Result) -> str:
    """Where a method ran from several nodes in turn, there is a `detect` for each."""
    source = state.source
    first, *others = (
        python_snippet(part, source.file, source.load_options, min_weight=state.min_weight)
        for part in (result.run.parts if isinstance(result.run, JoinedRun) else [result])
    )
    return first + "".join(other[other.index("\nresult = ") + 1 :] for other in others)


def terms_csv(study: Study, members: Nodes, sets: MatchedSets | None) -> bytes:
    """The table of `describe`: for the gene sets if there are any, and else for the attributes."""
    rows = ([getattr(term, name) for name in COLUMNS] for term in study.terms(members, sets))
    return csv_bytes(list(COLUMNS), rows)


def _use_label_size(state: Session, choice: str) -> None:
    state.looks.label_size = _LABEL_SIZES[choice]


def _figure(state: Session, view: View, panel: Panel, kind: str) -> bytes:
    from lcd_core.drawing.figures import render

    looks = state.looks
    size = _SIZES.get(looks.size or "")
    return render(
        view, panel, kind, title=looks.title or None, size=size, label_size=looks.label_size
    )
