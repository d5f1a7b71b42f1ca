"""The layout of an answer: it takes the middle of the frame, and its context lies around it.

This runs on a click, so it takes few steps, from the places that nodes had before.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy import sparse

from lcd_core.arrays import Counts, Floats
from lcd_core.drawing.forces import (
    FRAME,
    Field,
    Singles,
    by_distances,
    cooling,
    jitter,
    make_room,
    settle,
)
from lcd_core.drawing.layout import Mask, fitted, spacing_for
from lcd_core.drawing.links import Links
from lcd_core.drawing.polish import evened, off_edges

_MOST_POLISHED = 60
_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_NORMALS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)], dtype=np.float32)
_WALLS = (FRAME / 2).astype(np.float32)


def arrange_answer(links: Links, rings: Counts, before: Floats, is_map: bool) -> Floats:
    """Lay out ring 0, the answer, and then each further ring around those inside it.

    `before` has earlier places, or NaN. If they are a map of the whole graph, the answer stays on
    its side of the frame and everything else in its direction from it.
    """
    if links.count == 0:
        return before
    inner = rings == 0
    numbers = np.unique(rings)
    reaches = np.linspace(_share_of_frame(inner, len(numbers)), 1, len(numbers))
    half = FRAME / 2 * reaches[0]
    points = np.full((links.count, 2), np.nan)
    points[inner] = _arrange_core(links.within(inner), half, before[inner], is_map)
    guesses = points.copy()
    if is_map and not inner.all():
        middle = before[inner].mean(axis=0)
        side = (middle - before[~inner].mean(axis=0)) / (FRAME / 2)
        shift = np.clip(1.2 * side, -0.7, 0.7) * np.maximum(FRAME / 2 - half - 14, 0)
        points[inner] += shift
        away = before - middle
        guesses = shift + away + away / np.hypot(*(away / half).T + 1e-9)[:, None]
    spacings = np.full(links.count, _core_spacing(int(inner.sum()), half))
    for number, reach in zip(numbers[1:], reaches[1:], strict=True):
        shown = rings <= number
        points[shown], spacings[shown] = _surround(
            links.within(shown), points[shown], guesses[shown], spacings[shown], reach
        )
    return points


def arrange_newcomers(links: Links, known: Floats, spacings: Floats) -> Floats:
    """Place the nodes whose rows in `known` are NaN. The others stay where they are."""
    free = np.flatnonzero(np.isnan(known[:, 0]))
    if len(free) == 0:
        return known
    springs = links.even_springs()
    field = Field.filling(FRAME / 2, np.ones(links.count))
    steps = [(limit, 6.0) for limit in cooling(40, 2, 24)]
    start = _beside_neighbours(known, springs)
    points = known.copy()
    points[free] = settle(start, free, springs, field, steps, _inside_frame)[free]
    return make_room(points, free, spacings, 60)


def _share_of_frame(inner: Mask, rings: int) -> float:
    """How much of the frame's width and height the answer takes."""
    count, others = int(inner.sum()), int((~inner).sum())
    by_size = np.interp(count, (1, 3, 6, 12, 30, 150), (0.1, 0.44, 0.6, 0.68, 0.74, 0.8))
    left_by_others = np.interp(others, (0, 20, 300), (1, 0.88, 0.72))
    return float(min(by_size, left_by_others) * 0.9 ** max(rings - 2, 0))


def _core_spacing(count: int, half: Floats) -> float:
    return spacing_for(count, 4.6 * float(half.prod()))


def _arrange_core(links: Links, half: Floats, before: Floats, is_map: bool) -> Floats:
    count, edges = links.count, links.edges
    if count == 1:
        return np.zeros((1, 2))
    springs, free = links.even_springs(), np.arange(count)
    start = before if is_map else by_distances(springs)
    start = (start - start.mean(axis=0)) / start.std(axis=0).max() * half.min() / 2
    # Taut springs sort the nodes into groups. Slack ones then let each group take its room.
    rounds = 30 if is_map or count > 400 else 44
    steps = zip(cooling(70, 3, rounds), cooling(40, 3.5, rounds), strict=True)
    points = settle(start, free, springs, Field.filling(half, np.ones(count)), steps)
    density = len(edges) / count
    is_sparse_and_small = count <= _MOST_POLISHED and 0 < density < 3.5
    if is_sparse_and_small:
        points = evened(points, links.springs().astype(np.float64).power(-0.3), 30)
    points = _turned_like(fitted(points, half), before)
    spacing = _core_spacing(count, half)
    points = make_room(points, free, spacing, 32)
    if 0 < count * len(edges) < 4_000:
        for _ in range(8):
            points = off_edges(points, edges, 0.42 * spacing)
        points = make_room(points, free, spacing, 12)
    return points


def _turned_like(points: Floats, before: Floats) -> Floats:
    """The mirror image in which the nodes that were seen before have the least way to go."""
    seen = ~np.isnan(before[:, 0])
    if seen.sum() < 2:
        return points
    agreement = (points[seen] * (before[seen] - before[seen].mean(axis=0))).sum(axis=0)
    return points * np.where(agreement < 0, -1, 1)


def _surround(
    links: Links, known: Floats, guesses: Floats, spacings: Floats, reach: float
) -> tuple[Floats, Floats]:
    """Place the NaN rows of `known` around the others. Returns all places, and all spacings."""
    is_free = np.isnan(known[:, 0])
    free, inner = np.flatnonzero(is_free), known[~is_free]
    springs, half = links.even_springs(), FRAME / 2 * reach
    middle = (inner.min(axis=0) + inner.max(axis=0)) / 2
    margin = 16 + 0.4 * spacings[~is_free].max()
    bounds = ((inner - middle) @ _NORMALS).max(axis=0) + margin
    taken = float(np.clip((bounds**2).mean() / (1.2 * half.prod()), 0.05, 0.75))
    shares = np.where(is_free, (1 - taken) / len(free), taken / len(inner))
    keep_out = partial(_between, middle.astype(np.float32), (_NORMALS / bounds).astype(np.float32))
    start = np.where(is_free[:, None], guesses, known)
    start = _beside_neighbours(start, springs)
    start[free] = keep_out(start[free].astype(np.float32))
    steps = zip(cooling(70, 3, 26), cooling(6, 1.6, 26), strict=True)
    points = settle(start, free, springs, Field.filling(1.08 * half, shares), steps, keep_out)
    points[~is_free] = inner
    spacing = spacing_for(len(free), 3 * (1 - taken) * half.prod())
    spacings = np.where(is_free, min(spacing, 0.7 * spacings[~is_free].max() + 4, 30), spacings)
    return make_room(points, free, spacings, 24), spacings


def _between(middle: Singles, sides: Singles, points: Singles) -> Floats:
    """Move points out of a convex shape, given by its sides' normals over their distances."""
    away = points - middle
    depth = np.clip((away @ sides).max(axis=1), 1e-3, 1)
    return _inside_frame(middle + away / depth[:, None])


def _inside_frame(points: Singles) -> Floats:
    """A soft, rounded wall. A hard one would line the nodes up along the frame."""
    squares = (points / _WALLS) ** 2
    reach = np.maximum((squares * squares * squares).sum(axis=1) ** (1 / 6), 0.94)
    inside: Floats = points * ((0.94 + 0.06 * np.tanh((reach - 0.94) / 0.08)) / reach)[:, None]
    return inside


def _beside_neighbours(known: Floats, springs: sparse.csr_array) -> Floats:
    """Start each new node near its placed neighbours, spreading outwards from the known ones."""
    placed = ~np.isnan(known[:, 0])
    points = np.nan_to_num(known)
    noise = jitter(len(known)) * 25
    for _ in range(4):
        pull = springs @ placed.astype(float)
        new = ~placed & (pull > 0)
        points[new] = (springs @ points)[new] / pull[new, None] + noise[new]
        placed |= new
    points[~placed] = noise[~placed] * 4
    return points
