"""Where each benchmark graph comes from: a sample, the LFR generator, or its publisher."""

from __future__ import annotations

from typing import Any, NamedTuple

SAMPLES = ("karate", "dolphins", "football", "polbooks")

SNAP = "https://snap.stanford.edu/data/"


class Public(NamedTuple):
    """Two files at `SNAP`. `layout` is that of the communities' file."""

    edges: str
    communities: str
    layout: str


PUBLIC = {
    "real/dblp": Public(
        "bigdata/communities/com-dblp.ungraph.txt.gz",
        "bigdata/communities/com-dblp.top5000.cmty.txt.gz",
        "lines",
    ),
    "real/email-eu-core": Public(
        "email-Eu-core.txt.gz", "email-Eu-core-department-labels.txt.gz", "table"
    ),
    "real/facebook": Public("facebook_combined.txt.gz", "facebook.tar.gz", "circles"),
}

_SEEDING = {"n": 2000, "average_degree": 20, "max_degree": 120, "min_community": 60, "om": 3}
_S_MLC = [  # Its Table III: mu, the least and the greatest community, on and om.
    (0, 10, 30, 0, 1),
    (0, 100, 200, 0, 1),
    (0, 3, 20, 20, 2),
    (0, 20, 200, 20, 2),
    *((0.1, 20, 200, 20, om) for om in range(2, 6)),
]
_S_MLC_SETTINGS = ("mu", "min_community", "max_community", "on", "om")

_SETTINGS: dict[str, dict[str, Any]] = {
    **{
        f"lfr-locd/mu{mu}_om{om}": {"mu": mu, "om": om}
        for mu in (0.1, 0.3, 0.4)
        for om in range(2, 9)
    },
    **{
        f"lfr-cmlc/mu{mu}_om{om}": {"n": 5000, "on": 100, "mu": mu, "om": om}
        for mu in (0.1, 0.3)
        for om in range(2, 6)
    },
    **{f"lfr-seeding/mu{tenths / 10}_om3": {**_SEEDING, "mu": tenths / 10} for tenths in range(9)},
    **{
        f"lfr-smlc/g{number}": dict(zip(_S_MLC_SETTINGS, row, strict=True))
        | {"average_degree": 5.5, "max_degree": 15}
        for number, row in enumerate(_S_MLC, start=1)
    },
    "generated/sparse": {"n": 317_000, "mu": 0.2, "average_degree": 6.6, "min_community": 10},
    "generated/dense": {"n": 4000, "average_degree": 44, "max_degree": 150}
    | {"min_community": 50, "max_community": 300},
    "generated/hubs": {"n": 24_000, "mu": 0.3, "average_degree": 6, "max_degree": 500}
    | {"min_community": 50, "max_community": 2000},
}
GENERATED = {name: {**settings, "random_state": 2025} for name, settings in _SETTINGS.items()}
"""The arguments of `generate_lfr` for each generated graph."""

STAND_INS = {
    "real/dblp": "generated/sparse",
    "real/facebook": "generated/dense",
    "varied/blogcatalog": "generated/dense",
    "varied/as-internet": "generated/hubs",
}
"""What a benchmark of speed takes in place of a public graph that is not there."""
