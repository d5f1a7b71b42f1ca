"""Colours and sizes that stand for the values of an attribute."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.drawing import palette
from lcd_core.drawing.captions import short_number, shortened
from lcd_core.drawing.inks import Coat, Ink, Key
from lcd_core.drawing.layout import Mask
from lcd_core.drawing.looks import Look, key_of
from lcd_core.drawing.view import View
from lcd_core.errors import OptionError
from lcd_core.graph import Graph
from lcd_core.graph.names import natural_key
from lcd_core.insight.terms import is_numeric
from lcd_core.io import arrow
from lcd_core.stages import listed

DEGREE = "Degree"
_MOST_KINDS = 9
_MOST_CODES = 40
"""Whole numbers with up to this many values are taken as codes, not as amounts."""
_SMALLEST, _LARGEST, _SIZE_STEPS = 0.5, 1.35, 10


class Shading(NamedTuple):
    """A colour for each node, or "" where it has no value."""

    colours: list[str]
    keys: list[Key]


def colour_choices(graph: Graph) -> list[str]:
    return list(graph.attributes)


def size_choices(graph: Graph) -> list[str]:
    numeric = [title for title, column in graph.attributes.items() if is_numeric(column)]
    return list(dict.fromkeys([DEGREE, *numeric]))


def shading_by(view: View, title: str, is_subject: Mask) -> Shading:
    """A scale for numbers, and else a colour for each of the values commonest in the subject."""
    _check(title, colour_choices(view.graph), "colour_by")
    column = view.graph.attributes[title]
    kinds = _kinds_of(view.graph, title)
    if is_numeric(column) and not kinds:
        return shading_of_numbers(title, _numbers(view, title), from_zero=False)
    values = arrow.take(column, view.nodes).to_pylist()
    texts = ["" if value is None else _text_of(value) for value in values]
    votes: Counter[str] = Counter()
    for text, counts_most in zip(texts, is_subject.tolist(), strict=True):
        votes[text] += len(texts) if counts_most else 1
    del votes[""]
    # With few values in the whole graph, each keeps its colour from one picture to the next.
    is_few = 0 < len(kinds) <= len(palette.COMMUNITIES)
    order = kinds if is_few else [text for text, _ in votes.most_common(_MOST_KINDS)]
    colours = {text: palette.COMMUNITIES[at] for at, text in enumerate(order) if text in votes}
    keys = [Key(f"{shortened(title, 30)}:", width=0)]
    keys += [
        key_of(shortened(text, 24), Look((colours[text],))) for text in order if text in colours
    ]
    other = palette.colour_of("grey")
    if len(votes) > len(colours):
        keys.append(key_of("Other", Look((other,))))
    if "" in texts:
        keys.append(key_of("No value", Look()))
    return Shading([colours.get(text, other) if text else "" for text in texts], keys)


def shading_of_numbers(label: str, values: Floats, from_zero: bool) -> Shading:
    is_known = np.isfinite(values)
    if not is_known.any():
        return Shading([""] * len(values), [])
    shares, low, high, is_log = _shares(values, is_known, from_zero)
    scale: tuple[str, ...] = palette.SCALE
    swatch = np.linspace(0, 1, 9)
    if low < 0 < high:  # The sign is what a reader looks for, as in a fold change.
        scale, reach = palette.SIGNED_SCALE, 2 * max(-low, high)
        shares, swatch = (0.5 + (low + way * (high - low)) / reach for way in (shares, swatch))
    shades = zip(palette.scale_colours(shares, scale), is_known.tolist(), strict=True)
    bars = enumerate(palette.scale_colours(swatch, scale))
    coats = tuple(Coat("line", 3.2, Ink("", colour, 9), 6 * at - 24) for at, colour in bars)
    words = f"{shortened(label, 40)}: {short_number(low)} to {short_number(high)}"
    key = Key(f"{words} (log scale)" if is_log else words, coats, 56)
    return Shading([colour if known else "" for colour, known in shades], [key])


def sizes_by(view: View, title: str) -> tuple[list[float], Key]:
    """A factor on each node's radius, so that its area rises evenly with the value."""
    _check(title, size_choices(view.graph), "size_by")
    values = _numbers(view, title)
    is_known = np.isfinite(values)
    if not is_known.any():
        return [_SMALLEST] * len(values), Key(f"Size: no {shortened(title, 40)} here", width=0)
    shares, low, high, is_log = _shares(values, is_known, from_zero=False)
    steps = np.round(shares * _SIZE_STEPS) / _SIZE_STEPS
    sizes = np.sqrt(_SMALLEST**2 + steps * (_LARGEST**2 - _SMALLEST**2))
    ink = Ink("blank", "border")
    coats = (Coat("circle", 6 * _SMALLEST, ink, -10), Coat("circle", 6 * _LARGEST, ink, 4))
    words = f"{shortened(title, 40)}: {short_number(low)} to {short_number(high)}"
    return sizes.tolist(), Key(f"{words} (log scale)" if is_log else words, coats, 28)


def _shares(values: Floats, is_known: Mask, from_zero: bool) -> tuple[Floats, float, float, bool]:
    """Each value's way from the lowest to the highest, those two, and whether the scale is log."""
    known = values[is_known]
    low, high = float(known.min()), float(known.max())
    values = np.where(is_known, values, low)
    # Where values span orders of magnitude, a linear scale would show only the greatest.
    if low > 0 and high > 20 * np.median(known):
        return np.log(values / low) / np.log(high / low), low, high, True
    low = min(low, 0.0) if from_zero else low
    return (values - low) / ((high - low) or 1.0), low, high, False


def _numbers(view: View, title: str) -> Floats:
    column = view.graph.attributes.get(title)
    if column is None or not is_numeric(column):
        return view.graph.at.degrees(view.nodes).astype(np.float64)
    return np.array(arrow.take(column, view.nodes).to_pylist(), dtype=np.float64)


def _text_of(value: object) -> str:
    return f"{value:.0f}" if isinstance(value, float) else str(value)


def _kinds_of(graph: Graph, title: str) -> list[str]:
    """An attribute's values in order, if they are few and are words or whole numbers."""
    known = graph.at.fact(_known_kinds)
    if title not in known:
        distinct = graph.attributes[title].drop_null().unique()
        values = distinct.to_pylist() if len(distinct) <= _MOST_CODES else []
        is_whole = all(value.is_integer() for value in values if isinstance(value, float))
        known[title] = sorted(map(_text_of, values), key=natural_key) if is_whole else []
    return known[title]


def _known_kinds(_: Graph) -> dict[str, list[str]]:
    return {}


def _check(title: str, choices: list[str], setting: str) -> None:
    if title not in choices:
        offer = f"It can be {listed(choices, 12)}." if choices else "The graph has no attributes."
        raise OptionError(f"{setting} can't be {title!r}. {offer}")
