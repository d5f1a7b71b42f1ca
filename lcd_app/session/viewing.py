"""How a user is looking at an answer."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Looks:
    """The picture's settings. `colour_by` and `size_by` last until the graph changes.

    `scales` outlines every scale, `truth` draws known groups as shapes, and `numbers` writes scores
    into nodes. `correcting` points out the doubtful nodes. The last three are for saved figures,
    which choose for themselves while empty.
    """

    colour_by: str | None = None
    size_by: str | None = None
    outlines: bool = False
    arrowheads: bool = False
    scales: bool = False
    correcting: bool = False
    truth: bool = True
    numbers: bool = False
    title: str = ""
    size: str | None = None
    label_size: float | None = None


@dataclass
class Shown:
    """What is shown of one answer.

    `stage` is a stage's title, or None for the finished picture. `singled` is the place of the
    community shown alone, and `known_group` that of the group to compare with. `cuts` has the
    size of each moved cut, by the number of its curve. `together` draws the kept communities in
    the answer's place. `left_out` tells what of a pasted list is not in the query.
    """

    stage: str | None = None
    singled: int | None = None
    known_group: int | None = None
    cuts: dict[int, int] = field(default_factory=dict)
    together: bool = False
    left_out: str = ""
