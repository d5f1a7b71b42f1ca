"""The vocabulary in which a method explains itself. Whoever draws it needs to know no method.

Nodes in marks are positions in `Graph.nodes`. All text is plain, and may hold users' names.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from lcd_core.arrays import Floats, Nodes

Tone = Literal["blue", "yellow", "green", "rose", "grey", "ink"] | int
"""A named colour, or the number of the community (or group) whose colour to take."""


@dataclass(frozen=True, eq=False)
class Role:
    """Nodes that play one part: filled, given a bold ring, thinly outlined, or enlarged.

    A fill wins over the colour of a group, and a later fill over an earlier one.
    """

    label: str
    nodes: Nodes
    tone: Tone
    style: Literal["fill", "ring", "outline", "large"] = "fill"


@dataclass(frozen=True, eq=False)
class Scores:
    """A number for each of some nodes. Tooltips and tables always give it.

    `show` adds a colour scale, the number inside the node, or that number on request. With
    `community` set, the scores show only while that community is singled out.
    """

    label: str
    nodes: Nodes
    values: Floats
    show: Literal["colour", "number", "on request", "tooltip"] = "colour"
    community: int | None = None


@dataclass(frozen=True, eq=False)
class Paths:
    """Arrows along walks; a single link is a walk of two. `values` has a number for each step."""

    label: str
    walks: Sequence[Sequence[int]]
    tone: Tone
    values: Sequence[Sequence[float]] | None = None


@dataclass(frozen=True, eq=False)
class Groups:
    """Sets of nodes, set i in colour i, a node in several as a pie.

    `alone` is the tone of a set that is the only one shown; `dotted_rim` dots edges that leave.
    """

    labels: Sequence[str]
    sets: Sequence[Nodes]
    alone: Tone | None = None
    dotted_rim: bool = False


@dataclass(frozen=True, eq=False)
class Series:
    """One line of a curve, with its chosen point as a position in `x`.

    With `order`, point i stands for the first i + 1 nodes of it: a cut that a reader can move.
    """

    label: str
    x: Floats
    y: Floats
    chosen: int | None = None
    tone: Tone = "ink"
    order: Nodes | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """Lines on shared axes, with an optional level across them."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    threshold: float | None = None


@dataclass(frozen=True, eq=False)
class Scatter:
    """A point for each node, some of them picked out, with an optional level across them."""

    x_label: str
    y_label: str
    nodes: Nodes
    x: Floats
    y: Floats
    picked: Nodes | None = None
    picked_label: str = ""
    threshold: float | None = None


@dataclass(frozen=True, eq=False)
class HeatMap:
    """`values[row, i]` belongs to `rows[row]` and `nodes[i]`."""

    label: str
    rows: Sequence[str]
    nodes: Nodes
    values: Floats


Mark = Role | Scores | Paths | Groups | Curve | Scatter | HeatMap


@dataclass(frozen=True, eq=False)
class Stage:
    """One step of a run: a title, a sentence with this query's numbers, and what to draw.

    The query is always drawn, so no mark names it. The last stage is the finished picture, and
    its `Groups` are the result's communities in their order.
    """

    title: str
    text: str
    marks: Sequence[Mark] = ()


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """ "1 node", "1,200 nodes"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Sequence[str], most: int = 6) -> str:
    """ "a, b and c", or "a, b and 7 more"."""
    shown = list(words) if len(words) <= most + 1 else [*words[:most], f"{len(words) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def sizes_of(sets: Sequence[Nodes], most: int = 6) -> str:
    """ "16 and 19", or of many sets "3 to 11". "16, 19 and 3 more" would read as a size."""
    sizes = [len(nodes) for nodes in sets]
    if len(sizes) <= most:
        return listed([f"{size:,}" for size in sizes], most)
    return " to ".join(f"{size:,}" for size in sorted({min(sizes), max(sizes)}))


def community_groups(
    communities: Sequence[Nodes], alone: Tone | None = None, dotted_rim: bool = False
) -> Groups:
    """The mark for a result's communities."""
    labels = [f"Community {number + 1}" for number in range(len(communities))]
    return Groups(labels, communities, alone, dotted_rim)
