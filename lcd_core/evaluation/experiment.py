"""Many methods on many queries, on one graph or on a series of generated ones."""

from __future__ import annotations

import warnings
from collections.abc import Generator, Iterable, Mapping
from contextlib import AbstractContextManager, ExitStack, closing
from functools import partial
from os import PathLike
from typing import TYPE_CHECKING, Any

from lcd_core.errors import OptionError
from lcd_core.evaluation.choices import Choice, SweepPoint, parse_choices, sweep_points
from lcd_core.evaluation.journal import Journal, Origin, open_journal
from lcd_core.evaluation.queries import Query, choose_queries
from lcd_core.evaluation.rows import Row, Scorer
from lcd_core.evaluation.subjects import Subjects, as_list, lfr_sweep, one_graph
from lcd_core.files import as_path
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import text_digest
from lcd_core.method import WEIGHTS
from lcd_core.options import Option
from lcd_core.parallel.workers import THREADS, Progress, map_in_order

if TYPE_CHECKING:
    import pandas as pd

_TRUE_SIZE = Option("int", 1, "", low=1, name="Each of true_sizes")
BASE_METHOD = "base_method"
"""In a sweep of an option, the column with a row's method before the option was set."""


class Experiment:
    """A run that gives its rows one by one; `evaluate` explains the arguments.

    `done` and `total` count rows. In a sweep, `total` is an estimate until the last graph is made.
    `notes` are what the user should hear about the ground truth and the output file.
    `option_column` is the column of `frame` that has the values of a swept option.
    """

    def __init__(
        self,
        subjects: Subjects,
        methods: Any = None,
        *,
        queries: Any = 100,
        memberships: Any = None,
        true_sizes: tuple[int, int] | None = None,
        lce: bool = False,
        random_state: int = 0,
        threads: int | None = None,
        client: Any = None,
        output: str | PathLike[str] | None = None,
        weights: bool = False,
        sweep: Mapping[str, Iterable[Any]] | None = None,
    ) -> None:
        self.subjects = subjects
        self.choices = parse_choices(methods)
        self.points: dict[str, SweepPoint] = {}
        self.option_column: str | None = None
        if sweep is not None:
            self._sweep_option(sweep)
        if WEIGHTS.parse(weights):
            self.choices = [choice.with_weights() for choice in self.choices]
        self.done = self.total = self.resumed = 0
        self.notes = list(subjects.doubts)
        self._scorer = Scorer(_checked_sizes(true_sizes), bool(lce))
        self._choose_queries = partial(
            choose_queries,
            queries=list(queries) if hasattr(queries, "__next__") else queries,
            memberships=memberships,
            true_sizes=self._scorer.true_sizes,
            random_state=random_state,
        )
        self._workers = {"threads": THREADS.parse(threads), "client": client}
        self._output = output

    @property
    def contenders(self) -> list[Choice]:
        """`choices`, under its name in release 0.1.0."""
        return self.choices

    def rows(self) -> Generator[Row, None, None]:
        """All methods for one query, then the next, so that a stopped run is still fair."""
        subjects, journal = self.subjects, None
        self.done = self.resumed = 0
        with ExitStack() as stack:
            for number, make in enumerate(subjects.makers):
                graph = make()
                queries = self._choose_queries(graph)
                if self._output is not None and journal is None:
                    journal = stack.enter_context(self._open_journal())
                    self.notes += journal.notes
                pairs = [(choice, query) for query in queries for choice in self.choices]
                self.total = self.done + len(pairs) * (len(subjects.makers) - number)
                swept = {subjects.varied: subjects.values[number]} if subjects.varied else {}
                extra = {"graph": graph.title, **swept}
                yield from self._graph_rows(graph, pairs, extra, journal)

    def frame(self, rows: Iterable[Row]) -> pd.DataFrame:
        import pandas as pd

        table = pd.DataFrame(list(rows), columns=list(self.subjects.columns))
        if self.option_column:
            labels, place = table["method"], list(table).index("method") + 1
            values = [self.points[x].value if x in self.points else None for x in labels]
            bases = [self.points[x].base.label if x in self.points else x for x in labels]
            table.insert(place, self.option_column, values)
            table.insert(place, BASE_METHOD, bases)
        return table

    def run(self, progress: Progress | None = None) -> pd.DataFrame:
        finished = []
        with closing(self.rows()) as rows:
            for row in rows:
                finished.append(row)
                if progress:
                    progress(self.done, self.total)
        return self.frame(finished)

    def _sweep_option(self, sweep: Mapping[str, Iterable[Any]]) -> None:
        if not isinstance(sweep, Mapping) or len(sweep) != 1:
            raise OptionError("sweep is one option with its values, as in {'alpha': [0.2, 0.5]}.")
        [(swept, values)] = sweep.items()
        points = sweep_points(self.choices, str(swept), as_list(values))
        self.points = {point.choice.label: point for point in points}
        taken = {*self.points, *(point.base.label for point in points)}
        unswept = [choice for choice in self.choices if choice.label not in taken]
        self.choices = [*(point.choice for point in points), *unswept]
        option = str(swept).rpartition(".")[2]
        self.option_column = f"option_{option}" if option in self.subjects.columns else option

    def _open_journal(self) -> AbstractContextManager[Journal]:
        subjects, weights = self.subjects, ""
        if any(choice.weighted for choice in self.choices):
            weights = (subjects.weights_digest or subjects.digest)()
        origins = {
            choice.label: Origin(choice.revision, weights if choice.weighted else "")
            for choice in self.choices
        }
        digest = text_digest(subjects.digest(), vars(self._scorer))
        path = as_path(self._output)
        return open_journal(path, subjects.columns, subjects.varied, digest, origins)

    def _graph_rows(
        self, graph: Graph, pairs: list[tuple[Choice, Query]], extra: Row, journal: Journal | None
    ) -> Generator[Row, None, None]:
        value = extra[self.subjects.varied] if self.subjects.varied else None
        earlier = [
            journal and journal.finished(value, choice.label, query.name) for choice, query in pairs
        ]
        missing = [pair for pair, row in zip(pairs, earlier, strict=True) if not row]
        self.resumed += len(pairs) - len(missing)
        scored = map_in_order(self._scorer, graph, missing, **self._workers)
        with closing(scored):
            for row in earlier:
                if not row:
                    row = next(scored) | extra
                    if journal:
                        journal.add(row)
                self.done += 1
                yield row


def _checked_sizes(sizes: Any) -> tuple[int, int] | None:
    if sizes is None:
        return None
    ends = [_TRUE_SIZE.parse(end) for end in as_list(sizes)]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise OptionError(f"true_sizes must be a least and a greatest size, not {sizes!r}.")
    return ends[0], ends[1]


def _run_and_warn(experiment: Experiment, progress: Progress | None) -> pd.DataFrame:
    try:
        rows = experiment.run(progress)
    finally:
        for note in experiment.notes:
            warnings.warn(note, stacklevel=3)
    rows.attrs["notes"] = experiment.notes
    return rows


def evaluate(
    graph: Graph,
    truth: Any = None,
    methods: Any = None,
    *,
    queries: Any = 100,
    memberships: Any = None,
    true_sizes: tuple[int, int] | None = None,
    lce: bool = False,
    random_state: int = 0,
    threads: int | None = None,
    client: Any = None,
    output: str | PathLike[str] | None = None,
    progress: Progress | None = None,
    weights: bool = False,
    sweep: Mapping[str, Iterable[Any]] | None = None,
) -> pd.DataFrame:
    """Score methods against known communities: a row for each method and query.

    truth: sets of names, or a file of them; by default `graph.truth`. A query is scored against
        the distinct sets that hold it, of sizes within `true_sizes`. With none, its scores are NaN.
    methods: names, texts such as "locd:variant=2", or pairs such as ("ppr", {"alpha": 0.8}).
    queries: a number to draw with `random_state`, "all", names, or a file of names.
    memberships: draw `queries` nodes for each of these numbers of communities, as in "1,2+".
    lce: also work out SOLCD's LCE, which searches beyond the community and can be slow.
    threads, client: threads, one a core by default; or a Dask `Client` or scheduler's address.
    output: a CSV file that gets each finished row. Rows that it already has are not run again.
    progress: called with the number of rows done and the number of all.
    weights: methods and conductance go by the edges' weights. "ppr:weights=true" asks it of one.
    sweep: an option with values to try, as in {"alpha": [0.2, 0.5]}, or "locd.alpha" for one
        method's. The rows gain a column for it, and `base_method`.

    A query that fails, or finds nothing, scores 0; `error` or `notes` gives the reason. Ground
    truth that barely matches the graph gives a warning, as do saved rows that are set aside.

    >>> import lcd_core as lcd
    >>> rows = evaluate(lcd.load("karate"), methods=["solcd", "ppr"], queries=[1, 34])
    >>> rows[["method", "query", "n_true"]].values.tolist()
    [['solcd', '1', 1], ['ppr', '1', 1], ['solcd', '34', 1], ['ppr', '34', 1]]
    """
    experiment = Experiment(
        one_graph(graph, truth),
        methods,
        queries=queries,
        memberships=memberships,
        true_sizes=true_sizes,
        lce=lce,
        random_state=random_state,
        threads=threads,
        client=client,
        output=output,
        weights=weights,
        sweep=sweep,
    )
    return _run_and_warn(experiment, progress)


def evaluate_lfr(
    varied: str,
    values: Iterable[Any],
    methods: Any = None,
    *,
    settings: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
    **keywords: Any,
) -> pd.DataFrame:
    """`evaluate` on an LFR graph for each value of one setting, such as "mu" or "om".

    `settings` go to `generate_lfr`, and the other keywords are those of `evaluate`. With
    `weights`, the graphs are generated with weights.

    >>> evaluate_lfr("om", [2, 4], ["ppr"], queries=1, memberships="2+")[["om", "n_true"]].values
    array([[2, 2],
           [4, 4]])
    """
    settings = {"weights": keywords.get("weights", False), **(settings or {})}
    experiment = Experiment(lfr_sweep(varied, values, settings), methods, **keywords)
    return _run_and_warn(experiment, progress)
