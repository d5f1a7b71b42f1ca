"""A command run for another Python, such as a notebook's. It ends when that one lets go of it."""

import os
import shutil
import threading

from lcd_app.cli import program


def main(folder: str, words: list[str]) -> None:
    """`folder` has the command's temporary files, and goes with it."""
    threading.Thread(target=_end_with_input, args=(folder,), daemon=True).start()
    raise SystemExit(program.main(words))


def _end_with_input(folder: str) -> None:
    # A killed notebook runs no clean-up of its own, but its end of the pipe closes.
    while os.read(0, 1024):
        pass
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)
