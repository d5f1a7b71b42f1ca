"""All that faces a person: the command line and the app's screens."""

import lcd_core.compat.finder  # noqa: F401  It serves this package's old modules too.
