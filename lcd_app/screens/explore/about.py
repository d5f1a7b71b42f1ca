"""What a community is about: its over-represented terms, its numbers, its centre and bridges."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from lcd_app.screens.explore.finding import Finding
from lcd_app.session.state import Session
from lcd_app.ui import frame, text
from lcd_app.ui.querying import Querying
from lcd_app.ui.widgets.table import Column, Leads, show_table
from lcd_core.arrays import Nodes
from lcd_core.drawing.captions import labels_of
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.insight.enrichment import Term
from lcd_core.insight.profile import Ties, contrasts, ties
from lcd_core.insight.significance import ALPHA
from lcd_core.stages import counted

_MOST_TERMS = 300
_MOST_NAMED = 12


def about_tab(finding: Finding) -> None:
    if (members := subject_of(finding)) is None:
        return
    state, graph = finding.state, finding.result.graph
    if sets := finding.gene_sets:
        _terms("Gene sets", graph, finding.study.terms(members, sets))
    if graph.attributes:
        _terms("Over-represented values", graph, finding.study.terms(members))
        _numbers(graph, members)
    has_terms = bool(graph.attributes or sets)
    if has_terms:
        _gene_set_menu(state)
    own = ties(finding.result.run.graph, members)
    _members(finding, "Most central", own.central())
    _members(finding, "Bridges to the outside", own.bridges())
    if not has_terms:
        text.caption("With attributes or named sets, this tab also tells what sets it apart.")
        frame.link_to_page("data", "Add a table of node attributes")
        _gene_set_menu(state)


def subject_of(finding: Finding) -> Nodes | None:
    """The community that a tab tells of. Where there is a choice, it says which."""
    communities = finding.result.members
    if len(communities) != 1:
        chosen = communities and f"For {finding.names[finding.subject]}. Click a card for another."
        text.caption(chosen or "No community was found.")
    return communities[finding.subject] if communities else None


def heading(words: str) -> None:
    st.markdown(f"**{words}**")


def some_labels(graph: Graph, nodes: Nodes) -> str:
    labels = ", ".join(labels_of(graph, nodes[:_MOST_NAMED]))
    return (
        labels if len(nodes) <= _MOST_NAMED else f"{labels} and {len(nodes) - _MOST_NAMED:,} more"
    )


def term_columns(graph: Graph, terms: Sequence[Term]) -> list[Column]:
    return [
        Column("Term", [term.term for term in terms]),
        Column(
            "Here",
            [(term.count, term.n_members) for term in terms],
            "The members that have it, of those with any value",
            _fraction,
        ),
        Column("Fold", [term.fold for term in terms], "How many times as common it is here", _fold),
        Column(
            "Adj. p",
            [term.p_adjusted for term in terms],
            "Adjusted for the number of terms tested (Benjamini and Hochberg)",
            _p_value,
        ),
        Column(
            "In all",
            [(term.size, term.n_background) for term in terms],
            "The nodes that have it, of those with any value",
            _fraction,
        ),
        Column("p", [term.p for term in terms], "From the hypergeometric test", _p_value),
        Column("Members", [some_labels(graph, term.nodes) for term in terms]),
    ]


def _fraction(counts: tuple[int, int]) -> str:
    return f"{counts[0]:,}/{counts[1]:,}"


def _fold(fold: float) -> str:
    return f"{fold:.1f}" if fold < 100 else f"{fold:,.0f}"


def _p_value(p: float) -> str:
    return f"{p:.2g}" if p >= 0.001 else f"{p:.0e}" if p >= 1e-300 else "<1e-300"


def _terms(title: str, graph: Graph, terms: Sequence[Term]) -> None:
    heading(title)
    common = [term for term in terms if term.fold > 1][:_MOST_TERMS]
    n_clear = sum(term.p_adjusted <= ALPHA for term in common)
    if not n_clear:
        text.caption("None is more common here than chance would explain.")
    if common:
        show_table(title, term_columns(graph, common), first_rows=min(n_clear, 5) or 2)


def _numbers(graph: Graph, members: Nodes) -> None:
    if not (found := contrasts(graph, members)):
        return
    heading("Numbers against the rest")
    short = "{:.6g}".format
    columns = [
        Column("Attribute", [each.attribute for each in found]),
        Column("Median", [each.median for each in found], "Of the members", short),
        Column("Rest", [each.median_rest for each in found], "The other nodes' median", short),
        Column("p", [each.p for each in found], "From the Mann-Whitney test", _p_value),
    ]
    show_table("Numbers", columns, first_rows=4)


def _members(finding: Finding, title: str, some: Ties) -> None:
    if len(some.members) == 0:
        return
    heading(title)
    unit = "Weight" if finding.result.weighted else "Edges"
    columns = [
        Column("Node", labels_of(finding.result.graph, some.members)),
        Column(f"{unit} inside", some.inside.tolist()),
        Column(f"{unit} out", some.outside.tolist()),
    ]
    leads = Leads("Ask about", some.members.tolist(), Querying.of(finding.state).click)
    show_table(title, columns, leads)


def _gene_set_menu(state: Session) -> None:
    count = st.session_state.get("lcd-gmt-files", 0)
    key, findings = f"lcd-gmt-{count}", state.findings

    def take() -> None:
        if file := st.session_state[key]:
            try:
                findings.use_gene_sets(state.graph, file.name, file.getvalue())
            except LcdError as error:
                state.derived["gmt-problem"] = f"{file.name} was not taken. {error}"
            # New keys close the menu and empty the widget, so that the server can drop the file.
            st.session_state["lcd-gmt-files"] = count + 1

    if problem := state.derived.pop("gmt-problem", ""):
        text.warning(problem)
    if loaded := findings.gene_sets:
        matched = loaded.matched
        fit = f"{matched.n_matched:,} of its {matched.n_names:,}" if matched else "None of its"
        with st.container(horizontal=True, vertical_alignment="center"):
            said = f"{loaded.file} has {counted(len(loaded.sets), 'set')}. {fit} names are nodes."
            st.caption(text.plain(said), width="stretch")
            st.button(
                "Remove these sets",
                type="tertiary",
                on_click=setattr,
                args=(findings, "gene_sets", None),
            )
        return
    with st.popover("Test gene sets (GMT)", icon=":material/upload:", key=f"{key}-menu"):
        label = "A line for each set: its name, a description and its members, split by tabs"
        st.file_uploader(label, key=key, on_change=take, width=340)
