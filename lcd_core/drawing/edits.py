"""What a reader can do to a stage's marks: single out a community, or move a cut."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lcd_core.arrays import Nodes
from lcd_core.drawing.view import NO_NODES
from lcd_core.stages import Curve, Groups, Mark, Paths, Role, Scores, Series, Tone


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


def movable_cuts(marks: Sequence[Mark]) -> dict[int, Series]:
    """The series whose cut can be moved, by the number of the group that each one cuts out."""
    curves = [mark for mark in marks if isinstance(mark, Curve)]
    lines = [line for curve in curves for line in curve.series if line.order is not None]
    cuts: dict[int, Series] = {}
    for number, line in enumerate(lines):
        if len(line.x) > 1:
            cuts.setdefault(number if isinstance(line.tone, str) else line.tone, line)
    return cuts


def with_cuts(marks: Sequence[Mark], cuts: Mapping[int, int], query: Nodes) -> list[Mark]:
    """The marks after the cut of each group in `cuts` is moved to that point of its series."""
    lines = {group: line for group, line in movable_cuts(marks).items() if group in cuts}
    if not lines:
        return list(marks)
    groups = next((mark for mark in marks if isinstance(mark, Groups)), Groups([], []))
    labels, sets = dict(enumerate(groups.labels)), dict(enumerate(groups.sets))
    moved = {}
    for group, line in lines.items():
        assert line.order is not None
        labels.setdefault(group, line.label)
        sets[group] = np.union1d(line.order[: cuts[group] + 1], query)
        moved[line] = replace(line, chosen=cuts[group])
    numbers = range(max(sets) + 1)
    recut = replace(
        groups,
        labels=[labels.get(number, "") for number in numbers],
        sets=[sets.get(number, NO_NODES) for number in numbers],
    )
    # A fill in a curve's colour shows the old cut, and would cover the new one.
    tones = {line.tone for line in lines.values()}
    others = [
        replace(mark, series=[moved.get(line, line) for line in mark.series])
        if isinstance(mark, Curve)
        else mark
        for mark in marks
        if mark is not groups
        and not (isinstance(mark, Role) and mark.style == "fill" and mark.tone in tones)
    ]
    return [recut, *others]
