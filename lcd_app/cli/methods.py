"""`lcd methods`: the list of methods, or one method's help and options."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import groupby
from shutil import get_terminal_size
from textwrap import fill

from lcd_core.method import Method
from lcd_core.methods.registry import DEFAULT_METHOD, get_method, methods
from lcd_core.options import as_text

_INDENT = 16
_NOT_LOCAL = "Not local: it reads the whole graph."
_WEIGHTED_FORMS = {
    "native": "Used with --weights, as the method's own definition has them.",
    "extension": "Used with --weights. The weighted form is our extension, not its authors'.",
    "none": "It has no weighted form, and ignores --weights.",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="the method to describe in full")


def run(arguments: Namespace) -> None:
    if arguments.name:
        _describe(get_method(arguments.name))
        return
    for family, members in groupby(methods().values(), key=lambda method: method.family):
        print(family.value)
        for method in members:
            _entry(method.name, " ".join([method.description, *_remarks(method)]))
        print()
    print("With --weights, each goes by the edges' weights unless it says otherwise.")
    print("'lcd methods NAME' gives a method's options and citation.")


def _remarks(method: Method) -> Iterator[str]:
    if method.name == DEFAULT_METHOD:
        yield "This is the default."
    if not method.local:
        yield _NOT_LOCAL
    if method.weights == "none":
        yield "No weighted form."


def _describe(method: Method) -> None:
    print(f"{method.title} (--method {method.name})")
    _entry("Idea", method.description)
    _entry("Use", method.when)
    _entry("Query", "One node or several." if method.takes_several else "One node.")
    _entry("Weights", _WEIGHTED_FORMS[method.weights])
    if method.run_steered:
        _entry("Steering", "Takes --keep and --drop.")
    if not method.local:
        _entry("Reach", _NOT_LOCAL)
    _entry("Cite", method.citation)
    print("\nOptions (--set KEY=VALUE)" if method.options else "\nIt has no options.")
    for name, option in method.options.items():
        _entry(name, f"{option.help} Takes {option.allowed}. Default: {as_text(option.default)}.")


def _entry(title: str, text: str) -> None:
    width = min(max(get_terminal_size().columns, 60), 100)
    print(
        fill(
            text,
            width,
            initial_indent=f"  {title} ".ljust(_INDENT),
            subsequent_indent=" " * _INDENT,
        )
    )
