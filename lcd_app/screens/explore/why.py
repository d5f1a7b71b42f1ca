"""Why this answer: a node's reason, whether it is real, and the method and the graph."""

from __future__ import annotations

import streamlit as st

from lcd_app.screens.explore.cards import overall_score
from lcd_app.screens.explore.finding import Finding
from lcd_app.session.state import Session
from lcd_app.ui import text
from lcd_app.ui.widgets.methods import method_help
from lcd_app.ui.widgets.search import node_search
from lcd_core.io import samples
from lcd_core.methods.registry import get_method
from lcd_core.stages import counted


def why_tab(finding: Finding) -> None:
    result = finding.result
    _reason(finding)
    if result.members:
        verdict = result.verdicts[finding.subject]
        name = text.plain(finding.names[finding.subject])
        st.markdown(f"**Is {name} real?** {text.plain(f'{verdict.text} {verdict.extent}')}")
    if score := overall_score(result, finding.state.shown.known_group):
        text.caption(score)
    method_help(get_method(result.method))
    _graph_story(finding.state)


@st.fragment
def _reason(finding: Finding) -> None:
    result, derived = finding.result, finding.state.derived
    st.caption("Rest the pointer on any node in the picture, or name one here.")
    placeholder = "Why is this node in, or out?"
    if picked := node_search(result.graph, key="lcd-why", placeholder=placeholder):
        derived["why"] = picked[0]
    if (node := derived.get("why")) is not None:
        st.markdown(text.plain(result.run.why(node)))


def _graph_story(state: Session) -> None:
    graph = state.source.graph
    size = f"{counted(graph.n_nodes, 'node')} and {counted(graph.n_edges, 'edge')}."
    sample = None if state.source.name in state.private else samples().get(state.source.file)
    title, story = (sample.title, f"{sample.description} {size}") if sample else (graph.title, size)
    st.markdown(f"**{text.plain(title)}.** {text.plain(story)}")
    for line in [sample.credit] if sample else graph.notes:
        text.caption(line)
