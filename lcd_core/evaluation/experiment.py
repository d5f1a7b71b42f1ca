"""Many methods on many queries, on one graph or on a series of generated ones."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lcd_core.detection import as_graph
from lcd_core.errors import LcdError, OptionError
from lcd_core.evaluation.contenders import contenders
from lcd_core.evaluation.journal import Journal, open_journal
from lcd_core.evaluation.queries import choose_queries
from lcd_core.evaluation.rows import COLUMNS, Row, Scorer
from lcd_core.generators.lfr import generate_lfr
from lcd_core.generators.lfr_settings import LfrSettings, checked_settings
from lcd_core.graph import Graph
from lcd_core.graph.fingerprint import fingerprint, text_digest
from lcd_core.options import Option, declared
from lcd_core.parallel.workers import THREADS, Progress, map_in_order

if TYPE_CHECKING:
    import pandas as pd

_TRUE_SIZE = Option("int", 1, "", low=1, name="Each of true_sizes")


@dataclass(frozen=True)
class Subjects:
    """The graphs of an experiment, made when their turn comes.

    In a sweep, graph i has `values[i]` for the setting `varied`, which is a column of the rows.
    """

    makers: Sequence[Callable[[], Graph]]
    digest: Callable[[], str]
    varied: str | None = None
    values: Sequence[Any] = ()

    @property
    def columns(self) -> dict[str, type]:
        extra = {self.varied: type(self.values[0])} if self.varied else {}
        return {"graph": str, **extra, **COLUMNS}


def one_graph(graph: Graph, truth: Any = None) -> Subjects:
    """`truth` is sets of names or a file of them; without it, the graph's own is used."""
    graph = as_graph(graph)
    if isinstance(truth, str | PathLike):
        from lcd_core.io import load_communities

        truth = load_communities(truth)
    if truth is not None:
        sets = list(truth.values() if isinstance(truth, Mapping) else _iterable(truth))
        graph = replace(graph.with_truth(sets), path=graph.path)
        if sets and not len(graph.true_sets):
            raise LcdError("No node of the ground truth is in the graph. Check that names match.")
    return Subjects([lambda: graph], lambda: fingerprint(graph))


def lfr_sweep(varied: str, values: Iterable[Any], settings: Mapping[str, Any]) -> Subjects:
    """LFR graphs that differ in one setting. All their settings are checked now."""
    if varied not in declared(LfrSettings):
        known = ", ".join(declared(LfrSettings))
        raise OptionError(f"An LFR graph has no setting {varied!r}. Sweep one of {known}.")
    checked = [checked_settings({**settings, varied: value}) for value in _iterable(values)]
    by_value = {getattr(each, varied): each for each in checked}
    if not by_value:
        raise OptionError(f"The sweep has no values. Give at least one for {varied}.")
    return Subjects(
        [partial(_swept_graph, each, varied) for each in by_value.values()],
        lambda: text_digest(varied, vars(checked[0]) | {varied: None}),
        varied,
        list(by_value),
    )


def _swept_graph(settings: LfrSettings, varied: str) -> Graph:
    title = f"LFR, {varied} {getattr(settings, varied)}"
    return replace(generate_lfr(**vars(settings)), title=title)


def _iterable(values: Any) -> Any:
    return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]


class Experiment:
    """A run that gives its rows one by one; `evaluate` explains the arguments.

    `done` and `total` count rows. In a sweep, `total` is an estimate until the last graph is made.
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
    ) -> None:
        self.subjects = subjects
        self.contenders = contenders(methods)
        self.done = self.total = self.resumed = 0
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

    def rows(self) -> Generator[Row, None, None]:
        """All methods for one query, then the next, so that a stopped run is still fair."""
        subjects, journal = self.subjects, None
        self.done = self.resumed = 0
        with ExitStack() as stack:
            for number, make in enumerate(subjects.makers):
                graph = make()
                queries = self._choose_queries(graph)
                if self._output is not None and journal is None:
                    digest = text_digest(subjects.digest(), vars(self._scorer))
                    opened = open_journal(
                        Path(self._output), subjects.columns, subjects.varied, digest
                    )
                    journal = stack.enter_context(opened)
                pairs = [(contender, query) for query in queries for contender in self.contenders]
                self.total = self.done + len(pairs) * (len(subjects.makers) - number)
                swept = {subjects.varied: subjects.values[number]} if subjects.varied else {}
                extra = {"graph": graph.title, **swept}
                yield from self._graph_rows(graph, pairs, extra, journal)

    def _graph_rows(
        self, graph: Graph, pairs: list[Any], extra: Row, journal: Journal | None
    ) -> Generator[Row, None, None]:
        value = extra[self.subjects.varied] if self.subjects.varied else None
        earlier = [
            journal and journal.finished(value, contender.label, query.name)
            for contender, query in pairs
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

    def frame(self, rows: Iterable[Row]) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(list(rows), columns=list(self.subjects.columns))

    def run(self, progress: Progress | None = None) -> pd.DataFrame:
        finished = []
        with closing(self.rows()) as rows:
            for row in rows:
                finished.append(row)
                if progress:
                    progress(self.done, self.total)
        return self.frame(finished)


def _checked_sizes(sizes: Any) -> tuple[int, int] | None:
    if sizes is None:
        return None
    ends = [_TRUE_SIZE.parse(end) for end in _iterable(sizes)]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise OptionError(f"true_sizes must be a least and a greatest size, not {sizes!r}.")
    return ends[0], ends[1]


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

    A query that fails, or finds nothing, scores 0; `error` or `notes` gives the reason.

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
    )
    return experiment.run(progress)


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

    `settings` go to `generate_lfr`, and the other keywords are those of `evaluate`.

    >>> evaluate_lfr("om", [2, 4], ["ppr"], queries=1, memberships="2+")[["om", "n_true"]].values
    array([[2, 2],
           [4, 4]])
    """
    return Experiment(lfr_sweep(varied, values, settings or {}), methods, **keywords).run(progress)
