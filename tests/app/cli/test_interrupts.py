"""A signal ends a command wherever it is. Each of these commands would otherwise run for hours."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

COMMAND = """
import hashlib, pathlib, signal, sys, threading
import numpy as np
from lcd_app.cli import main, methods
from lcd_core import files
from tests.core.test_stopping import count_until_stopped

def in_a_kernel(say):
    counter = np.zeros(1, np.int64)
    count_until_stopped(counter, 1)
    say()
    count_until_stopped(counter, 2**62)

def in_code_that_never_checks(say):
    say()
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)

def run(_):
    files._unnamed_file = lambda _: None
    with files.writing_whole(pathlib.Path(folder, "out.csv")):
        globals()[place](lambda: threading.Timer(0.2, print, ["busy"], {"flush": True}).start())

signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits "ignore".
place, folder = sys.argv[1:]
methods.run, sys.argv[1:] = run, ["methods"]
sys.exit(main())
"""


@pytest.mark.parametrize(
    ("place", "number", "status"),
    [("in_a_kernel", signal.SIGINT, 130), ("in_code_that_never_checks", signal.SIGTERM, 143)],
)
def test_a_signal_ends_it_quietly_and_leaves_no_partial_file(tmp_path, place, number, status):
    words = [sys.executable, "-c", COMMAND, place, tmp_path]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        try:
            assert command.stdout.readline() == b"busy\n"
            assert len(list(tmp_path.iterdir())) == 1
            command.send_signal(number)
            assert (command.communicate(timeout=30)[1], command.returncode) == (b"", status)
        finally:
            command.kill()
    assert list(tmp_path.iterdir()) == []


def test_a_caller_of_main_gets_its_own_handlers_back(lcd_command):
    before = list(map(signal.getsignal, (signal.SIGINT, signal.SIGTERM)))
    assert lcd_command("methods", "ppr").status == 0
    assert list(map(signal.getsignal, (signal.SIGINT, signal.SIGTERM))) == before
