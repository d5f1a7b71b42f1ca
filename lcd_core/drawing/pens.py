"""What a painter draws with, and the pen that writes SVG."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, Protocol
from xml.sax.saxutils import escape

from lcd_core.arrays import Floats
from lcd_core.drawing.inks import Ink, Type

FAMILIES = ("Helvetica Neue", "Helvetica", "Arial", "Liberation Sans")
HALO = 2.6
DOTS = (1.5, 3.5)
BASELINE = 0.35
"""How far a line of text's baseline lies below its middle, as a share of its size."""

_FONT_FILES = {
    False: ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf"),
    True: ("arialbd.ttf", "Arial Bold.ttf", "LiberationSans-Bold.ttf", "DejaVuSans-Bold.ttf"),
}
_NOT_IN_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")


class Pen(Protocol):
    """Colours reach a pen as "#rrggbb"."""

    def lines(self, ends: Floats, ink: Ink) -> None:
        """Separate strokes, each a row of x1, y1, x2, y2."""

    def curve(self, start: Floats, control: Floats, end: Floats, ink: Ink) -> None: ...

    def circle(self, x: float, y: float, radius: float, ink: Ink) -> None: ...

    def polygons(self, loops: Sequence[Floats] | Floats, ink: Ink) -> None:
        """One shape. A loop inside another that turns the other way is a hole."""

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        """`y` is the height of the letters' middle."""

    def content(self, width: int, height: int, title: str) -> bytes: ...


class SvgPen:
    """It uses no ids and no style sheets, so several figures can share a page."""

    def __init__(self) -> None:
        self._parts: list[str] = []

    def lines(self, ends: Floats, ink: Ink) -> None:
        steps = ["M{:g} {:g}L{:g} {:g}".format(*row) for row in ends.round(1).tolist()]
        self._add(f'path d="{"".join(steps)}"', ink)

    def curve(self, start: Floats, control: Floats, end: Floats, ink: Ink) -> None:
        self._add(f'path d="M{_pair(start)}Q{_pair(control)} {_pair(end)}"', ink)

    def circle(self, x: float, y: float, radius: float, ink: Ink) -> None:
        self._add(f'circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.2f}"', ink)

    def polygons(self, loops: Sequence[Floats] | Floats, ink: Ink) -> None:
        steps = [f"M{'L'.join(map(_pair, loop.tolist()))}Z" for loop in loops]
        self._add(f'path d="{"".join(steps)}"', ink)

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        common = f'x="{x:.1f}" y="{y + BASELINE * style.size:.1f}" font-size="{style.size:.1f}"'
        if style.bold:
            common += ' font-weight="700"'
        if not style.left:
            common += ' text-anchor="middle"'
        inks = [f'fill="{style.colour}"']
        if style.halo:
            inks.insert(0, f'fill="{style.halo}" stroke="{style.halo}" stroke-width="{HALO}"')
        self._parts += [f"<text {common} {ink}>{escape(printable(text))}</text>" for ink in inks]

    def content(self, width: int, height: int, title: str) -> bytes:
        families = ", ".join(f"'{family}'" for family in FAMILIES)
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" style="max-width:100%;height:auto" role="img" '
            f'font-family="{families}, sans-serif" stroke-linejoin="round">'
        )
        name = f"<title>{escape(printable(title))}</title>"
        return "\n".join([opening, name, *self._parts, "</svg>\n"]).encode()

    def _add(self, shape: str, ink: Ink) -> None:
        look = f'fill="{ink.fill or "none"}"'
        if ink.stroke:
            look += f' stroke="{ink.stroke}" stroke-width="{ink.width:.2f}"'
        if ink.dotted:
            look += f' stroke-dasharray="{DOTS[0]} {DOTS[1]}"'
        if ink.alpha < 1:
            look += f' opacity="{ink.alpha:.3f}"'
        self._parts.append(f"<{shape} {look}/>")


def _pair(point: Any) -> str:
    return f"{point[0]:.2f} {point[1]:.2f}"


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", re.sub(r"\s", " ", text))


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _width_at_size_one(text, bold) * size


@lru_cache(maxsize=4096)
def _width_at_size_one(text: str, bold: bool) -> float:
    """The ruler's font has no wide East Asian letters, which are squares."""
    narrow = [letter for letter in text if unicodedata.east_asian_width(letter) not in "WF"]
    return float(_ruler(bold).getlength(printable("".join(narrow)))) / 100 + len(text) - len(narrow)


@cache
def _ruler(bold: bool) -> Any:
    from PIL import ImageFont

    for file in _FONT_FILES[bold]:
        with suppress(OSError):
            return ImageFont.truetype(file, 100)
    return ImageFont.load_default(100)
