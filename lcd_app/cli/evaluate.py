"""`lcd evaluate`: score methods on many queries."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from lcd_app.cli.batch_arguments import (
    add_worker_arguments,
    print_scores,
    progress_line,
    settings_of,
    worker_options,
)
from lcd_app.cli.graph_arguments import add_graph_arguments, load_graph, load_options
from lcd_app.cli.terminal import printable
from lcd_core.errors import LcdError, OptionError

if TYPE_CHECKING:
    import pandas as pd

    from lcd_core.evaluation.experiment import Experiment
    from lcd_core.evaluation.subjects import Subjects

_NEXT_METHOD = re.compile(r",(?![^,:]*=)")
"""A comma that is followed by a method's name, and not by one more key=value."""
_SHOWN = ("precision", "recall", "f_score", "nmi", "conductance", "lce")


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser, optional=True)
    add = parser.add_argument
    add(
        "--method",
        "--methods",
        action="append",
        metavar="NAME",
        help="a method, with options as in locd:variant=2; repeat it or list several with commas "
        "(default: the papers' and the recommended ones; 'all' for every one)",
    )
    add(
        "--queries",
        default="100",
        metavar="N|all|FILE",
        help="how many nodes to draw (default: 100), or a file of names",
    )
    add("--memberships", metavar="LIST", help="draw N nodes for each of these counts, as in 1,2+")
    add(
        "--true-sizes",
        nargs=2,
        metavar=("MIN", "MAX"),
        help="count only the known communities of these sizes",
    )
    add("--lce", action="store_true", help="also work out LCE and LCU, which can be slow")
    add("--random-state", default=0, metavar="N", help="fixes the drawn queries (default: 0)")
    add("--weights", action="store_true", help="methods and conductance go by the edges' weights")
    add(
        "--sweep",
        metavar="KEY=LIST",
        help="with a GRAPH, values of a method's option, as in locd.alpha=0.2,0.5; "
        "without one, LFR graphs that differ in a setting, as in mu=0.1,0.3,0.5",
    )
    add(
        "--covers",
        metavar="LIST",
        help="instead of methods, score a sweep's covers by these centralities, or by 'all'",
    )
    add(
        "--lfr",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="another setting of the sweep's graphs, as in om=3; can be repeated",
    )
    add(
        "--output",
        "-o",
        metavar="FILE",
        help="CSV for the rows; an interrupted run resumes from it",
    )
    add_worker_arguments(parser)


def run(arguments: Namespace) -> None:
    if arguments.graph is None:
        if arguments.sweep is None:
            raise OptionError("Give a GRAPH, or a sweep such as --sweep mu=0.1,0.3,0.5.")
        if load_options(arguments):
            raise OptionError("A sweep reads no file. Leave out --truth and the reading options.")
    elif arguments.lfr or arguments.covers:
        raise OptionError("--lfr and --covers go with a --sweep of LFR graphs, not with a GRAPH.")
    if arguments.covers:
        _score_covers(arguments)
    else:
        _score_methods(arguments)


def _score_methods(arguments: Namespace) -> None:
    from lcd_core.evaluation.choices import parse_choices
    from lcd_core.evaluation.experiment import Experiment

    labels = [choice.label for choice in parse_choices(_methods(arguments.method))]
    is_count = re.fullmatch(r"[+-]?[0-9]{1,15}", arguments.queries)
    sweeps_option = arguments.graph is not None and arguments.sweep is not None
    experiment = Experiment(
        _subjects(arguments),
        labels,
        queries=int(arguments.queries) if is_count else arguments.queries,
        memberships=arguments.memberships,
        true_sizes=arguments.true_sizes,
        lce=arguments.lce,
        random_state=arguments.random_state,
        output=arguments.output,
        weights=arguments.weights,
        sweep=dict([_sweep(arguments)]) if sweeps_option else None,
        **worker_options(arguments),
    )
    try:
        with progress_line("rows") as progress:
            rows = experiment.run(progress)
    except (KeyboardInterrupt, LcdError):
        if arguments.output and experiment.done:
            print("Stopped. Repeat the command to go on from here.", file=sys.stderr)
        raise
    finally:
        for note in experiment.notes:
            if note not in experiment.subjects.doubts:  # Those were said as the graph was read.
                print(printable(note), file=sys.stderr)
    _print_summary(rows, experiment)
    if arguments.output:
        earlier = ""
        if experiment.resumed:
            earlier = f", {experiment.resumed:,} of them from an earlier run"
        print(f"{arguments.output} has the {len(rows):,} rows{earlier}.")


def _score_covers(arguments: Namespace) -> None:
    from lcd_core.files import as_path, write_whole
    from lcd_core.seeding.sweeps import cover_lfr
    from lcd_core.seeding.tables import HEADINGS, ranking_csv

    if arguments.method:
        raise OptionError("--covers takes the place of --method. Give one of the two.")
    if arguments.output and as_path(arguments.output).exists():
        raise OptionError(f"{arguments.output} exists, and covers don't resume. Name a new file.")
    with progress_line("covers") as progress:
        rows = cover_lfr(
            *_sweep(arguments),
            None if arguments.covers == "all" else arguments.covers.split(","),
            settings=settings_of(arguments.lfr, "--lfr"),
            weights=arguments.weights,
            progress=progress,
            **worker_options(arguments),
        )
    print_scores([HEADINGS.get(name, name) for name in rows], list(rows.itertuples(index=False)))
    if arguments.output:
        write_whole(as_path(arguments.output), ranking_csv(rows))


def _methods(given: list[str] | None) -> list[str] | None:
    from lcd_core.methods.registry import methods

    if given is None:
        return None
    entries = [entry.strip() for text in given for entry in _NEXT_METHOD.split(text)]
    return [
        name for entry in entries if entry for name in (methods() if entry == "all" else [entry])
    ]


def _sweep(arguments: Namespace) -> tuple[str, list[str]]:
    [(varied, values)] = settings_of([arguments.sweep], "--sweep").items()
    return varied, values.split(",")


def _subjects(arguments: Namespace) -> Subjects:
    from lcd_core.evaluation.subjects import lfr_sweep, one_graph

    if arguments.graph is not None:
        return one_graph(load_graph(arguments))
    settings = {"weights": arguments.weights, **settings_of(arguments.lfr, "--lfr")}
    return lfr_sweep(*_sweep(arguments), settings)


def _print_summary(rows: pd.DataFrame, experiment: Experiment) -> None:
    from lcd_core.evaluation.measures import MEASURES
    from lcd_core.evaluation.summary import remarks, summarize

    varied = experiment.subjects.varied
    lines = summarize(rows, ["method", *filter(None, [varied])]).to_dict("records")
    cells: list[dict[str, Any]] = [
        {
            "Method": line["method"],
            **({varied: f"{line[varied]:g}"} if varied else {}),
            "Queries": line["queries"],
            "Jaccard F1": line["jaccard_f1"],
            "+/- (95%)": line["jaccard_f1_ci"],
            **{MEASURES[name].title: line[name] for name in _SHOWN},
            "LCU": line["lcu"],
            "Median ms": 1000 * line["seconds"],
        }
        for line in lines
    ]
    print_scores(list(cells[0]), [list(line.values()) for line in cells])
    for remark in remarks(rows, experiment.choices):
        print(remark)
    failed = rows[rows["error"] != ""]
    if len(failed):
        first = failed.iloc[0]
        print(printable(f"The first failure was at {first['query']}: {first['error']}"))
