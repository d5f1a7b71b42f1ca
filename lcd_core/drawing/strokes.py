"""The ink of each edge, and the arrows of a method's paths.

Each kind of edge has a budget of ink, so the more there are, the fainter each. Where a community
has too many to read, each member's closest edges keep their strength and the rest recede.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcd_core.arrays import Counts, Floats, Nodes
from lcd_core.drawing.captions import short_number
from lcd_core.drawing.inks import Coat, Ink, Key
from lcd_core.drawing.view import View

FAR_EDGE, PLAIN_EDGE, DOTTED_EDGE = -3, -2, -1
"""Kinds of edge. From 0 up, a kind is the number of a colour."""

_HAIRLINE = 0.99
"""A browser draws lines of under a pixel far faster."""
_READABLE_LENGTH = 42_000
_SHORTEST = 90
"""Short edges crowd a small area, so each counts as at least this long."""
_CLOSEST = 2
_FEW_ARROWS = 5
_WEIGHT_STEPS = 6
_MIDDLE_SHARE = 0.3
"""How far up the steps the median weight lies."""
_MOST_NUMBERED_ARROWS = 40


class Strokes(NamedTuple):
    """`inks` in the order of painting. `ink_of` has the number of each edge's ink."""

    inks: list[Ink]
    ink_of: Counts
    keys: list[Key]


class Arrow(NamedTuple):
    """From one place in the view to another. `bend` parts arrows that share an edge."""

    start: int
    end: int
    ink: Ink
    bend: float = 0
    text: str = ""

    @property
    def colour(self) -> str:
        return self.ink.stroke


def edge_strokes(
    view: View,
    kinds: Counts,
    colours: Sequence[str],
    radius: float,
    weights: Floats | None,
    query: Nodes,
    arrows: int,
) -> Strokes:
    lengths = np.hypot(*(view.points[view.edges[:, 0]] - view.points[view.edges[:, 1]]).T)
    lengths = np.maximum(lengths, _SHORTEST)
    is_close = (view.links.ranks < _CLOSEST) | view.links.touching(query)
    is_coloured = kinds >= 0
    scale = None
    if weights is not None and len(weights):
        scale = _WeightScale.of(weights, lengths, is_coloured)
        steps = scale.steps(weights)
    inks: list[Ink] = []
    ink_of = np.zeros(len(kinds), dtype=np.int64)
    for kind in np.unique(kinds).tolist():
        ours = kinds == kind
        peers = is_coloured if kind >= 0 else ours
        total = float(lengths[peers].sum())
        strength = 0.5 if kind >= 0 and arrows > _FEW_ARROWS else 1
        ink = _ink_of_kind(kind, colours, radius, total, strength)
        if scale is not None:
            classes = [(ours & (steps == at), scale.ink(ink, at, kind)) for at in np.unique(steps)]
        elif total > _READABLE_LENGTH:
            close = float(lengths[peers & is_close].sum())
            strong = _ink_of_kind(
                kind, colours, radius, close, strength * (1 if kind >= 0 else 0.6)
            )
            weak = ink._replace(width=0.8, alpha=ink.alpha * (0.9 if kind >= 0 else 0.45))
            classes = [(ours & ~is_close, weak), (ours & is_close, strong)]
        else:
            classes = [(ours, ink)]
        for chosen, class_ink in classes:
            if chosen.any():
                ink_of[chosen] = len(inks)
                inks.append(class_ink)
    return Strokes(inks, ink_of, scale.keys() if scale else [])


def _ink_of_kind(
    kind: int, colours: Sequence[str], radius: float, length: float, strength: float
) -> Ink:
    def faded(alpha: float, budget: float) -> float:
        return max(0.035, strength * alpha * min(1.0, float(budget / max(length, 1)) ** 0.6))

    if kind == FAR_EDGE:
        return Ink("", "edge", 0.8, faded(0.3, 7_000))
    if kind == PLAIN_EDGE:
        return Ink("", "edge", 0.9, faded(0.5, 12_000))
    if kind == DOTTED_EDGE:
        return Ink("", "muted", _HAIRLINE, max(0.12, faded(1, 6_000)), dotted=True)
    width = _HAIRLINE if length > _READABLE_LENGTH else min(max(radius / 9, _HAIRLINE), 1.9)
    return Ink("", colours[kind], width, faded(0.8, 16_000), shade=0.1)


class _WeightScale(NamedTuple):
    """Steps from the answer's lightest edge to its heaviest, bent so that most edges are thin.

    `room` is 1, or less where the heavy edges would cover the answer.
    """

    low: float
    high: float
    power: float
    room: float = 1

    @classmethod
    def of(cls, weights: Floats, lengths: Floats, is_coloured: NDArray[np.bool_]) -> _WeightScale:
        own = weights[is_coloured]
        spanned = own if len(own) and own.min() < own.max() else weights
        low, high = float(spanned.min()), float(spanned.max())
        middle = np.clip((np.median(spanned) - low) / ((high - low) or 1.0), 0.09, 0.74)
        scale = cls(low, high, float(np.log(middle) / np.log(_MIDDLE_SHARE)))
        inks = [scale.ink(Ink(alpha=0.3), step, 0) for step in range(_WEIGHT_STEPS)]
        used = np.array([ink.width * ink.alpha for ink in inks])[scale.steps(own)]
        total = float(used @ lengths[is_coloured])
        return scale._replace(room=min(1.0, _READABLE_LENGTH / max(total, 1)) ** 0.5)

    def steps(self, weights: Floats) -> Counts:
        shares = np.clip((weights - self.low) / ((self.high - self.low) or 1.0), 0, 1)
        return np.round(shares ** (1 / self.power) * (_WEIGHT_STEPS - 1)).astype(np.int64)

    def ink(self, plain: Ink, step: int, kind: int) -> Ink:
        share = int(step) / (_WEIGHT_STEPS - 1)
        gain, darkest = (4.2, 0.9 * self.room) if kind >= 0 else (1.0, min(0.4, 2 * plain.alpha))
        lightest = min(0.75 * plain.alpha, 0.6 * darkest)
        return plain._replace(
            width=0.8 + gain * self.room * share**1.4,
            alpha=lightest + (darkest - lightest) * share**1.4,
        )

    def keys(self) -> list[Key]:
        last, keys = _WEIGHT_STEPS - 1, []
        for step in (0, last // 2 + 1, last) if self.high > self.low else (0,):
            weight = self.low + (self.high - self.low) * (step / last) ** self.power
            label = short_number(weight, 2) if step else f"Weight {short_number(weight, 2)}"
            ink = self.ink(Ink("", "muted", alpha=0.7), step, 0)
            keys.append(Key(label, (Coat("line", 10, ink),), 22))
        return keys


def head_size(radius: float) -> float:
    return min(max(0.62 * radius, 6), 11)


def finished_arrows(arrows: Sequence[Arrow], radius: float) -> list[Arrow]:
    """The arrows bent apart, and thinner and without their numbers if there are many."""
    sharing = Counter(frozenset((arrow.start, arrow.end)) for arrow in arrows)
    seen: Counter[frozenset[int]] = Counter()
    is_crowd = len(arrows) > _MOST_NUMBERED_ARROWS
    width = _HAIRLINE if is_crowd else head_size(radius) / 5
    alpha = min(1.0, max(0.18, (_MOST_NUMBERED_ARROWS / max(len(arrows), 1)) ** 0.6))
    finished = []
    for arrow in arrows:
        edge = frozenset((arrow.start, arrow.end))
        lane = (seen[edge] - (sharing[edge] - 1) / 2) * (1 if arrow.start < arrow.end else -1)
        seen[edge] += 1
        finished.append(
            arrow._replace(
                ink=arrow.ink._replace(width=width, alpha=alpha),
                bend=lane * min(max(1.5 * radius, 8), 24),
                text="" if is_crowd else arrow.text,
            )
        )
    return finished


def arrow_key(label: str, colour: str) -> Key:
    ink = Ink("", colour, 1.8, shade=0.2)
    return Key(label, (Coat("line", 7, ink, -3), Coat("head", 4, ink._replace(fill=colour), 5)), 22)


def line_key(label: str, colour: str, dotted: bool = False) -> Key:
    return Key(label, (Coat("line", 10, Ink("", colour, 1.3 if dotted else 2, dotted=dotted)),), 22)
