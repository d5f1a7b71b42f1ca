"""What Compare draws: a panel for each answer, and one that counts their votes. No Streamlit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lcd_app.screens.compare.summary import facts_of
from lcd_app.session.answers import Attempt
from lcd_app.session.choices import title_of
from lcd_app.session.viewing import Looks
from lcd_core.arrays import Nodes
from lcd_core.drawing import palette
from lcd_core.drawing.captions import outcome_phrase, query_phrase
from lcd_core.drawing.edits import with_scores_of
from lcd_core.drawing.matching import matched_colours
from lcd_core.drawing.panel import Panel
from lcd_core.drawing.view import NO_NODES, View
from lcd_core.result import Result
from lcd_core.stages import Groups, community_groups, listed

VIEWS = {"marks": "Papers' marks", "matched": "Matched colours"}
"""As each method's paper draws it, or with one colour for a community that several methods find."""


def side_by_side(
    view: View, query: Nodes, answers: Sequence[Attempt], looks: Looks, style: str
) -> list[Panel]:
    """A panel for each answer, in one of the `VIEWS`."""
    found = [answer.result.members if answer.result else [] for answer in answers]
    matched = matched_colours(found, query) if style == "matched" else None
    any_weighted = any(answer.result.weighted for answer in answers if answer.result)
    panels: list[Panel] = []
    for number, answer in enumerate(answers):
        panel = Panel(
            title=title_of(answer.choice),
            query=query,
            truth=looks.truth,
            outlines=looks.outlines,
            arrowheads=looks.arrowheads,
            status=answer.status,
            pending=answer.pending,
            has_picker=True,
        )
        if result := answer.result:
            # How much of the graph shows is the same in every panel, so only the first says it.
            hidden = view.hidden_members if panels else view.what_is_hidden
            panel = replace(
                panel,
                marks=with_scores_of(result.stages[-1].marks, None),
                subtitle=" · ".join(
                    filter(None, [*_outcome(result, any_weighted), hidden(result.members)])
                ),
                facts=facts_of(result),
                weights=result.weighted,
                why=result.run.why,
                status="" if result.members else " ".join(result.notes),
            )
            if matched:
                groups = community_groups(result.members)
                panel = replace(panel, marks=[groups], colours=matched[number])
        panels.append(panel)
    return panels


def _outcome(result: Result, any_weighted: bool) -> list[str]:
    words = [outcome_phrase(result)]
    if any_weighted:
        words.append("with weights" if result.weighted else "without weights")
    if result.limited:
        words.append("stopped at its limit")
    return words


def votes(view: View, query: Nodes, answers: Sequence[Attempt], truth: bool) -> Panel:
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
