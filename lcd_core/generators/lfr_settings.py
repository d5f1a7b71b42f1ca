"""The settings of an LFR graph, and why some cannot be met."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from lcd_core.arrays import Floats
from lcd_core.errors import OptionError
from lcd_core.options import flag, integer, number, parse_options

_MOST_EDGES = 1_000_000_000
WEIGHT_SETTINGS = ("weights", "mu_w", "beta")
"""These leave the edges and the communities as they are."""


@dataclass(frozen=True)
class LfrSettings:
    """The defaults are the LOCD paper's Table 1."""

    n: int = integer(1000, "Number of nodes.", low=4, high=200_000_000)
    mu: float = number(
        0.1, "Mixing: the share of a node's edges that leave its communities.", low=0, high=1
    )
    on: int = integer(
        "auto", "Number of overlapping nodes; auto is a tenth of n.", low=0, also=("auto",)
    )
    om: int = integer(2, "Number of communities of each overlapping node.", low=1, high=1000)
    average_degree: float = number(10.0, "Mean degree.", low=1)
    max_degree: int = integer(50, "Highest degree.", low=1)
    min_community: int = integer(20, "Fewest members of a community.", low=2)
    max_community: int = integer(100, "Most members of a community.", low=2)
    degree_exponent: float = number(2.0, "Degrees fall off with this power.", low=0, high=10)
    size_exponent: float = number(1.0, "Community sizes fall off with this power.", low=0, high=10)
    random_state: int = integer(0, "The same number gives the same graph.", low=0)
    weights: bool = flag(False, "Give the edges weights.")
    mu_w: float | str = number(
        "auto",
        "The share of a node's weight that leaves its communities; auto is mu.",
        low=0,
        high=1,
        also=("auto",),
    )
    beta: float = number(1.5, "A node's weights add up to its degree to this power.", low=0, high=5)

    @property
    def memberships(self) -> int:
        """The sum of the community sizes."""
        return self.n + self.on * (self.om - 1)

    seats = memberships  # Its name in release 0.1.0.

    @property
    def expected_edges(self) -> int:
        return round(self.n * self.average_degree / 2)

    @property
    def weight_mixing(self) -> float:
        return self.mu if isinstance(self.mu_w, str) else self.mu_w


def parsed_settings(given: Mapping[str, object]) -> LfrSettings:
    """Each setting checked alone, with defaults filled in. It costs the same for any size."""
    settings = parse_options(LfrSettings, given, "The LFR generator")
    if isinstance(settings.on, str):
        settings = replace(settings, on=settings.n // 10)
    if settings.om == 1:
        settings = replace(settings, on=0)
    if (settings.mu_w, settings.beta) != (LfrSettings.mu_w, LfrSettings.beta):
        settings = replace(settings, weights=True)
    return settings


def checked_settings(given: Mapping[str, object]) -> LfrSettings:
    """Settings that can be met together, or an `OptionError` that names the one to change."""
    settings = parsed_settings(given)
    problem = _degree_problem(settings) or _community_problem(settings) or _fit_problem(settings)
    if problem:
        raise OptionError(problem)
    return settings


def power_law(low: float, high: int, exponent: float) -> Floats:
    """The chances of 0 to `high`. A fractional `low` thins out the smallest value."""
    values = np.arange(high + 1, dtype=np.float64)
    weights = np.clip(values + 1 - low, 0, 1) * np.maximum(values, 1) ** -exponent
    chances: Floats = weights / weights.sum()
    return chances


def degree_chances(settings: LfrSettings) -> Floats:
    """The power law whose lowest degree gives the wanted mean."""
    low, high = 1.0, float(settings.max_degree)
    for _ in range(40):
        middle = (low + high) / 2
        chances = power_law(middle, settings.max_degree, settings.degree_exponent)
        low, high = (middle, high) if _mean(chances) < settings.average_degree else (low, middle)
    return chances


def _mean(chances: Floats) -> float:
    return float((chances * np.arange(len(chances))).sum())


def _degree_problem(s: LfrSettings) -> str | None:
    if s.max_degree >= s.n:
        return f"max_degree is {s.max_degree:,}, but n is {s.n:,}. Lower it to {s.n - 1:,} or less."
    if s.average_degree > s.max_degree:
        return (
            f"average_degree is {s.average_degree:g}, above max_degree ({s.max_degree:,}). "
            "Lower average_degree or raise max_degree."
        )
    if s.expected_edges > _MOST_EDGES:
        return f"That is more than {_MOST_EDGES:,} edges. Lower n or average_degree."
    if s.memberships > _MOST_EDGES:
        return f"That is more than {_MOST_EDGES:,} memberships. Lower on or om."
    least = _mean(power_law(1, s.max_degree, s.degree_exponent))
    if s.average_degree < least:
        return (
            f"Degrees from 1 to {s.max_degree:,} with this exponent have a mean of {least:.2f}. "
            f"Raise average_degree to {ceil(10 * least) / 10:g} or more, or lower max_degree."
        )
    return None


def _community_problem(s: LfrSettings) -> str | None:
    if s.on > s.n:
        return f"on is {s.on:,}, but there are only {s.n:,} nodes. Lower on to {s.n:,} or less."
    if s.min_community > s.max_community:
        return (
            f"min_community is {s.min_community:,}, above max_community ({s.max_community:,}). "
            "Lower min_community or raise max_community."
        )
    if s.max_community > s.n:
        return (
            f"max_community is {s.max_community:,}, but n is {s.n:,}. Lower it to {s.n:,} or less."
        )
    most = s.memberships // s.min_community
    if most * s.max_community < s.memberships:
        return (
            f"No communities of {s.min_community:,} to {s.max_community:,} members add up to "
            f"{s.memberships:,} memberships. Lower min_community or raise max_community."
        )
    if s.on and most < s.om:
        return (
            f"om is {s.om:,}, but there is room for only {most:,} communities. "
            "Lower om or min_community."
        )
    if s.mu > 0 and s.mu * s.max_degree > s.n - s.min_community:
        return (
            f"Too few nodes lie outside a community of {s.min_community:,} for mu {s.mu:g}. "
            "Lower min_community, mu or max_degree."
        )
    return None


def _fit_problem(s: LfrSettings) -> str | None:
    """A hub too large for any one community can still be one of the overlapping nodes."""
    inner = (1 - s.mu) * np.arange(s.max_degree + 1)
    room = s.max_community - 1
    too_large = s.n * degree_chances(s)[inner > room].sum()
    if too_large > s.on or inner[-1] > room * s.om:
        return (
            f"A node of degree {s.max_degree:,} has {inner[-1]:,.0f} neighbours in its community, "
            f"but max_community is {s.max_community:,}. "
            f"Raise max_community to {ceil(inner[-1]) + 1:,} or more, or lower max_degree."
        )
    return None
