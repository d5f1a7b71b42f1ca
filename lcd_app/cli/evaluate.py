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
from lcd_core.errors import OptionError

if TYPE_CHECKING:
    import pandas as pd

    from lcd_core.evaluation.experiment import Subjects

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
    add("--sweep", metavar="KEY=LIST", help="instead of GRAPH, LFR graphs such as mu=0.1,0.3,0.5")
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
    from lcd_core.evaluation.contenders import contenders
    from lcd_core.evaluation.experiment import Experiment

    labels = [entry.label for entry in contenders(_methods(arguments.method))]
    is_count = re.fullmatch(r"[+-]?[0-9]{1,15}", arguments.queries)
    experiment = Experiment(
        _subjects(arguments),
        labels,
        queries=int(arguments.queries) if is_count else arguments.queries,
        memberships=arguments.memberships,
        true_sizes=arguments.true_sizes,
        lce=arguments.lce,
        random_state=arguments.random_state,
        output=arguments.output,
        **worker_options(arguments),
    )
    try:
        with progress_line("rows") as progress:
            rows = experiment.run(progress)
    except KeyboardInterrupt:
        if arguments.output:
            print("Stopped. Repeat the command to go on from here.", file=sys.stderr)
        raise
    _print_summary(rows, experiment.subjects.varied)
    if arguments.output:
        earlier = f", {experiment.resumed:,} of them from an earlier run" * bool(experiment.resumed)
        print(f"{arguments.output} has the {len(rows):,} rows{earlier}.")


def _methods(given: list[str] | None) -> list[str] | None:
    from lcd_core.methods.registry import methods

    if given is None:
        return None
    entries = [entry.strip() for text in given for entry in _NEXT_METHOD.split(text)]
    return [
        name for entry in entries if entry for name in (methods() if entry == "all" else [entry])
    ]


def _subjects(arguments: Namespace) -> Subjects:
    from lcd_core.evaluation.experiment import lfr_sweep, one_graph

    if (arguments.graph is None) == (arguments.sweep is None):
        raise OptionError("Give either a GRAPH, or a sweep such as --sweep mu=0.1,0.3,0.5.")
    if arguments.graph is not None:
        if arguments.lfr:
            raise OptionError("--lfr sets up the graphs of a --sweep. Leave it out for a GRAPH.")
        return one_graph(load_graph(arguments))
    if load_options(arguments):
        raise OptionError("A sweep reads no file. Leave out --truth and the reading options.")
    [(varied, values)] = settings_of([arguments.sweep], "--sweep").items()
    return lfr_sweep(varied, values.split(","), settings_of(arguments.lfr, "--lfr"))


def _print_summary(rows: pd.DataFrame, varied: str | None) -> None:
    from lcd_core.evaluation.measures import MEASURES
    from lcd_core.evaluation.summary import summarize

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
    failed = rows[rows["error"] != ""]
    if len(failed):
        first = failed.iloc[0]
        print(
            f"{len(failed):,} of the rows failed, the first at {first['query']}: {first['error']}"
        )
    if unscored := int((rows["n_true"].eq(0) & rows["error"].eq("")).sum()):
        print(f"{unscored:,} of the rows have no known community to be scored against (--truth).")
    if limited := int(rows["limited"].sum()):
        print(f"{limited:,} of the rows met a method's bound on work.")
