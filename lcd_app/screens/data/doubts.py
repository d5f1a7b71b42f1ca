"""What is in doubt about a reading, and the likely readings to choose from."""

from __future__ import annotations

from functools import partial

import streamlit as st

from lcd_app.screens.data import actions
from lcd_app.session.state import Session
from lcd_app.session.uploads import Truth, Upload, new_reading, present_truth
from lcd_app.ui import text
from lcd_core.errors import LcdError
from lcd_core.graph import Graph
from lcd_core.io.reading import SETTLE, Choice
from lcd_core.stages import counted

_MOST_BYTES_TRIED = 20 * 10**6
"""A larger file is not read again merely to count what another reading gives."""
_MOST_SHOWN = 4


def doubts(state: Session, upload: Upload | None) -> None:
    owners: list[Upload | Truth] = [present_truth(state), *([upload] if upload else [])]
    offers = {str(doubt): (owner, doubt) for owner in owners for doubt in owner.reading.doubts}
    for number, told in enumerate(state.source.graph.doubts[:_MOST_SHOWN]):
        with st.container(key=f"data-doubt-{number}", gap="xsmall"):
            text.warning(told.partition(SETTLE)[0] if told in offers else told)
            if told in offers:
                owner, doubt = offers[told]
                with st.container(horizontal=True, gap="xsmall"):
                    for at, choice in enumerate(doubt.choices):
                        _offer(state, owner, choice, key=f"data-choice-{number}-{at}")


def _offer(state: Session, owner: Upload | Truth, choice: Choice, key: str) -> None:
    changed = owner.changed(**choice.overrides)
    tried = state.derived.setdefault("data-readings", {})
    if (name := (type(owner), repr(changed.overrides))) not in tried:
        tried[name] = _outcome(changed, state.source.graph)
    if tried[name] is None:
        return
    title = text.plain(choice.title[:1].upper() + choice.title[1:])
    st.button(f"**{title}**{tried[name]}", key=key, on_click=partial(actions.ask_to_read, changed))


def _outcome(wanted: Upload | Truth, present: Graph) -> str | None:
    """The counts that a reading gives, for its button. None if it fails."""
    if wanted.size > _MOST_BYTES_TRIED:
        return ""
    try:
        graph = wanted.read(new_reading(wanted.overrides))
    except LcdError:
        return None
    counts = [counted(graph.n_nodes, "node"), counted(graph.n_edges, "edge")]
    groups = counted(len(graph.true_sets), "group")
    if isinstance(wanted, Truth):
        counts = [groups, counted(graph.true_sets.n_covered, "member")]
    elif len(graph.true_sets):
        counts.append(groups)
    if graph.weighted != present.weighted:
        counts.append("weights" if graph.weighted else "no weights")
    return f" · {', '.join(counts)}"
