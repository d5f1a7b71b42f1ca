"""Set the covers of several centralities side by side."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from lcd_core.evaluation.cover_measures import COVER_MEASURES
from lcd_core.graph.build import build_graph
from lcd_core.seeding.covering import Cover, cover

if TYPE_CHECKING:
    import pandas as pd


@cache
def load_kernels() -> None:
    """Call this before covers are timed, so that the first does not pay for loading them."""
    sources, targets = np.array([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]).T
    triangles = build_graph(range(6), sources, targets).with_truth([[0, 1, 2], [3, 4, 5]])
    for centrality in ("coredj", "extd"):
        cover(triangles, centrality, threads=1)


def cover_row(found: Cover) -> dict[str, Any]:
    """A cover's counts, scores and time."""
    counts = {"seeds": len(found.seed_nodes), "communities": len(found.sets)}
    return {"centrality": found.centrality, **counts, **found.scores, "seconds": found.seconds}


def rank_covers(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """The rows of `cover_row`, best first.

    As in the paper's Table 8, `mean_rank` averages a cover's places by the five measures, and
    equal scores share a place without using up the next.
    """
    import pandas as pd

    table = pd.DataFrame(list(rows))
    places = [
        table[name].round(9).rank(method="dense", ascending=not measure.higher_is_better)
        for name, measure in COVER_MEASURES.items()
    ]
    table.insert(1, "mean_rank", pd.concat(places, axis=1).mean(axis=1))
    return table.sort_values("mean_rank", kind="stable", ignore_index=True)
