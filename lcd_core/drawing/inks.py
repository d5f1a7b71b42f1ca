"""The words in which a scene tells a painter what to draw. Lengths are in pixels.

A colour is "#rrggbb", or the name of one in `palette.THEMES`.
"""

from __future__ import annotations

from typing import Any, NamedTuple


class Ink(NamedTuple):
    """`shade` is the share of the theme's ink that is mixed into the stroke's colour."""

    fill: str = ""
    stroke: str = ""
    width: float = 1
    alpha: float = 1
    dotted: bool = False
    shade: float = 0


class Type(NamedTuple):
    size: float
    colour: str
    bold: bool = False
    halo: str = ""
    left: bool = False


class Coat(NamedTuple):
    """One shape of a node or of a key in the legend, placed from that one's centre.

    `shape` is one of `palette.outlines`, a level "line", or "text" in the ink's fill, whose size
    is the `radius`. With `slices`, only the slice with the number `part` is drawn.
    """

    shape: str
    radius: float
    ink: Ink
    x: float = 0
    y: float = 0
    part: int = 0
    slices: int = 1
    text: str = ""


class Key(NamedTuple):
    """An entry of the legend, with a swatch of this `width`."""

    label: str
    coats: tuple[Coat, ...] = ()
    width: float = 18


def as_data(value: Any) -> Any:
    """JSON-ready data, with short numbers and without the fields that have their defaults."""
    if hasattr(value, "_fields"):
        return {
            name: as_data(part)
            for name, part in zip(value._fields, value, strict=True)
            if name not in value._field_defaults or part != value._field_defaults[name]
        }
    if isinstance(value, list | tuple):
        return [as_data(part) for part in value]
    return round(float(value), 3) if isinstance(value, float) else value
