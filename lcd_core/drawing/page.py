"""A figure's page: the heading, the picture and the legend. Its twin is web/js/figure.js."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lcd_core.drawing.captions import shortened
from lcd_core.drawing.inks import Ink, Type
from lcd_core.drawing.painter import THEME, Data, paint, paint_coats
from lcd_core.drawing.pens import Pen, text_width
from lcd_core.drawing.picture import Picture
from lcd_core.drawing.sheet import Sheet

_MARGIN, _RIM = 14, 32
_LONGEST_KEY = 60


class _PlacedKey(NamedTuple):
    key: Data
    x: float
    row: int


def paint_page(pen: Pen, picture: Picture, width: int, height: int) -> bytes:
    """The figure as a file's content. All of its text follows the size of the labels."""
    data, size = picture.to_data(), picture.labels.size
    pen.polygons(
        [np.array([(0, 0), (width, 0), (width, height), (0, height)])], Ink(THEME["paper"])
    )
    top = 8.0
    for text, style in (
        (data["title"], Type(1.35 * size, THEME["ink"], bold=True, left=True)),
        (data["subtitle"], Type(size, THEME["muted"], left=True)),
    ):
        if text:
            for line in _wrapped(text, style, width - 2 * _MARGIN):
                pen.text(line, _MARGIN, top + 0.7 * style.size, style)
                top += 1.35 * style.size
    keys, row_height = _placed_keys(data["legend"], width - 2 * _MARGIN, size), 8 + size
    keys = [placed for placed in keys if (placed.row + 1) * row_height <= 0.4 * height]
    bottom = 8 + row_height * (keys[-1].row + 1 if keys else 0)
    insets = (top + _RIM, min(52, width / 16), bottom + _RIM)
    paint(pen, Sheet(picture.view.geometry, data, (width, height), insets))
    for key, x, row in keys:
        y, swatch = height - bottom + (row + 0.5) * row_height, key.get("width", 18)
        paint_coats(pen, key.get("coats", ()), _MARGIN + x + swatch / 2, y)
        label = shortened(key["label"], _LONGEST_KEY)
        pen.text(label, _MARGIN + x + swatch + 4, y, Type(size, THEME["ink"], left=True))
    return pen.content(width, height, data["title"])


def _wrapped(text: str, style: Type, width: float) -> list[str]:
    """Up to three lines, broken between words."""
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and len(lines) < 3 and text_width(longer, style.size, style.bold) > width:
            lines.append(word)
        else:
            lines[-1] = longer
    shares = [width / (text_width(line, style.size, style.bold) or 1) for line in lines]
    return [
        shortened(line, int(len(line) * share)) for line, share in zip(lines, shares, strict=True)
    ]


def _placed_keys(keys: list[Data], width: float, size: float) -> list[_PlacedKey]:
    placed, x, row = [], 0.0, 0
    for key in keys:
        span = key.get("width", 18) + 4 + text_width(shortened(key["label"], _LONGEST_KEY), size)
        if x > 0 and x + span > width:
            x, row = 0, row + 1
        placed.append(_PlacedKey(key, x, row))
        x += span + 14
    return placed
