"""Finds the methods: "c-mlc" is the `METHOD` of `c_mlc/method.py`, and "ppr" that of
`baselines/ppr.py`. Each is imported when first needed.
"""

from functools import cache
from importlib import import_module
from pathlib import Path

from lcd_core.errors import OptionError, did_you_mean
from lcd_core.method import Family, Method

DEFAULT_METHOD = "kith"


@cache
def _module_names() -> dict[str, str]:
    here = Path(__file__).parent
    files = [*here.glob("*/method.py"), *here.glob("baselines/[!_]*.py"), *here.glob("[!_]*.py")]
    places = (path.relative_to(here).with_suffix("").parts for path in files)
    return {
        (parts[0] if parts[-1] == "method" else parts[-1]).replace("_", "-"): ".".join(
            ["lcd_core.methods", *parts]
        )
        for parts in places
        if parts != ("registry",)
    }


@cache
def _imported(name: str) -> Method:
    method: Method = import_module(_module_names()[name]).METHOD
    return method


def get_method(name: str) -> Method:
    """The method of this name, in any letter case."""
    spelling = str(name).strip().lower().replace("_", "-")
    if spelling in _module_names():
        return _imported(spelling)
    known = list(methods())
    raise OptionError(
        f"There is no method {name!r}.{did_you_mean(spelling, known)} "
        f"The methods are {', '.join(known)}."
    )


class _Listing(dict[str, Method]):
    def __repr__(self) -> str:
        return "\n".join(f"{name:<12}{method.title}" for name, method in self.items())


def methods() -> dict[str, Method]:
    """Every method by name, with its description and options, the papers' four first."""
    families = list(Family)
    found = sorted(
        map(_imported, _module_names()),
        key=lambda method: (families.index(method.family), method.rank, method.name),
    )
    return _Listing({method.name: method for method in found})
