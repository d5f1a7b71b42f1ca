"""What one drawing is asked to show."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lcd_core.answer import NO_NODES
from lcd_core.arrays import Nodes
from lcd_core.drawing import palette
from lcd_core.stages import Groups, Mark, Role, Tone


@dataclass(frozen=True, eq=False)
class Panel:
    """Only `marks` is needed.

    Group i has the colour `colours[i]`, a number in the palette or "#rrggbb", and the name
    `names[i]`. `truth` draws known communities as shapes: the `known_group`, or else the query's.
    `numbers` shows scores that are on request, and `why(node)` ends a node's tooltip. `status` is
    a message over the picture; a `pending` panel still waits for its answer. `facts` are pairs of
    a label and a figure for the heading, whose title leaves its place to a control if the panel
    `has_picker`.

    `outlines` go around the groups, and around each of the nested `scales`. `colour_by` and
    `size_by` name attributes. `keep`, `drop` and `doubtful` nodes get badges. With `weights`, an
    edge's width and opacity show its weight.
    """

    marks: Sequence[Mark] = ()
    title: str = ""
    subtitle: str = ""
    query: Nodes = field(default_factory=lambda: NO_NODES)
    colours: Sequence[int | str] = ()
    truth: bool = False
    numbers: bool = False
    why: Callable[[int], str] | None = None
    status: str = ""
    pending: bool = False
    outlines: bool = False
    scales: Sequence[Nodes] = ()
    colour_by: str | None = None
    size_by: str | None = None
    keep: Nodes = field(default_factory=lambda: NO_NODES)
    drop: Nodes = field(default_factory=lambda: NO_NODES)
    doubtful: Nodes = field(default_factory=lambda: NO_NODES)
    weights: bool = False
    arrowheads: bool = False
    label_size: float | None = None
    names: Sequence[str] = ()
    facts: Sequence[tuple[str, str]] = ()
    known_group: int | None = None
    has_picker: bool = False

    def colour(self, tone: Tone) -> str:
        """The colour of a tone here, where a group that is shown alone may have its own."""
        if isinstance(tone, str):
            return palette.colour_of(tone)
        for mark in self.marks:
            if isinstance(mark, Groups) and mark.alone is not None:
                shown = [number for number, nodes in enumerate(mark.sets) if len(nodes)]
                if shown == [tone]:
                    return palette.colour_of(mark.alone)
        own = self.colours[tone] if tone < len(self.colours) else tone
        return own if isinstance(own, str) else palette.colour_of(own)

    def colour_of_role(self, label: str) -> str:
        """The fill of the role with this label, for a chart to use too."""
        roles = (mark for mark in self.marks if isinstance(mark, Role) and mark.tone != "ink")
        return self.colour(next((role.tone for role in roles if role.label == label), 0))
