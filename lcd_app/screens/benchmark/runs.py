"""A benchmark as the page asks for it, and its run beside the page. No Streamlit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from lcd_app.screens.benchmark.generating import checked_for_app
from lcd_app.session.choices import Choice, title_of
from lcd_app.session.jobs import Job, Status
from lcd_app.session.sources import Source
from lcd_app.session.warmup import when_compiled
from lcd_core.detection import detect
from lcd_core.errors import OptionError
from lcd_core.evaluation.experiment import Experiment, lfr_sweep, one_graph
from lcd_core.evaluation.queries import read_queries, stratum_of
from lcd_core.evaluation.records import to_csv
from lcd_core.evaluation.rows import Row
from lcd_core.io import load

MOST_ROWS = 500_000
MOST_GRAPHS = 30
MEMBERSHIPS = "memberships"


@dataclass(frozen=True)
class Plan:
    """With `varied`, LFR graphs take the place of `source`. `queries` is a count, or a file.

    `keywords` are further arguments of `evaluate`.
    """

    source: Source
    methods: Sequence[str]
    queries: int | bytes | None
    keywords: Mapping[str, Any] = field(default_factory=dict)
    varied: str | None = None
    values: Sequence[str] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)


class Run:
    """A plan under way. A mistake in it is raised here, or soon after in `job.status.problem`."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.rows = plan, list[Row]()
        self.experiment = _experiment(plan)
        self.choices = {choice.label: choice for choice in self.experiment.contenders}
        self.job = Job(partial(_gather, self.experiment, self.rows))

    @property
    def axis(self) -> str | None:
        """The column of `table` along which the scores are set out, if any."""
        return self.plan.varied or (MEMBERSHIPS if self.plan.keywords.get(MEMBERSHIPS) else None)

    @property
    def titles(self) -> dict[str, str]:
        return {label: title_of(choice) for label, choice in self.choices.items()}

    def table(self) -> pd.DataFrame:
        """The rows that are finished."""
        rows = self.experiment.frame(self.rows[:])
        if self.axis == MEMBERSHIPS:
            asked = self.plan.keywords[MEMBERSHIPS]
            strata = {count: stratum_of(count, asked) for count in rows["n_true"].unique()}
            rows[MEMBERSHIPS] = rows["n_true"].map(strata)
        return rows

    def has_node(self, row: pd.Series) -> bool:
        """False for a name from a file that the graph lacks. A generated node is always scored."""
        if self.plan.varied:
            return bool(row["n_true"] or not row["error"])
        return self.plan.source.graph.nodes.find(row["query"]) is not None

    def node_phrase(self, row: pd.Series) -> str:
        name, graph = row["query"], self.plan.source.graph
        if self.plan.varied:
            return f"node {name} at {self.plan.varied} {row[self.plan.varied]:g}"
        label = graph.at.label(graph.index(name)) if self.has_node(row) else str(name)
        return f"node {name}" if label == str(name) else label

    def csv(self) -> bytes:
        return to_csv(self.experiment.subjects.columns, self.rows[:])


def _experiment(plan: Plan) -> Experiment:
    if plan.queries is None:
        raise OptionError("Choose a file of queries, with one node a line.")
    if plan.varied is None:
        subjects = one_graph(plan.source.graph)
    elif len(plan.values) > MOST_GRAPHS:
        raise OptionError(f"A sweep here has at most {MOST_GRAPHS} values. Leave some out.")
    else:
        for value in plan.values:
            checked_for_app({**plan.settings, plan.varied: value})
        subjects = lfr_sweep(plan.varied, plan.values, plan.settings)
    queries: Any = plan.queries
    if isinstance(queries, bytes):
        queries = read_queries(subjects.makers[0](), queries)
    return Experiment(subjects, plan.methods, queries=queries, **plan.keywords)


def _gather(experiment: Experiment, rows: list[Row], status: Status) -> None:
    for choice in experiment.contenders:
        _get_ready(choice, status)
    with closing(experiment.rows()) as coming:
        for row in coming:
            if experiment.total > MOST_ROWS:
                raise OptionError(
                    f"That is {experiment.total:,} rows, and the app keeps {MOST_ROWS:,}. "
                    "Ask for fewer queries, or use lcd evaluate."
                )
            rows.append(row)
            done, total = experiment.done, experiment.total
            status.report(f"{done:,} of {total:,} rows", done, total)


def _get_ready(choice: Choice, status: Status) -> None:
    status.report("Starting")
    when_compiled(
        choice.method,
        partial(detect, load("karate"), 1, choice.method),
        partial(status.report, f"Compiling {title_of(choice)}. This happens only once."),
    )
