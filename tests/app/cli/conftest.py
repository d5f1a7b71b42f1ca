from collections import namedtuple

import pytest

from lcd_app.cli import main

Outcome = namedtuple("Outcome", "status out err")


@pytest.fixture
def lcd_command(capsys):
    """Runs `lcd` in this process."""

    def run(*words):
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run
