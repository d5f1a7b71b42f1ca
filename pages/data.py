"""Open a graph, see what was read, and correct it."""

import streamlit as st

from lcd_app.screens.data import actions, controls, doubts, overview, report
from lcd_app.session.uploads import present_truth, shown_upload
from lcd_app.ui import frame, text
from lcd_app.ui.widgets.graphs import graph_picker
from lcd_app.ui.widgets.saving import saving_controls

state = frame.open_page("data")
# Two rows, so that a narrow window has the outcome right under the drop zone.
with st.container(key="lcd-split-data-top"):
    opening, outcome = st.columns([1, 2], gap="medium")
with st.container(key="lcd-split-data-below"):
    settings, contents = st.columns([1, 2], gap="medium")

with outcome, st.container():
    if problem := actions.carry_out(state):
        text.error(problem)
    upload = shown_upload(state)
    if upload and upload.error:
        report.failure(upload, state.graph)
    frame.write_link(state)
    graph = present_truth(state).plain.graph  # Its facts outlast a change of truth.
    with st.spinner("Counting the components"):
        components = graph.at.fact(overview.component_tally)
    if not (upload and upload.error):
        report.heading(state.source)
        report.counts(state.source.graph, components)
        doubts.doubts(state, upload)
        report.changes(state.source.graph, is_from_a_file=upload is not None)

with opening:
    with st.container(horizontal=True, vertical_alignment="center"):
        graph_picker(state, width=260)
        frame.link_to_page("explore", "Explore it")
    controls.opener()

with settings:
    if upload:
        controls.override_controls(upload, state.source.graph)
        controls.node_table_controls(upload)
    controls.truth_controls(state)
    st.subheader("Your work", anchor=False)
    saving_controls(state)

with contents:
    if upload and upload.error:
        report.heading(state.source)
        report.counts(state.source.graph, components)
    tables, figures = st.columns([5, 4], gap="medium")
    with tables:
        reading = upload.reading if upload and not upload.error else None
        report.previews(state.source.graph, reading)
    with figures:
        report.distributions(graph.at.fact(overview.degree_tally), components)
