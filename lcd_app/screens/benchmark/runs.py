"""A benchmark under way beside the page. No Streamlit."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from contextlib import closing
from copy import deepcopy
from functools import partial
from typing import Any

import pandas as pd

from lcd_app.screens.benchmark.generating import checked_for_app
from lcd_app.screens.benchmark.plan import Kind, Plan, Queries, Weights
from lcd_app.session import limits
from lcd_app.session.choices import title_of
from lcd_app.session.jobs import Job, Status
from lcd_app.session.state import Session
from lcd_core.errors import OptionError
from lcd_core.evaluation.choices import parse_choices
from lcd_core.evaluation.experiment import BASE_METHOD, Experiment
from lcd_core.evaluation.measures import TRUE_SIZES
from lcd_core.evaluation.queries import read_queries, stratum_of
from lcd_core.evaluation.records import to_csv
from lcd_core.evaluation.rows import Row
from lcd_core.evaluation.subjects import Subjects, lfr_sweep, one_graph
from lcd_core.options import as_text
from lcd_core.seeding import centralities
from lcd_core.seeding.sweeps import centrality_names, cover_rows
from lcd_core.stages import counted

MOST_ROWS = 500_000
MOST_VALUES = 30
SERIES, AT = "series", "at"
"""Columns of a run's table: the line that a row belongs to, and as text its place on the axis."""


class Run(ABC):
    """A mistake in the plan is raised at once, or soon after in `job.status.problem`.

    `titles` has the words for each series, and `axis` those for the axis, or none.
    """

    titles: dict[str, str]
    job: Job

    def __init__(self, plan: Plan, state: Session) -> None:
        self.plan, self.rows = deepcopy(plan), list[Row]()
        self.source, self.graph, self.min_weight = state.source, state.graph, state.min_weight
        self.axis = plan.words_for(plan.swept) if plan.swept else ""
        if plan.swept and len(plan.values(plan.swept)) > MOST_VALUES:
            raise OptionError(f"A sweep here has at most {MOST_VALUES} values. Leave some out.")
        self.subjects = _generated(plan) if plan.is_generated else one_graph(self.graph)

    @property
    @abstractmethod
    def total(self) -> int:
        """The number of rows, once all are done."""

    @abstractmethod
    def table(self) -> pd.DataFrame:
        """The rows that are finished, with `SERIES` and `AT`."""

    @abstractmethod
    def csv(self) -> bytes: ...

    def headline(self) -> str:
        done, subject = len(self.rows), self.graph.title
        if self.plan.is_generated:
            subject = counted(len(self.subjects.makers), "generated graph")
        if done == self.total:
            return f"{counted(done, 'row')} on {subject}"
        return f"On {subject}: stopped after {done:,} of {self.total:,} rows"


class MethodRun(Run):
    def __init__(self, plan: Plan, state: Session) -> None:
        super().__init__(plan, state)
        self.experiment = experiment = _experiment(plan, self.subjects, state)
        self.choices = {choice.label: choice for choice in experiment.choices}
        self.titles = {choice.label: title_of(choice) for choice in plan.choices(self.graph)}
        self._by_groups = plan.queries is Queries.BY_GROUPS and not self.axis
        if self._by_groups:
            self.axis = "Known groups of the query"
        self.job = Job(partial(_gather, experiment.rows(), lambda: experiment.total, self.rows))

    @property
    def total(self) -> int:
        return self.experiment.total

    def table(self) -> pd.DataFrame:
        rows = self.experiment.frame(self.rows[:])
        rows[SERIES], rows[AT] = rows.get(BASE_METHOD, rows["method"]), ""
        if self.subjects.varied:
            rows[AT] = rows[self.subjects.varied].map(_short)
        elif points := self.experiment.points:
            rows[AT] = rows["method"].map({x: _short(points[x].value) for x in points}).fillna("")
        elif self._by_groups:
            counts = rows["n_true"].unique()
            rows[AT] = rows["n_true"].map({n: stratum_of(n, self.plan.memberships) for n in counts})
        return rows

    def csv(self) -> bytes:
        rows = self.experiment.frame(self.rows[:])
        return to_csv(rows.columns, rows.to_dict("records"))

    def has_node(self, row: pd.Series) -> bool:
        """False for a name from a file that the graph lacks. A generated node is always scored."""
        if self.plan.is_generated:
            return bool(row["n_true"] or not row["error"])
        return self.graph.nodes.find(row["query"]) is not None

    def phrase(self, row: pd.Series) -> str:
        """Such as "LOCD on node 5"."""
        name, graph = row["query"], self.graph
        node = f"node {name}"
        if self.plan.is_generated:
            node += f" at {self.subjects.varied} {row[AT]}"
        elif self.has_node(row) and (label := graph.at.label(graph.index(name))) != str(name):
            node = label
        return f"{title_of(parse_choices(row['method'])[0])} on {node}"


class CoverRun(Run):
    def __init__(self, plan: Plan, state: Session) -> None:
        super().__init__(plan, state)
        names = centrality_names(plan.centralities)
        chosen = plan.weights if plan.has_weights(self.graph) else Weights.OFF
        uses = [False, True] if chosen is Weights.BOTH else [chosen is Weights.ON]
        self.titles = {
            _cover_series(name, used): centralities()[name].title
            + (", with weights" if used else "")
            for name in names
            for used in uses
        }
        coming, total = _covers(self.subjects, names, uses), self.total
        self.job = Job(partial(_gather, coming, lambda: total, self.rows))

    @property
    def total(self) -> int:
        return len(self.titles) * len(self.subjects.makers)

    def table(self) -> pd.DataFrame:
        rows = pd.DataFrame(self.rows[:])
        rows[SERIES] = list(map(_cover_series, rows["centrality"], rows["with_weights"]))
        rows[AT] = rows[self.subjects.varied].map(_short)
        return rows

    def csv(self) -> bytes:
        return to_csv(self.rows[0], self.rows[:])


def start(plan: Plan, state: Session) -> Run:
    return CoverRun(plan, state) if plan.kind is Kind.COVERS else MethodRun(plan, state)


def _generated(plan: Plan) -> Subjects:
    values = plan.values(plan.setting)
    for value in values:
        checked_for_app({**plan.lfr, plan.setting: value})
    return lfr_sweep(plan.setting, values, plan.lfr)


def _experiment(plan: Plan, subjects: Subjects, state: Session) -> Experiment:
    keywords: dict[str, Any] = {"queries": plan.count}
    if plan.queries is Queries.BY_GROUPS:
        keywords["memberships"] = plan.memberships
    elif plan.queries is Queries.FILE:
        if plan.file is None:
            raise OptionError("Choose a file of queries, with one node a line.")
        keywords["queries"] = read_queries(subjects.makers[0](), plan.file)
    if plan.kind is Kind.OPTION:
        if plan.swept is None:
            raise OptionError("Add a method that has an option to try.")
        keywords["sweep"] = {plan.swept: plan.values(plan.swept)}
    experiment = Experiment(
        subjects,
        [choice.label for choice in plan.choices(state.graph)],
        true_sizes=TRUE_SIZES if plan.usual_sizes else None,
        lce=plan.lce,
        weights=plan.weights is Weights.ON and plan.has_weights(state.graph),
        random_state=plan.random_state,
        **keywords,
    )
    for choice in experiment.choices:
        limits.check_options(choice.options)
    return experiment


def _gather(
    coming: Generator[Row, None, None], total: Callable[[], int], rows: list[Row], status: Status
) -> None:
    """It holds no `Run`, so that a run which its page lets go of is stopped."""
    status.report("Starting")
    with closing(coming):
        for row in coming:
            if total() > MOST_ROWS:
                raise OptionError(
                    f"That is {total():,} rows, and the app keeps {MOST_ROWS:,}. "
                    "Ask for fewer queries, or use lcd evaluate."
                )
            rows.append(row)
            status.report(f"{len(rows):,} of {total():,} rows", len(rows), total())


def _covers(subjects: Subjects, names: list[str], uses: list[bool]) -> Generator[Row, None, None]:
    for used in uses:
        for row in cover_rows(subjects, names, weights=used):
            yield {**row, "with_weights": used}


def _cover_series(centrality: str, with_weights: bool) -> str:
    return f"{centrality}:weights=true" if with_weights else centrality


def _short(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else as_text(value)
