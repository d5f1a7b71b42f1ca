"""A method with its options, as one entry of a comparison."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from lcd_core.errors import OptionError
from lcd_core.method import WEIGHTS, Family
from lcd_core.methods.registry import get_method, methods
from lcd_core.options import as_text


@dataclass(frozen=True)
class Contender:
    """`label` is the name and the options that were given, as in "locd:variant=2"."""

    label: str
    method: str
    options: dict[str, Any]


def default_methods() -> list[str]:
    """The papers' own methods and the recommended ones."""
    chosen = (Family.MAIN, Family.RECOMMENDED)
    return [name for name, method in methods().items() if method.family in chosen]


def contenders(given: Any) -> list[Contender]:
    """From names, texts such as "c-mlc:diffusion=hk,omega=5", or pairs of a name and options.

    >>> [entry.label for entry in contenders(["PPR", ("ppr", {"cut": "first"}), "ppr:cut=first"])]
    ['ppr', 'ppr:cut=first']
    """
    if given is None:
        given = default_methods()
    elif isinstance(given, Mapping):
        given = given.items()
    elif isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    distinct = {entry.label: entry for entry in map(_contender, given)}
    if not distinct:
        raise OptionError(f"No method was chosen. Choose from {', '.join(methods())}.")
    return list(distinct.values())


def _contender(entry: Any) -> Contender:
    options: dict[str, Any]
    match entry:
        case str():
            name, _, settings = entry.partition(":")
            options = dict(_setting(text, entry) for text in settings.split(",") if text.strip())
        case (str(name), Mapping() as mapping):
            options = dict(mapping)
        case _:
            raise OptionError(
                f"{entry!r} is no method. Give a name, or a pair such as ('ppr', {{'alpha': 0.8}})."
            )
    method = get_method(name)
    checked, weights = method.parse(options)
    options = {key: value for key, value in vars(checked).items() if key in options}
    if weights:
        options[WEIGHTS.name] = True
    written = ",".join(f"{key}={as_text(value)}" for key, value in options.items())
    return Contender(f"{method.name}:{written}".rstrip(":"), method.name, options)


def _setting(text: str, entry: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise OptionError(f"In {entry!r}, write each option as key=value, as in ppr:alpha=0.8.")
    return key.strip(), value.strip()
