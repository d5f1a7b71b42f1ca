"""Paints a picture without a browser, in the manner of canvas/js/painter.js."""

from __future__ import annotations

from typing import Any

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.drawing import palette
from lcd_core.drawing.captions import shortened
from lcd_core.drawing.layout import FRAME
from lcd_core.drawing.pens import Ink, Pen, Type, text_width
from lcd_core.drawing.picture import DOTTED_EDGE, PLAIN_EDGE, Arrow, Look, Picture

_THEME = palette.THEMES["light"]
_INK, _MUTED, _PAPER = _THEME["ink"], _THEME["muted"], _THEME["paper"]
_SIDE, _TOP, _BELOW, _MARGIN, _LEGEND_ROW = 60, 84, 44, 16, 22
_WIDTH = int(FRAME[0]) + 2 * _SIDE
_LEGEND_TOP = _TOP + int(FRAME[1]) + _BELOW
_CROWD, _MOST_LABELS_IN_CROWD = 150, 40


def paint(picture: Picture, kind_of_pen: type[Pen]) -> bytes:
    """The title, the graph and the legend, as a file's content."""
    keys = _placed_keys(picture.legend)
    pen = kind_of_pen(_WIDTH, int(keys[-1][2] if keys else _LEGEND_TOP) + _LEGEND_ROW)
    pen.text(shortened(picture.panel.title, 110), _MARGIN, 22, Type(17, _INK, True, left=True))
    pen.text(shortened(picture.panel.subtitle, 150), _MARGIN, 42, Type(13, _MUTED, left=True))
    _Drawing(picture, pen).paint()
    for key, x, y in keys:
        _paint_key(pen, key, x, y)
    return pen.content()


class _Drawing:
    def __init__(self, picture: Picture, pen: Pen) -> None:
        self.picture, self.view, self.pen = picture, picture.view, pen
        self.points = self.view.points + FRAME / 2 + (_SIDE, _TOP)
        spacing = self.view.spacing
        self.radius = min(0.36 * spacing, 2.1 * spacing**0.5)
        self.is_small = self.view.is_whole and len(self.points) <= _CROWD
        self.radii = np.array([self._radius_of(look) for look in picture.looks])
        self.taken = np.zeros((_WIDTH, _LEGEND_TOP), dtype=bool)

    def paint(self) -> None:
        looks, degrees = self.picture.looks, self.view.graph.at.degrees(self.view.nodes)
        order = sorted(range(len(looks)), key=lambda at: (_prominence(looks[at]), degrees[at]))
        self._paint_edges()
        for arrow in self.picture.arrows:
            self._paint_arrow(arrow)
        for at in order:
            _paint_node(self.pen, self.points[at], self.radii[at], looks[at])
            self._box(self.points[at], 1.9 * self.radii[at], 1.9 * self.radii[at])[:] = True
        spare = _CROWD if self.is_small else _MOST_LABELS_IN_CROWD
        for at in reversed(order):
            is_named = self._write_inside(at)
            if not is_named and spare and (self.is_small or _prominence(looks[at])):
                spare -= self._write_beside(at)

    def _radius_of(self, look: Look) -> float:
        if look.query or look.large:
            return max(8, 1.25 * self.radius)
        return self.radius * (1 if self.is_small or _prominence(look) else 0.6)

    def _paint_edges(self) -> None:
        kinds = self.picture.edge_kinds
        for kind in np.unique(kinds).tolist():
            lines = self.points[self.view.edges[kinds == kind]]
            fade = float(np.clip((200 / len(lines)) ** 0.5, 0.16, 1))
            if kind == PLAIN_EDGE:
                ink = Ink("", _THEME["edge"], 0.9, 0.5 * fade)
            elif kind == DOTTED_EDGE:
                ink = Ink("", _MUTED, 1, fade, dotted=True)
            else:
                colour = _resolved(self.picture.edge_colours[kind])
                ink = Ink("", colour, max(1, self.radius / 9), 0.75 * fade)
            self.pen.lines(lines, ink)

    def _paint_arrow(self, arrow: Arrow) -> None:
        start, end = self.points[[arrow.start, arrow.end]]
        control = (start + end) / 2 + _turned(_unit(end - start)) * arrow.bend * 1.4 * self.radius
        head, back = float(np.clip(0.62 * self.radius, 5, 11)), _unit(control - end)
        tip = end + back * (self.radii[arrow.end] + 0.14 * self.radius + 1)
        base, colour = tip + back * head, _darker(arrow.colour, 0.2)
        along = np.linspace(0, 1, 16 if arrow.bend else 2)[:, None]
        curve = (1 - along) ** 2 * start + 2 * along * (1 - along) * control + along**2 * base
        self.pen.lines([curve], Ink("", colour, head / 5))
        _paint_head(self.pen, base, tip, colour)

    def _write_inside(self, at: int) -> bool:
        """Put a short name into its node. True if the node needs no other label."""
        look, name, radius = self.picture.looks[at], self.view.names[at], self.radii[at]
        span = (1.35 if look.shape == "triangle" else 1.65) * radius
        size = min(np.clip(0.85 * radius, 9, 14), span / (text_width(name, 1, look.query) or 1))
        if size < 7.5 or radius < 6 or len(name) > 4:
            return False
        style = Type(size, _type_colour(look), look.query)
        on_pie = Type(size, _INK, halo=_PAPER)
        x, y = self.points[at]
        self.pen.text(name, x, y, on_pie if len(look.fills) > 1 else style)
        return name == self.view.labels[at]

    def _write_beside(self, at: int) -> bool:
        look = self.picture.looks[at]
        label, size = shortened(self.view.labels[at], 40 if look.query else 18), 11.5 + look.query
        width, reach = text_width(label, size, look.query), self.radii[at] * 1.15 + 2
        across, down = reach + width / 2, reach + size / 2
        shifts = np.array([(0, down), (0, -down), (across, 0), (-across, 0)])
        inside = [
            place
            for place in self.points[at] + shifts
            if abs(place[0] - _WIDTH / 2) + width / 2 < _WIDTH / 2
        ]
        free = [place for place in inside if not self._box(place, width, size).any()]
        for place in (free or inside * look.query)[:1]:
            colour = _INK if _prominence(look) else _MUTED
            self.pen.text(label, place[0], place[1], Type(size, colour, look.query, _PAPER))
            self._box(place, width + 4, size)[:] = True
        return bool(free)

    def _box(self, centre: Floats, width: float, height: float) -> Any:
        half = np.array([width, height]) / 2
        (left, top), (right, bottom) = np.maximum([centre - half, centre + half], 0).astype(int)
        return self.taken[left:right, top:bottom]


def _paint_node(pen: Pen, centre: Floats, radius: float, look: Look) -> None:
    outline = np.array(palette.outlines()[look.shape])[:: 1 if radius > 8 else 3]
    fills, line = list(map(_resolved, look.fills)), float(np.clip(radius / 12, 0.8, 1.3))
    if look.query:
        pen.polygon(centre + outline * (radius + 6), Ink(fills[0], alpha=0.2))
    if look.ring:
        width = float(np.clip(radius / 6, 1.5, 2.6))
        ring = Ink(_PAPER, _darker(look.ring, 0.2), width)
        pen.polygon(centre + outline * (radius + 1.3 * width), ring)
    rim = centre + outline * radius
    pen.polygon(rim, Ink(fills[0] if fills else _PAPER))
    cuts = np.linspace(0, len(rim), len(fills) + 1).round().astype(int)
    for fill, first, last in zip(fills[1:], cuts[1:], cuts[2:], strict=False):
        pen.polygon(np.vstack((centre, rim[np.arange(first, last + 1) % len(rim)])), Ink(fill))
    if look.outline:
        pen.polygon(rim, Ink("", _darker(look.outline, 0.2), 1.6 * line))
    else:
        pen.polygon(rim, Ink("", _darker(fills[0], 0.35) if fills else _THEME["border"], line))


def _paint_head(pen: Pen, base: Floats, tip: Floats, colour: str) -> None:
    side = 0.42 * _turned(tip - base)
    pen.polygon(np.array([tip, base + side, base - side]), Ink(colour))


def _placed_keys(keys: list[dict[str, Any]]) -> list[tuple[dict[str, Any], float, float]]:
    placed: list[tuple[dict[str, Any], float, float]] = []
    x, y = float(_MARGIN), float(_LEGEND_TOP + _LEGEND_ROW / 2)
    for key in keys:
        span = _swatch_width(key) + text_width(_key_label(key), 13) + 18
        if placed and x + span > _WIDTH:
            x, y = _MARGIN, y + _LEGEND_ROW
        placed.append((key, x, y))
        x += span
    return placed


def _swatch_width(key: dict[str, Any]) -> int:
    return 66 if "scale" in key else 20 if "look" in key else 27 if len(key) > 1 else 0


def _key_label(key: dict[str, Any]) -> str:
    return shortened(key["label"], 48) + (
        f", {key['low']} to {key['high']}" if "scale" in key else ""
    )


def _paint_key(pen: Pen, key: dict[str, Any], x: float, y: float) -> None:
    line = np.array([[x, y], [x + 22, y]])
    if "look" in key:
        look = Look(**key["look"])
        _paint_node(pen, np.array([x + 8, y]), 8 if look.large else 5 if look.ring else 6.5, look)
    elif "scale" in key:
        for at, colour in enumerate(key["scale"]):
            pen.lines([np.array([[x + 12 * at, y], [x + 12 * at + 12, y]])], Ink("", colour, 10))
    elif "arrow" in key:
        colour, base = _darker(key["arrow"], 0.2), line[1] - (8, 0)
        pen.lines([np.array([line[0], base])], Ink("", colour, 1.8))
        _paint_head(pen, base, line[1], colour)
    elif len(key) > 1:
        pen.lines([line], Ink("", _resolved(key.get("line", "muted")), 1.6, dotted="dotted" in key))
    pen.text(_key_label(key), x + _swatch_width(key), y, Type(13, _INK, left=True))


def _prominence(look: Look) -> int:
    return 4 * look.query + 2 * bool(look.large or look.ring) + bool(look.fills)


def _resolved(colour: str) -> str:
    return _THEME.get(colour, colour)


def _darker(colour: str, share: float) -> str:
    own, ink = np.array(palette.channels(_resolved(colour))), np.array(palette.channels(_INK))
    return "#" + bytes((own + (ink - own) * share).round().astype(np.uint8)).hex()


def _type_colour(look: Look) -> str:
    if not look.fills:
        return _MUTED
    mean = np.mean([palette.channels(_resolved(fill)) for fill in look.fills], axis=0)
    return _PAPER if mean @ (0.3, 0.59, 0.11) < 135 else _INK


def _unit(vector: Floats) -> Floats:
    return vector / (float(np.hypot(*vector)) or 1.0)


def _turned(vector: Floats) -> Floats:
    return np.array([-vector[1], vector[0]])
