"""Covers of a series of LFR graphs, as in the seeding paper's Table 10 and Figures 6 and 7."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from lcd_core.errors import OptionError
from lcd_core.evaluation.subjects import Subjects, as_list, lfr_sweep
from lcd_core.parallel.workers import Progress
from lcd_core.seeding.centrality import centralities as all_centralities
from lcd_core.seeding.centrality import get_centrality
from lcd_core.seeding.covering import cover
from lcd_core.seeding.ranking import cover_row, load_kernels

if TYPE_CHECKING:
    import pandas as pd


def cover_lfr(
    varied: str,
    values: Iterable[Any],
    centralities: Any = None,
    *,
    settings: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    **keywords: Any,
) -> pd.DataFrame:
    """A row of counts and scores for each centrality's cover, at each value of one LFR setting.

    `centralities` are all of them by default. `settings` go to `generate_lfr`, and the other
    keywords to `cover`. With `weights`, the graphs are generated with weights.

    >>> cover_lfr("mu", [0.1, 0.5], "ce", settings={"n": 300})[["mu", "centrality"]].values.tolist()
    [[0.1, 'ce'], [0.5, 'ce']]
    """
    import pandas as pd

    names = centrality_names(centralities)
    settings = {"weights": keywords.get("weights", False), **(settings or {})}
    subjects, rows = lfr_sweep(varied, values, settings), []
    for row in cover_rows(subjects, names, **keywords):
        rows.append(row)
        if progress:
            progress(len(rows), len(names) * len(subjects.makers))
    return pd.DataFrame(rows)


def centrality_names(given: Any) -> list[str]:
    names = all_centralities() if given is None else as_list(given)
    if not names:
        raise OptionError(f"No centrality was chosen. Choose from {', '.join(all_centralities())}.")
    return list(dict.fromkeys(get_centrality(name).name for name in names))


def cover_rows(
    subjects: Subjects, centralities: Sequence[str], **keywords: Any
) -> Generator[dict[str, Any], None, None]:
    load_kernels()
    for make, value in zip(subjects.makers, subjects.values, strict=True):
        graph = make()
        for name in centralities:
            yield {str(subjects.varied): value, **cover_row(cover(graph, name, **keywords))}
