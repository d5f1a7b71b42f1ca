"""Measures, benchmark graphs, and runs of many queries."""

from lcd_core.evaluation.experiment import evaluate, evaluate_lfr
from lcd_core.evaluation.summary import summarize
from lcd_core.generators.lfr import generate_lfr

__all__ = ["evaluate", "evaluate_lfr", "generate_lfr", "summarize"]
