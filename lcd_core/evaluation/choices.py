"""The methods of a comparison, each with its options."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lcd_core.errors import OptionError, did_you_mean
from lcd_core.method import WEIGHTS, Family
from lcd_core.methods.registry import get_method, methods
from lcd_core.options import as_text


@dataclass(frozen=True)
class Choice:
    """`label` is the name and the options that were given, as in "locd:variant=2"."""

    label: str
    method: str
    options: dict[str, Any]

    @property
    def weighted(self) -> bool:
        return bool(self.options.get(WEIGHTS.name))

    @property
    def revision(self) -> int:
        method = get_method(self.method)
        return method.revision_for(method.parse(self.options)[0])

    def with_weights(self) -> Choice:
        """Going by weights under the same label, unless its own options say otherwise."""
        return replace(self, options={WEIGHTS.name: True, **self.options})


class SweepPoint(NamedTuple):
    """A `choice` that is `base` with `value` for the swept option."""

    choice: Choice
    base: Choice
    value: Any


def default_methods() -> list[str]:
    """The papers' own methods and the recommended ones."""
    chosen = (Family.MAIN, Family.RECOMMENDED)
    return [name for name, method in methods().items() if method.family in chosen]


def parse_choices(given: Any) -> list[Choice]:
    """From names, texts such as "c-mlc:diffusion=hk,omega=5", or pairs of a name and options.

    >>> [each.label for each in parse_choices(["PPR", ("ppr", {"cut": "first"}), "ppr:cut=first"])]
    ['ppr', 'ppr:cut=first']
    """
    if given is None:
        given = default_methods()
    elif isinstance(given, Mapping):
        given = given.items()
    elif isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    distinct = {choice.label: choice for choice in map(_parsed, given)}
    if not distinct:
        raise OptionError(f"No method was chosen. Choose from {', '.join(methods())}.")
    return list(distinct.values())


def sweep_points(choices: Sequence[Choice], swept: str, values: Sequence[Any]) -> list[SweepPoint]:
    """Each choice that has the option, at each value. "locd.alpha" sweeps only LOCD's alpha.

    >>> points = sweep_points(parse_choices(["ppr", "solcd"]), "alpha", [0.5, "0.9"])
    >>> [(point.choice.label, point.value) for point in points]
    [('ppr:alpha=0.5', 0.5), ('ppr:alpha=0.9', 0.9)]
    """
    owner, _, option = swept.rpartition(".")
    bases = [each for each in choices if not owner or each.method == get_method(owner).name]
    offered = {name for base in bases for name in _option_names(base)}
    if option not in offered:
        advice = did_you_mean(option, sorted(offered)) or " Add a method that has it."
        raise OptionError(f"None of the chosen methods has the option {swept!r}.{advice}")
    if not values:
        raise OptionError(f"The sweep has no values. Give at least one for {option}.")
    points: dict[str, SweepPoint] = {}
    for base in (base for base in bases if option in _option_names(base)):
        for value in values:
            choice = _parsed((base.method, {**base.options, option: value}))
            points.setdefault(choice.label, SweepPoint(choice, base, choice.options[option]))
    return list(points.values())


def _option_names(choice: Choice) -> list[str]:
    return [*get_method(choice.method).options, WEIGHTS.name]


def _parsed(entry: Any) -> Choice:
    given: dict[str, Any]
    match entry:
        case str():
            name, _, settings = entry.partition(":")
            given = dict(_setting(text, entry) for text in settings.split(",") if text.strip())
        case (str(name), Mapping() as mapping):
            given = dict(mapping)
        case _:
            raise OptionError(
                f"{entry!r} is no method. Give a name, or a pair such as ('ppr', {{'alpha': 0.8}})."
            )
    method = get_method(name)
    checked, weights = method.parse(given)
    values = {**vars(checked), WEIGHTS.name: weights}
    options = {key: value for key, value in values.items() if key in given}
    written = ",".join(f"{key}={as_text(value)}" for key, value in options.items())
    return Choice(f"{method.name}:{written}".rstrip(":"), method.name, options)


def _setting(text: str, entry: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise OptionError(f"In {entry!r}, write each option as key=value, as in ppr:alpha=0.8.")
    return key.strip(), value.strip()
