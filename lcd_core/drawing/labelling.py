"""Finds each label a place where it clearly belongs to its node. Its twin is web/js/labels.js."""

from __future__ import annotations

from collections.abc import Iterator
from math import floor
from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.drawing.captions import shortened
from lcd_core.drawing.inks import Type
from lcd_core.drawing.pens import text_width
from lcd_core.drawing.sheet import ROOMY_SCALE, Sheet

SMALLEST_TYPE = 7.5
LONGEST_LABEL = 22
DIRECTIONS = np.array(
    [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)]
)
GAPS = (2, 9, 24, 44, 68, 96)
"""Between a node and its label. All but the first need a line."""
CLEARANCE = 5
"""A label with no line is at least this far from any other marked node."""
OVERHANG = 18
"""How far a label may reach above or below the frame."""
LEADER = {"stroke": "ink", "width": 0.99, "alpha": 0.85}


class Label(NamedTuple):
    """`leader` has the ends of the line to the node, if there is one."""

    text: str
    x: float
    y: float
    type: Type
    leader: Floats | None = None


def labels_on(sheet: Sheet, arrow_middles: list[Floats]) -> Iterator[Label]:
    """A name goes inside its node if it fits. Other text goes beside, while there is room."""
    picture, names = sheet.picture, sheet.geometry["names"]
    plan, room = picture["labels"], _Room(sheet)
    for arrow, middle in zip(picture["arrows"], arrow_middles, strict=True):
        text = arrow.get("text", "")
        if text and room.take_first(middle[None], (text_width(text, 10.5) / 2, 5), 0, -1) >= 0:
            yield Label(text, middle[0], middle[1], Type(10.5, "ink", halo="paper"))
    share = min(1.0, max(0.3, (sheet.scale / ROOMY_SCALE) ** 3))
    for rank, node in enumerate(plan["order"]):
        look, (x, y) = sheet.looks[node], sheet.points[node]
        label = (sheet.geometry["labels"] or names)[node]
        if (number := picture["numbers"].get(str(node))) is not None:
            if style := _type_inside(sheet, node, number):
                yield Label(number, x, y, style)
            else:
                label = number
        elif plan["longest"] and (style := _type_inside(sheet, node, plan["longest"])):
            yield Label(label, x, y, style)
            continue
        if rank < plan["wanted"] * share or look["query"]:
            size = plan["size"] + (1 if look["query"] else 0 if look["prominence"] else -1)
            style = Type(size, "ink" if look["prominence"] else "muted", look["query"], "paper")
            text = shortened(label, 2 * LONGEST_LABEL if look["query"] else LONGEST_LABEL)
            yield from room.beside(node, text, style, may_lead=rank < plan["leaders"] * share)


def _type_inside(sheet: Sheet, node: int, text: str) -> Type | None:
    look = sheet.looks[node]
    style = Type(**look["type"])
    fitting = look["span"] * sheet.growth / (text_width(text, 1, style.bold) or 1)
    size = floor(2 * min(style.size * max(sheet.growth, 0.8), fitting)) / 2
    if size < SMALLEST_TYPE or sheet.radii[node] < 6:
        return None
    # A halo would hide the slices of a small pie.
    return style._replace(size=size, halo=style.halo if sheet.radii[node] >= 14 else "")


class _Room:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._is_marked = np.array([look["prominence"] > 0 for look in sheet.looks])
        self._taken = np.empty((0, 4))

    def beside(self, node: int, text: str, style: Type, may_lead: bool) -> Iterator[Label]:
        sheet = self._sheet
        half = (text_width(text, style.size, style.bold) / 2, style.size / 2)
        centre, radius = sheet.points[node], sheet.looks[node]["reach"] * sheet.growth
        first = int(sheet.picture["labels"]["crowd"] and not sheet.looks[node]["query"])
        for gap in GAPS[first:] if may_lead else [GAPS[first]]:
            corners = centre + DIRECTIONS * (radius + gap)
            places = corners + np.sign(DIRECTIONS) * half
            at = self.take_first(places, half, CLEARANCE if gap == GAPS[0] else 1, node)
            if at >= 0:
                line = np.concatenate((centre + DIRECTIONS[at] * sheet.radii[node], corners[at]))
                (x, y), leader = places[at], None if gap == GAPS[0] else line
                yield Label(text, x, y, style, leader)
                return
        if sheet.looks[node]["query"]:
            yield Label(text, centre[0], centre[1] + radius + half[1] + GAPS[0], style)

    def take_first(self, places: Floats, half: tuple[float, float], gap: float, own: int) -> int:
        """Reserve the first free box around one of these places. Returns its number, or -1.

        The label of a marked node may cover context, and none may come within `gap` of its peers.
        """
        sheet = self._sheet
        low, high = places - half, places + half
        is_free = (low[:, 0] >= 2) & (high[:, 0] <= sheet.width - 2)
        is_free &= low[:, 1] >= sheet.top - OVERHANG
        is_free &= high[:, 1] <= sheet.height - sheet.bottom + OVERHANG
        apart = np.abs(places[:, None] - self._taken[:, :2]) - self._taken[:, 2:] - half
        is_free &= ((apart[..., 0] >= 4) | (apart[..., 1] >= 1)).all(axis=1)
        outside = np.maximum(np.abs(places[:, None] - sheet.points) - half, 0)
        is_near = np.hypot(outside[..., 0], outside[..., 1]) < sheet.radii + gap
        is_near &= np.arange(len(sheet.points)) != own
        is_clear = is_free & ~is_near.any(axis=1)
        if not is_clear.any() and (own < 0 or self._is_marked[own]):
            is_clear = is_free & ~(is_near & self._is_marked).any(axis=1)
        if not is_clear.any():
            return -1
        self._taken = np.vstack((self._taken, (*places[is_clear.argmax()], *half)))
        return int(is_clear.argmax())
