"""The methods: a folder for each paper's and for Kith, and a file for each baseline.

`lcd.methods()` and this package share one public name, so calling the package lists the methods.
"""

import sys
from types import ModuleType

from lcd_core.method import Method
from lcd_core.methods import registry


class _CallablePackage(ModuleType):
    def __call__(self) -> dict[str, Method]:
        return registry.methods()


sys.modules[__name__].__class__ = _CallablePackage
