"""What a reader can do to a stage's marks: single out a community."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lcd_core.drawing.view import NO_NODES
from lcd_core.stages import Groups, Mark, Paths, Role, Scores, Tone


def with_scores_of(marks: Sequence[Mark], community: int | None) -> list[Mark]:
    """Scores that belong to a community keep their colours only while it is singled out."""
    owners = {mark.community for mark in marks if isinstance(mark, Scores)}
    shown = community if community in owners else None
    return [
        replace(mark, show="tooltip")
        if isinstance(mark, Scores)
        and mark.community != shown
        and (mark.show == "colour" or mark.community is not None)
        else mark
        for mark in marks
    ]


def singled_out(marks: Sequence[Mark], community: int) -> list[Mark]:
    """The finished picture without what belongs to the other communities."""
    kept: list[Mark] = []
    for mark in marks:
        if isinstance(mark, Groups):
            sets = [nodes if at == community else NO_NODES for at, nodes in enumerate(mark.sets)]
            kept.append(replace(mark, sets=sets))
        elif not isinstance(mark, Role | Paths) or _goes_with(mark.tone, community):
            kept.append(mark)
    return kept


def _goes_with(tone: Tone, community: int) -> bool:
    return isinstance(tone, str) or tone == community
