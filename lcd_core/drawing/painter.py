"""Paints a picture without a browser. Its twin is web/js/painter.js, and neither decides a look."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.drawing import palette
from lcd_core.drawing.inks import Ink, Type
from lcd_core.drawing.labelling import LEADER, labels_on
from lcd_core.drawing.links import BACKWARD, FORWARD
from lcd_core.drawing.pens import Pen
from lcd_core.drawing.sheet import Sheet

THEME = palette.THEMES["light"]

Data = dict[str, Any]


def paint(pen: Pen, sheet: Sheet) -> None:
    picture = sheet.picture
    for outline in picture["outlines"]:
        loops = [np.reshape(loop, (-1, 3)) for loop in outline["loops"]]
        loops = [sheet.points[at[:, 0].astype(int)] + at[:, 1:] * sheet.factors for at in loops]
        for ink in outline["inks"]:
            pen.polygons(loops, _resolved(ink))
    _paint_edges(pen, sheet)
    middles = [_paint_arrow(pen, sheet, arrow) for arrow in picture["arrows"]]
    for node in reversed(picture["labels"]["order"]):
        x, y = sheet.points[node]
        paint_coats(pen, sheet.looks[node]["coats"], x, y, sheet.growth)
    for label in labels_on(sheet, middles):
        if label.leader is not None:
            pen.lines(label.leader[None], _resolved(LEADER))
        colour, halo = (THEME.get(name, name) for name in (label.type.colour, label.type.halo))
        pen.text(label.text, label.x, label.y, label.type._replace(colour=colour, halo=halo))


def paint_coats(pen: Pen, coats: Iterable[Data], x: float, y: float, growth: float = 1) -> None:
    for coat in coats:
        shape, radius, ink = coat["shape"], coat["radius"] * growth, _resolved(coat["ink"])
        across, down = x + coat.get("x", 0) * growth, y + coat.get("y", 0) * growth
        if shape == "text":
            pen.text(coat["text"], across, down, Type(radius, ink.fill, bold=True))
        elif shape == "line":
            pen.lines(np.array([[across - radius, down, across + radius, down]]), ink)
        elif shape == "circle" and "slices" not in coat:
            pen.circle(across, down, radius, ink)
        else:
            corners = _corners(shape, coat.get("part", 0), coat.get("slices", 1))
            pen.polygons([corners * radius + (across, down)], ink)


@cache
def _corners(shape: str, part: int, slices: int) -> Floats:
    outline = np.array(palette.outlines()[shape])
    if slices == 1:
        return outline
    first, last = (len(outline) * cut // slices for cut in (part, part + 1))
    return np.vstack(((0, 0), outline[np.arange(first, last + 1) % len(outline)]))


def _paint_edges(pen: Pen, sheet: Sheet) -> None:
    picture = sheet.picture
    edges = np.array(sheet.geometry["edges"], dtype=int).reshape(-1, 2)
    ink_of = np.array(picture["inkOf"])
    for number, data in enumerate(picture["inks"]):
        ink, ours = _resolved(data, sheet.fade), edges[ink_of == number]
        pen.lines(sheet.points[ours].reshape(-1, 4), ink)
        if picture["directions"]:
            ways = np.array(picture["directions"])[ink_of == number]
            arcs = np.concatenate((ours[ways & FORWARD > 0], ours[ways & BACKWARD > 0, ::-1]))
            length = 0.7 * picture["head"] * sheet.growth + ink.width
            tips = _short_of(sheet, arcs[:, 1], sheet.points[arcs[:, 0]], 1.5)
            bases = _short_of(sheet, arcs[:, 1], sheet.points[arcs[:, 0]], 1.5 + length)
            pen.polygons(_heads(bases, tips), Ink(ink.stroke, alpha=min(1, 1.6 * ink.alpha)))


def _paint_arrow(pen: Pen, sheet: Sheet, arrow: Data) -> Floats:
    """Returns the middle of the arrow."""
    start, end = sheet.points[arrow["start"]], sheet.points[arrow["end"]]
    across, down = end - start
    swing = arrow.get("bend", 0) * sheet.growth / (np.hypot(across, down) or 1)
    control = (start + end) / 2 + np.array([-down, across]) * swing
    head, ink = sheet.picture["head"] * sheet.growth, _resolved(arrow["ink"], sheet.fade)
    first = _short_of(sheet, arrow["start"], control, 0)
    base, tip = (_short_of(sheet, arrow["end"], control, gap) for gap in (2.5 + head, 2.5))
    pen.curve(first, control, base, ink)
    pen.polygons([_heads(base, tip)], Ink(ink.stroke, alpha=ink.alpha))
    return (first + 2 * control + base) / 4


def _short_of(sheet: Sheet, nodes: Any, towards: Floats, gap: float) -> Floats:
    """The point `gap` outside each node, on its way `towards` another."""
    way = towards - sheet.points[nodes]
    share = (sheet.radii[nodes] + gap) / np.maximum(np.hypot(*way.T), 1e-9)
    points: Floats = sheet.points[nodes] + way * np.asarray(share)[..., None]
    return points


def _heads(bases: Floats, tips: Floats) -> Floats:
    side = (tips - bases)[..., ::-1] * (0.42, -0.42)
    return np.stack((tips, bases + side, bases - side), axis=-2)


def _resolved(data: Data, fade: float = 1) -> Ink:
    ink = Ink(**data)
    fill, stroke = (THEME.get(name, name) for name in (ink.fill, ink.stroke))
    if ink.shade:
        stroke = _shaded(stroke, ink.shade)
    return ink._replace(fill=fill, stroke=stroke, alpha=ink.alpha * fade)


@cache
def _shaded(colour: str, share: float) -> str:
    pairs = zip(palette.channels(colour), palette.channels(THEME["ink"]), strict=True)
    return "#" + bytes(int(own + (ink - own) * share + 0.5) for own, ink in pairs).hex()
