"""The colours and shapes of every picture and chart."""

from __future__ import annotations

from functools import cache

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.stages import Tone

QUERY = "#dc2f36"
COMMUNITIES = (
    "#3d8fd6", "#f2a230", "#22a487", "#cf7fb8", "#86d0f0", "#ead94e",
    "#5b52b0", "#a56b3f", "#a4d68e", "#1f6475", "#d9c2f0", "#8c9432",
)  # fmt: skip
"""The first six follow Okabe and Ito's set for colour-blind readers. Red is the query's alone."""

SCALE = ("#f3f8e2", "#b5e2bb", "#5cbfc2", "#2b86bd", "#26428f")
"""From the lowest score to the highest; lightness falls all the way."""
SIGNED_SCALE = ("#2166ac", "#92c5de", "#f2f0eb", "#fdb863", "#b35806")
"""From below zero to as far above it."""

THEMES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#1d2733",
        "muted": "#667282",
        "blank": "#ffffff",
        "border": "#8d98a7",
        "faint": "#b7bfca",
        "edge": "#7d8999",
    },
    "dark": {
        "paper": "#12161d",
        "ink": "#e8ecf2",
        "muted": "#98a3b3",
        "blank": "#1b212b",
        "border": "#7f8b9c",
        "faint": "#667286",
        "edge": "#8793a5",
    },
}
"""Colours that pictures name by their part, so that the browser can change theme by itself."""

_NAMED = {
    "blue": "#4d9de0",
    "yellow": "#f7d046",
    "green": "#4bb985",
    "rose": "#f4a6bb",
    "grey": "#b4bcc8",
    "ink": "ink",
}
_CORNERS = {"square": (4, 0), "triangle": (3, 60), "diamond": (4, 45), "pentagon": (5, 36)}
_CORNERS |= {"hexagon": (6, 30)}
_OUTLINE_POINTS = 72


def colour_of(tone: Tone) -> str:
    """A tone as "#rrggbb", or as the name of a colour in `THEMES`."""
    return _NAMED[tone] if isinstance(tone, str) else COMMUNITIES[tone % len(COMMUNITIES)]


def channels(colour: str) -> list[int]:
    return list(bytes.fromhex(colour[1:]))


def scale_colours(shares: Floats, scale: tuple[str, ...] = SCALE) -> list[str]:
    """The colours of a scale at shares from 0 to 1, in 33 steps."""
    stops = np.array([channels(colour) for colour in scale])
    along = np.round(np.clip(shares, 0, 1) * 32) / 32 * (len(scale) - 1)
    mixed = np.column_stack([np.interp(along, range(len(scale)), part) for part in stops.T])
    return ["#" + bytes(row).hex() for row in mixed.round().astype(np.uint8)]


@cache
def outlines() -> dict[str, list[list[float]]]:
    """Each shape as points clockwise from the top, with soft corners and a unit circle's area."""
    angles = np.linspace(0, 2 * np.pi, _OUTLINE_POINTS, endpoint=False)
    reaches = {"circle": np.ones(_OUTLINE_POINTS)}
    for shape, (sides, turn) in _CORNERS.items():
        normals = np.radians(turn) + 2 * np.pi * np.arange(sides) / sides
        power = 4 * sides - 4
        reach = (np.maximum(np.cos(angles[:, None] - normals), 0) ** power).sum(1) ** (-1 / power)
        reaches[shape] = reach / np.sqrt((reach**2).mean())
    directions = np.column_stack((np.sin(angles), -np.cos(angles)))
    shapes = {shape: directions * reach[:, None] for shape, reach in reaches.items()}
    shapes["head"] = np.array([(1, 0), (-0.6, 0.6), (-0.6, -0.6)])
    return {shape: points.round(3).tolist() for shape, points in shapes.items()}
