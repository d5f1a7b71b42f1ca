"""Measures, benchmark graphs, and runs of many queries."""

from lcd_core.evaluation.cover_measures import (
    coverage,
    overlapping_modularity,
    overlapping_nmi,
    two_sided_f1,
)
from lcd_core.evaluation.experiment import evaluate, evaluate_lfr
from lcd_core.evaluation.measures import (
    conductance,
    count_error,
    f1,
    f2,
    f_score,
    jaccard_f1,
    nmi,
    precision,
    recall,
)
from lcd_core.evaluation.summary import summarize
from lcd_core.generators.lfr import generate_lfr

__all__ = [
    "conductance",
    "count_error",
    "coverage",
    "evaluate",
    "evaluate_lfr",
    "f1",
    "f2",
    "f_score",
    "generate_lfr",
    "jaccard_f1",
    "nmi",
    "overlapping_modularity",
    "overlapping_nmi",
    "precision",
    "recall",
    "summarize",
    "two_sided_f1",
]
