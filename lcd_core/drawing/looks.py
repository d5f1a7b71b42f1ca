"""How a node looks, and the coats of paint that make it so."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lcd_core.drawing import palette
from lcd_core.drawing.inks import Coat, Ink, Key, Type
from lcd_core.drawing.view import View

_FEW_NODES = 40
_BADGES = {
    "keep": ("+", "#1b7f4d", "#ffffff"),
    "drop": ("×", "ink", "paper"),
    "doubtful": ("?", "#ffd43b", "#14202b"),
}


class Look(NamedTuple):
    """Several `fills` make a pie, and none a blank node.

    `size` is a factor on the radius. An `outer` node lies outside the view's focus, and a `faint`
    one is context though it has a fill.
    """

    fills: tuple[str, ...] = ()
    shape: str = "circle"
    ring: str = ""
    outline: str = ""
    large: bool = False
    query: bool = False
    roles: tuple[str, ...] = ()
    badge: str = ""
    size: float = 1
    outer: bool = False
    faint: bool = False

    @property
    def prominence(self) -> int:
        """0 for context. The more prominent are painted on top, and labelled first."""
        is_filled = bool(self.fills) and not self.faint
        return 8 * self.query + 4 * bool(self.badge) + 2 * bool(self.large or self.ring) + is_filled


class Glyph(NamedTuple):
    """A look at its size in a view.

    A name inside the node is at most as large as `type` and as wide as `span`. One beside it
    starts beyond `reach`.
    """

    coats: tuple[Coat, ...]
    radius: float
    type: Type
    span: float
    reach: float
    prominence: int
    query: bool
    roles: tuple[str, ...]


def member_radius(view: View) -> float:
    """In a crowd, nodes leave more of the room to the edges between them."""
    share = np.interp(view.in_focus.sum(), (60, 160), (0.36, 0.3))
    return _radius_for(view.spacing, float(share))


def glyph_of(look: Look, view: View) -> Glyph:
    radius = _radius_of(look, view)
    span = (1.35 if look.shape == "triangle" else 1.65) * radius
    lettering = Type(min(max(0.85 * radius, 9), 14), _type_colour(look), look.query)
    if len(look.fills) > 1:
        lettering = lettering._replace(colour="#14202b", halo="#ffffff")
    coats = coats_of(look, radius, quiet=len(view.nodes) > _FEW_NODES)
    reach = radius * (1 if look.shape == "circle" else 1.1) + (4 if look.ring or look.query else 1)
    return Glyph(coats, radius, lettering, span, reach, look.prominence, look.query, look.roles)


def key_of(label: str, look: Look) -> Key:
    if look.badge:
        return Key(label, _badge(look.badge, 6.5, 0))
    return Key(label, coats_of(look, look.size * (8 if look.large else 5 if look.ring else 6)))


@lru_cache(maxsize=1024)
def coats_of(look: Look, radius: float, quiet: bool = False) -> tuple[Coat, ...]:
    """From the bottom up. In a `quiet` picture, blank nodes recede."""
    shape, fills = look.shape, look.fills
    line = min(max(radius / 12, 0.8), 1.3)
    coats = []
    if look.query:
        glow = radius + min(max(0.4 * radius, 5), 8)
        coats.append(Coat(shape, glow, Ink(palette.QUERY, alpha=0.2)))
    if look.ring:
        width = min(max(radius / 6, 1.5), 2.6)
        coats.append(Coat(shape, radius + 1.3 * width, Ink("paper", look.ring, width, shade=0.2)))
    elif look.prominence:
        # A rim of paper lifts the node off the edges that pass behind it.
        coats.append(Coat(shape, radius + 1.4, Ink("paper", alpha=0.9)))
    if len(fills) > 1:
        slices = enumerate(fills)
        coats += [Coat(shape, radius, Ink(fill), part=at, slices=len(fills)) for at, fill in slices]
        coats.append(Coat(shape, radius, Ink(stroke="ink", width=line, alpha=0.45)))
    elif fills:
        ink = Ink(fills[0], fills[0], line, 0.6 if look.faint else 1, shade=0.35)
        coats.append(Coat(shape, radius, ink))
    else:
        is_plain = quiet and not look.prominence and shape == "circle"
        coats.append(Coat(shape, radius, Ink("blank", "faint" if is_plain else "border", line)))
    if look.outline:
        coats.append(Coat(shape, radius, Ink(stroke=look.outline, width=1.6 * line, shade=0.2)))
    if look.badge:
        coats += _badge(look.badge, 7, 0.72 * radius + 3)
    return tuple(coats)


def _badge(kind: str, radius: float, shift: float) -> tuple[Coat, ...]:
    sign, fill, colour = _BADGES[kind]
    return (
        Coat("circle", radius, Ink(fill, "paper", 1.2), shift, -shift),
        Coat("text", 1.7 * radius, Ink(colour), shift, -shift, text=sign),
    )


def _radius_for(spacing: float, share: float) -> float:
    return float(max(2.0, min(share * spacing, 2.1 * spacing**0.5)))


def _radius_of(look: Look, view: View) -> float:
    radius = member_radius(view)
    if look.query:
        return max(1.2 * radius * max(look.size, 0.8), 9)
    if look.outer:
        radius = min(0.75 * radius, _radius_for(view.outer_spacing, 0.36))
    if look.large:
        return max(1.3 * radius, 6)
    if not look.prominence and len(view.nodes) > _FEW_NODES:
        radius *= 0.8 if look.shape != "circle" or look.fills else 0.62
    return max(radius * look.size, 5 if look.badge else 1.8)


def _type_colour(look: Look) -> str:
    if not look.fills or look.fills[0] == "blank":
        return "muted"
    if not look.fills[0].startswith("#"):
        return "paper"
    channels = [palette.channels(fill) for fill in look.fills if fill.startswith("#")]
    lightness = sum(0.3 * red + 0.59 * green + 0.11 * blue for red, green, blue in channels)
    return "#ffffff" if lightness < 135 * len(channels) else "#14202b"
