"""The `lcd` command. One file a command, each with `add_arguments(parser)` and `run(arguments)`."""

from lcd_app.cli.program import main

__all__ = ["main"]
