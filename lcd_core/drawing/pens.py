"""Two pens with the same strokes, so that the SVG and the PNG come from one painter."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, Protocol
from xml.sax.saxutils import escape

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from lcd_core.arrays import Floats
from lcd_core.drawing.palette import channels

_FAMILIES = "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', sans-serif"
_FONT_FILES = {
    False: ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf"),
    True: ("arialbd.ttf", "Arial Bold.ttf", "LiberationSans-Bold.ttf", "DejaVuSans-Bold.ttf"),
}
_NOT_IN_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")
_DOT, _DOT_PERIOD = 1.5, 5.0
_PNG_DENSITY, _OVERSAMPLING = 3, 2


class Ink(NamedTuple):
    fill: str = ""
    stroke: str = ""
    width: float = 1
    alpha: float = 1
    dotted: bool = False


class Type(NamedTuple):
    size: float
    colour: str
    bold: bool = False
    halo: str = ""
    left: bool = False


class Pen(Protocol):
    def __init__(self, width: int, height: int) -> None: ...

    def lines(self, lines: Sequence[Floats] | Floats, ink: Ink) -> None:
        """Open lines, each through its own points."""

    def polygon(self, points: Floats, ink: Ink) -> None: ...

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        """`y` is the height of the letters' middle."""

    def content(self) -> bytes: ...


def text_width(text: str, size: float, bold: bool = False) -> float:
    return float(_font(100, bold).getlength(_printable(text))) * size / 100


class SvgPen:
    def __init__(self, width: int, height: int) -> None:
        self._parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="{_FAMILIES}" stroke-linejoin="round">',
            f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
        ]

    def lines(self, lines: Sequence[Floats] | Floats, ink: Ink) -> None:
        self._path("".join(map(self._through, lines)), ink)

    def polygon(self, points: Floats, ink: Ink) -> None:
        self._path(self._through(points) + "Z", ink)

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        common = f'x="{x:.1f}" y="{y + 0.35 * style.size:.1f}" font-size="{style.size:.1f}"'
        common += ' font-weight="700"' * style.bold + ' text-anchor="middle"' * (not style.left)
        halo = [f'fill="{style.halo}" stroke="{style.halo}" stroke-width="3"'] if style.halo else []
        for ink in [*halo, f'fill="{style.colour}"']:
            self._parts.append(f"<text {common} {ink}>{escape(_printable(text))}</text>")

    def content(self) -> bytes:
        return "\n".join([*self._parts, "</svg>\n"]).encode()

    @staticmethod
    def _through(points: Floats) -> str:
        return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in points.tolist())

    def _path(self, steps: str, ink: Ink) -> None:
        look = f'fill="{ink.fill or "none"}"'
        look += f' stroke="{ink.stroke}" stroke-width="{ink.width:.2f}"' * bool(ink.stroke)
        look += f' stroke-dasharray="{_DOT} {_DOT_PERIOD - _DOT}"' * ink.dotted
        look += f' opacity="{ink.alpha:.2f}"' * (ink.alpha < 1)
        self._parts.append(f'<path d="{steps}" {look}/>')


class PngPen:
    """Pillow draws hard edges, so this draws large and then shrinks."""

    _SCALE = _PNG_DENSITY * _OVERSAMPLING

    def __init__(self, width: int, height: int) -> None:
        self._image = Image.new("RGB", (width * self._SCALE, height * self._SCALE), "white")
        self._draw = ImageDraw.Draw(self._image, "RGBA")

    def lines(self, lines: Sequence[Floats] | Floats, ink: Ink) -> None:
        colour, width = _with_alpha(ink.stroke, ink.alpha), round(ink.width * self._SCALE)
        for line in lines:
            for piece in _dots(line) if ink.dotted else [line]:
                self._draw.line(self._flat(piece), colour, width, joint="curve")

    def polygon(self, points: Floats, ink: Ink) -> None:
        if ink.fill:
            self._draw.polygon(self._flat(points), _with_alpha(ink.fill, ink.alpha))
        if ink.stroke:
            self.lines([np.vstack((points, points[:2]))], ink)

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        self._draw.text(
            (x * self._SCALE, (y + 0.35 * style.size) * self._SCALE),
            _printable(text),
            style.colour,
            _font(round(style.size * self._SCALE), style.bold),
            anchor="ls" if style.left else "ms",
            stroke_width=round(1.5 * self._SCALE) if style.halo else 0,
            stroke_fill=style.halo or None,
        )

    def content(self) -> bytes:
        file = io.BytesIO()
        self._image.reduce(_OVERSAMPLING).save(file, "PNG", dpi=(96 * _PNG_DENSITY,) * 2)
        return file.getvalue()

    def _flat(self, points: Floats) -> list[float]:
        return list((points * self._SCALE).ravel().tolist())


def _dots(line: Floats) -> Floats:
    length = float(np.hypot(*(line[-1] - line[0]))) or 1.0
    shares = (np.arange(0, length - _DOT, _DOT_PERIOD)[:, None] + [0, _DOT]) / length
    return line[0] + shares[..., None] * (line[-1] - line[0])


def _with_alpha(colour: str, alpha: float) -> tuple[int, ...]:
    return (*channels(colour), round(255 * alpha))


def _printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", re.sub(r"\s", " ", text))


@cache
def _font(size: int, bold: bool) -> Any:
    for file in _FONT_FILES[bold]:
        with suppress(OSError):
            return ImageFont.truetype(file, size)
    return ImageFont.load_default(size)
