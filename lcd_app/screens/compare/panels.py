"""What Compare draws: a panel for each answer, and one that counts their votes. No Streamlit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lcd_app.session.answers import Answer
from lcd_app.session.choices import title_of
from lcd_core.arrays import Nodes
from lcd_core.drawing import palette
from lcd_core.drawing.captions import outcome_phrase, query_phrase
from lcd_core.drawing.matching import matched_colours
from lcd_core.drawing.picture import Panel
from lcd_core.drawing.view import NO_NODES, View
from lcd_core.stages import Groups, community_groups, listed


def side_by_side(view: View, query: Nodes, answers: Sequence[Answer], truth: bool) -> list[Panel]:
    """Colour stands for a community alone here, so the methods' own marks are left out."""
    found = [answer.result.members if answer.result else [] for answer in answers]
    panels: list[Panel] = []
    for answer, colours in zip(answers, matched_colours(found, query), strict=True):
        panel = Panel([], title_of(answer.choice), "", query, colours, truth)
        if result := answer.result:
            limit = "stopped at its limit" if result.limited else ""
            # How much of the graph shows is the same in every panel, so only the first says it.
            hidden = view.hidden_members if panels else view.what_is_hidden
            parts = [outcome_phrase(result), limit, hidden(result.members)]
            panel = replace(
                panel,
                marks=[community_groups(result.members)],
                subtitle=" · ".join(filter(None, parts)),
                why=result.run.why,
                status="" if result.members else " ".join(result.notes),
            )
        panels.append(replace(panel, status=panel.status or answer.status, pending=answer.pending))
    return panels


def votes(view: View, query: Nodes, answers: Sequence[Answer], truth: bool) -> Panel:
    """Each node in the colour of the number of methods that include it."""
    voters = [
        (title_of(answer.choice), np.unique(np.concatenate([NO_NODES, *answer.result.members])))
        for answer in answers
        if answer.result
    ]
    ballots = np.concatenate([NO_NODES, *(members for _, members in voters)])
    nodes, counts = np.unique(ballots, return_counts=True)
    levels = np.arange(len(voters), 0, -1)

    def why(node: int) -> str:
        titles = [title for title, members in voters if node in members]
        return f"Included by {listed(titles)}." if titles else "No method includes it."

    labels = [f"{level} of {len(voters)} methods" for level in levels]
    return Panel(
        [Groups(labels, [nodes[counts == level] for level in levels])],
        "How many methods include each node",
        " · ".join(filter(None, [query_phrase(view.graph, query), view.what_is_hidden([nodes])])),
        query,
        palette.scale_colours(0.95 * levels / max(len(voters), 1) - 0.08),
        truth,
        why=why,
        pending=any(answer.pending for answer in answers),
    )
