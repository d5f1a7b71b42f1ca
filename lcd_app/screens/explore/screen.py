"""The picture and its side panel. A click reruns this, and not the page."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.explore import adjusting, replay, study
from lcd_app.screens.explore.finding import Finding
from lcd_app.screens.explore.kept import kept_picture
from lcd_app.screens.explore.sidebar import side_panel
from lcd_app.session.choices import title_of
from lcd_app.session.state import Session
from lcd_app.ui.canvas import component
from lcd_app.ui.querying import Querying, keep_asking
from lcd_app.ui.widgets.methods import method_help
from lcd_core.drawing.attributes import colour_choices, size_choices
from lcd_core.drawing.panel import Panel
from lcd_core.methods.registry import get_method

_KEY = "explore"
_HEIGHT = "max(400px, 100vh - 232px)"
_TASK_POLL_SECONDS = 0.25


@st.fragment
def picture_and_details(state: Session) -> None:
    querying, shown = Querying.of(state), state.shown
    study.collect_tasks(state)
    [answer], view = querying.answer(
        [state.choice],
        study.PATIENCE_SECONDS,
        extra=lambda result: Finding(state, result).badged,
        scales=lambda result: Finding(state, result).scales,
    )
    finding = Finding(state, answer.result) if answer.result else None
    _drop_what_is_gone(state)
    if shown.together:
        view, panel = kept_picture(state)
    elif finding:
        panel = finding.panel(view, querying.take_refusal())
    else:
        title = title_of(state.choice)
        panel = Panel([], title, query=state.query, status=answer.status, pending=answer.pending)

    picture, details = st.container(key="lcd-split-explore").columns([5, 2])
    with picture, st.container(gap="xsmall"):
        if shown.together:
            leave = partial(_ask_from_kept, state)
            component.draw(
                view, [panel], key=_KEY, on_click=leave, height=_HEIGHT, file_name="kept"
            )
        else:
            name, steering = state.choice.method, _steerable(state)
            querying.draw([panel], key=_KEY, height=_HEIGHT, name=name, steering=steering)
        replay.stepper(None if shown.together else finding)
        if answer.pending:
            keep_asking([answer])
    with details, st.container(gap="xsmall"):
        if finding:
            side_panel(finding, view, panel)
        else:
            method_help(get_method(state.choice.method))
            adjusting.least_weight(state)
        if study.has_running_tasks(state):
            component.call_later(_TASK_POLL_SECONDS, key="lcd-poll-tasks")


def _drop_what_is_gone(state: Session) -> None:
    """A link or a project can name what this graph lacks."""
    looks = state.looks
    if looks.colour_by not in colour_choices(state.graph):
        looks.colour_by = None
    if looks.size_by not in size_choices(state.graph):
        looks.size_by = None
    if not state.findings.communities:
        state.shown.together = False


def _ask_from_kept(state: Session, node: int, shift: bool) -> None:
    Querying.of(state).click(node, shift)
    state.shown.together = False


def _steerable(state: Session) -> component.Steerable | None:
    if not state.can_steer:
        return None

    def rule(node: int, belongs: bool | None) -> None:
        if node not in state.query:
            state.steer(node, belongs)

    ruled = [*state.steering.keep.tolist(), *state.steering.drop.tolist()]
    return component.Steerable(rule, state.undo_steering, ruled, state.looks.correcting)
