"""A run after the user has moved the cut under one of its curves. It works for any method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from lcd_core.arrays import Nodes, as_nodes
from lcd_core.errors import OptionError
from lcd_core.method import Run
from lcd_core.stages import Curve, Groups, Mark, Role, Series, Stage, counted, listed, sizes_of


class Cut(NamedTuple):
    """A ranking, and how many of its nodes the method took and the user takes."""

    order: Nodes
    own_size: int
    size: int

    @property
    def between(self) -> Nodes:
        """The nodes that change sides."""
        return self.order[min(self.own_size, self.size) : max(self.own_size, self.size)]

    def applied_to(self, members: Nodes, query: Nodes) -> Nodes:
        """Members that did not come from the ranking stay, and so does the query."""
        if self.size > self.own_size:
            return as_nodes(np.union1d(members, self.between))
        return as_nodes(np.setdiff1d(members, np.setdiff1d(self.between, query)))


def movable_curves(marks: Sequence[Mark]) -> dict[int, Series]:
    """The series whose cut can be moved, numbered from 1 as the groups that they cut out."""
    curves = [mark for mark in marks if isinstance(mark, Curve)]
    lines = [line for curve in curves for line in curve.series if line.order is not None]
    numbered: dict[int, Series] = {}
    for at, line in enumerate(lines):
        if len(line.x) > 1:
            numbered.setdefault(1 + (at if isinstance(line.tone, str) else line.tone), line)
    return numbered


def with_points(marks: Sequence[Mark], chosen: Mapping[Series, int]) -> list[Mark]:
    """The marks with other points chosen on these series."""
    moved = {line: replace(line, chosen=point) for line, point in chosen.items()}
    tones = {line.tone for line in chosen}
    return [
        replace(mark, series=[moved.get(line, line) for line in mark.series])
        if isinstance(mark, Curve)
        else mark
        for mark in marks
        # A fill in a curve's colour shows the old cut, and would cover the new one.
        if not (isinstance(mark, Role) and mark.style == "fill" and mark.tone in tones)
    ]


@dataclass(eq=False)
class MovedCut(Run):
    """`own` is the method's run. `cuts` has those that were moved, by the number of the curve."""

    own: Run
    query: Nodes
    cuts: Mapping[int, Cut]

    def details(self) -> Any:
        return self.own.details()

    def stages(self) -> list[Stage]:
        *steps, last = self.own.stages()
        return [*map(self._recut, steps), self._finished(last)]

    def why(self, node: int) -> str:
        for cut in self.cuts.values():
            if node in cut.between and node not in self.query:
                rank = int(np.flatnonzero(cut.order == node)[0]) + 1
                side = "in" if any(node in nodes for nodes in self.communities) else "out"
                return (
                    f"{self.graph.at.label(node)} is {side}: it ranks {rank:,} of "
                    f"{len(cut.order):,}, and you moved that cut to {cut.size:,}."
                )
        return self.own.why(node)

    def _recut(self, stage: Stage) -> Stage:
        lines = {n: line for n, line in movable_curves(stage.marks).items() if n in self.cuts}
        if not lines:
            return stage
        marks = with_points(stage.marks, {line: self.cuts[n].size - 1 for n, line in lines.items()})
        for at, mark in enumerate(marks):
            if isinstance(mark, Groups):
                sets = [
                    self.cuts[number].applied_to(nodes, self.query) if number in lines else nodes
                    for number, nodes in enumerate(mark.sets, start=1)
                ]
                marks[at] = replace(mark, sets=sets)
        return Stage(stage.title, _what_moved([self.cuts[number] for number in lines]), marks)

    def _finished(self, stage: Stage) -> Stage:
        before, after = (np.concatenate(run.communities) for run in (self.own, self))
        gone = np.setdiff1d(before, after)
        marks: list[Mark] = []
        for mark in stage.marks:
            if isinstance(mark, Groups):
                labels = mark.labels[: len(self.communities)]
                marks.append(replace(mark, labels=labels, sets=self.communities))
            elif isinstance(mark, Role) and mark.style == "fill":
                marks.append(replace(mark, nodes=as_nodes(np.setdiff1d(mark.nodes, gone))))
            else:
                marks.append(mark)
        found = counted(len(self.communities), "community", "communities")
        sizes = sizes_of(self.communities)
        return Stage(stage.title, f"Your cut gives {found} of {sizes} nodes.", marks)


def with_cut(run: Run, query: Nodes, size: int, curve: int = 1) -> Run:
    """The run with this curve cut after `size` nodes. Other cuts stay where they were moved."""
    own = run.own if isinstance(run, MovedCut) else run
    lines = {n: line for stage in own.stages() for n, line in movable_curves(stage.marks).items()}
    if not lines or not own.communities:
        raise OptionError("This answer has no ranking whose cut could be moved.")
    if curve not in lines:
        numbers = listed(list(map(str, lines)))
        raise OptionError(f"There is no curve {curve!r} to cut. This answer has {numbers}.")
    order = lines[curve].order
    assert order is not None
    if not isinstance(size, Integral) or not 1 <= size <= len(order):
        raise OptionError(f"The cut must keep from 1 to {len(order):,} nodes, not {size!r}.")
    cuts = dict(run.cuts) if isinstance(run, MovedCut) else {}
    cuts[curve] = Cut(order, (lines[curve].chosen or 0) + 1, int(size))
    cuts = {number: cut for number, cut in sorted(cuts.items()) if cut.size != cut.own_size}
    if not cuts:
        return own
    communities = list(own.communities)
    for cut in cuts.values():
        at = _most_alike(own.communities, cut.order[: cut.own_size])
        communities[at] = cut.applied_to(communities[at], query)
    distinct = list({nodes.tobytes(): nodes for nodes in communities if len(nodes)}.values())
    notes = [*own.notes, _what_moved(list(cuts.values()))]
    return MovedCut(own.graph, distinct, own, query, cuts, notes=notes, limited=own.limited)


def moved_cuts(run: Run) -> dict[int, int]:
    """The size at which each moved cut now stands, by the number of its curve."""
    return {n: cut.size for n, cut in run.cuts.items()} if isinstance(run, MovedCut) else {}


def _most_alike(communities: Sequence[Nodes], nodes: Nodes) -> int:
    """A method may have merged or reordered what its curves cut out."""
    shared = np.array([np.isin(members, nodes).sum() for members in communities])
    return int((shared / (np.array(list(map(len, communities))) + len(nodes) - shared)).argmax())


def _what_moved(cuts: Sequence[Cut]) -> str:
    moves = listed([f"from {cut.own_size:,} to {cut.size:,}" for cut in cuts])
    return f"You moved the method's {'cut' if len(cuts) == 1 else 'cuts'} {moves} nodes."
