"""What the user has set up on the Benchmark page. No Streamlit."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from lcd_app.session.choices import with_weights
from lcd_app.session.option_words import label_for
from lcd_core.evaluation.choices import Choice, default_methods, parse_choices
from lcd_core.generators.lfr_settings import WEIGHT_SETTINGS, LfrSettings
from lcd_core.graph import Graph
from lcd_core.methods.registry import get_method
from lcd_core.options import Option, as_text, declared

LFR = "lfr"
"""Stands where a method's name would, in the words for options."""
_USUAL_VALUES = {
    "n": "500, 1000, 2000, 4000",
    "mu": "0.1, 0.2, 0.3, 0.4, 0.5",
    "on": "0, 100, 200, 400",
    "om": "2, 3, 4, 5, 6",
    "average_degree": "10, 15, 20, 25, 30",
    "max_degree": "20, 40, 60, 80",
    "min_community": "10, 20, 40, 60",
    "max_community": "50, 100, 200, 400",
    "degree_exponent": "2, 2.5, 3",
    "size_exponent": "1, 1.5, 2",
    "random_state": "0, 1, 2, 3, 4",
    "mu_w": "0.1, 0.2, 0.3, 0.4, 0.5",
    "beta": "1, 1.5, 2",
}
SWEPT_SETTINGS = list(_USUAL_VALUES)


class Kind(Enum):
    METHODS = "Methods on one graph"
    OPTION = "Values of a method's option"
    GRAPHS = "Methods across generated graphs"
    COVERS = "Covers across generated graphs"


class Queries(Enum):
    RANDOM = "Random"
    BY_GROUPS = "By groups"
    FILE = "File"


class Weights(Enum):
    OFF = "Without"
    ON = "With"
    BOTH = "Both"


@dataclass
class Plan:
    """`option` is as "locd.alpha". `typed` has the values that the user gave each sweep."""

    kind: Kind = Kind.METHODS
    methods: list[str] = field(default_factory=default_methods)
    centralities: list[str] = field(default_factory=lambda: ["coredj", "ce", "d"])
    option: str = "locd.alpha"
    setting: str = "mu"
    typed: dict[str, str] = field(default_factory=dict)
    lfr: dict[str, Any] = field(default_factory=dict)
    weights: Weights = Weights.OFF
    queries: Queries = Queries.RANDOM
    count: int = 100
    memberships: str = "1, 2+"
    file: bytes | None = None
    usual_sizes: bool = False
    lce: bool = False
    random_state: int = 0

    @property
    def is_generated(self) -> bool:
        return self.kind in (Kind.GRAPHS, Kind.COVERS)

    def has_weights(self, graph: Graph) -> bool:
        """Whether the graphs to be scored have them. `graph` is the one in use."""
        if not self.is_generated:
            return graph.weighted
        return self.setting in WEIGHT_SETTINGS or any(map(self.lfr.__contains__, WEIGHT_SETTINGS))

    def choices(self, graph: Graph) -> list[Choice]:
        listed = parse_choices(self.methods)
        if self.weights is Weights.OFF or not self.has_weights(graph):
            return listed
        choices = []
        for choice in listed:
            has_form = get_method(choice.method).weights != "none"
            if self.weights is Weights.BOTH or not has_form:
                choices.append(choice)
            if has_form:
                choices.append(with_weights(choice, True))
        return choices

    def options(self) -> dict[str, Option]:
        """What can be swept of the listed methods."""
        listed = parse_choices(self.methods) if self.methods else []
        return {
            f"{choice.method}.{name}": option
            for choice in listed
            for name, option in get_method(choice.method).options.items()
        }

    @property
    def swept(self) -> str | None:
        """The LFR setting, or the option. One whose method left the list gives way to another."""
        if self.kind is not Kind.OPTION:
            return self.setting if self.is_generated else None
        return self.option if self.option in self.options() else next(iter(self.options()), None)

    def declaration(self, swept: str) -> Option:
        return self.options()[swept] if "." in swept else declared(LfrSettings)[swept]

    def words_for(self, swept: str) -> str:
        return label_for(self.declaration(swept), swept.rpartition(".")[0] or LFR)

    def typed_values(self, swept: str) -> str:
        usual = _USUAL_VALUES.get(swept) or ", ".join(_spread(self.declaration(swept)))
        return self.typed.get(swept, usual)

    def values(self, swept: str) -> list[str]:
        return re.findall(r"[^\s,;]+", self.typed_values(swept))


def _spread(option: Option) -> list[str]:
    """Values worth trying: all there are, steps through a short range, or near the default."""
    if option.kind == "bool":
        return ["false", "true"]
    if option.kind == "choice":
        return list(map(as_text, option.choices))
    low, high = option.low or 0, np.inf if option.high is None else option.high
    usual = option.default if isinstance(option.default, int | float) else None
    if usual and usual <= 0.01:
        values = usual * np.array([0.1, 0.3, 1, 3, 10])
    elif option.name == "epsilon":  # The method would choose it by itself.
        values = 10.0 ** np.arange(-5, -1)
    elif high <= 1:
        values = np.array([0.1, 0.3, 0.5, 0.7, 0.9, usual or 0.5])
    elif usual:
        values = usual * np.array([0.25, 0.5, 1, 1.5, 2])
    else:
        values = low + np.arange(5)
    if option.kind == "int":
        values = values.round()
    is_allowed = (low < values) & (values < high) | (
        np.isin(values, (low, high)) & (not option.exclusive)
    )
    return [f"{value:.10g}" for value in np.unique(values[is_allowed])]
