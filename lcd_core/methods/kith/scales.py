"""Up to five nested communities that between them come nearest to all the candidates."""

from __future__ import annotations

import numpy as np

from lcd_core.arrays import Floats, Nodes
from lcd_core.methods.kith.candidates import Candidates
from lcd_core.methods.kith.groups import NEARLY_ALL
from lcd_core.methods.kith.view import Mask

MOST_SCALES = 5
LEAST_RATIO = 1.2
"""Each scale has at least this many times the members of the one before."""


def nested(candidates: Candidates, first: Nodes) -> list[Nodes]:
    """The scales, smallest first. One of them is `first`."""
    view = candidates.view
    chosen = [view.mask(first)]
    nearness = _jaccards(candidates.sets, chosen[0])
    distinct = {inside.tobytes(): inside for inside in candidates.sets}.values()
    bounded = [s for s in distinct if view.volumes @ s <= NEARLY_ALL * view.total]
    while len(chosen) < MOST_SCALES:
        fitted = [_fitted(inside, chosen) for inside in bounded]
        offers = [inside for inside in fitted if _is_new(inside, chosen)]
        nearer = [np.maximum(nearness, _jaccards(candidates.sets, inside)) for inside in offers]
        gains = [candidates.chances @ (each - nearness) for each in nearer]
        for best in np.argsort(np.negative(gains), kind="stable"):
            inside = _fitted(candidates.tidied(offers[best]), chosen)
            if gains[best] > 0 and _is_new(inside, chosen):
                chosen, nearness = sorted([*chosen, inside], key=np.count_nonzero), nearer[best]
                break
        else:
            break
    return [view.nodes[inside] for inside in chosen]


def _fitted(inside: Mask, chosen: list[Mask]) -> Mask:
    """The set with all of the next smaller scale, and nothing outside the next larger."""
    size = np.count_nonzero(inside)
    for scale in chosen:
        inside = inside | scale if np.count_nonzero(scale) <= size else inside & scale
    return inside


def _is_new(inside: Mask, chosen: list[Mask]) -> bool:
    size, others = int(np.count_nonzero(inside)), map(np.count_nonzero, chosen)
    return size >= 3 and all(max(size / other, other / size) >= LEAST_RATIO for other in others)


def _jaccards(sets: Mask, inside: Mask) -> Floats:
    shared = np.count_nonzero(sets[:, inside], axis=1)
    jaccards: Floats = shared / (np.count_nonzero(sets, axis=1) + inside.sum() - shared)
    return jaccards
