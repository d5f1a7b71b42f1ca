"""A file appears whole or not at all."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lcd_core import LcdError, files


@pytest.fixture(params=["unnamed", "named"])
def old(request, tmp_path, monkeypatch):
    if request.param == "named":
        monkeypatch.setattr(files, "_unnamed_file", lambda _: None)
    (tmp_path / "out.csv").write_bytes(b"old")
    return tmp_path / "out.csv"


def everything_beside(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir()}


def test_a_full_disk_leaves_the_old_file(old):
    with pytest.raises(LcdError, match="No space"), files.writing_whole(old) as file:
        file.write(b"ne")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert everything_beside(old) == {"out.csv": b"old"}


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_a_link_and_the_permissions_stay(old):
    old.chmod(0o600)
    (link := old.with_name("link.csv")).symlink_to(old)
    files.write_whole(link, b"new")
    assert everything_beside(old) == {"out.csv": b"new", "link.csv": b"new"}
    assert link.is_symlink()
    assert old.stat().st_mode & 0o777 == 0o600


def test_a_file_that_is_in_use_is_named_as_the_cause(old, monkeypatch):
    def refuse(partial, path):  # As Windows does.
        raise PermissionError(errno.EACCES, "Access is denied", str(partial), None, str(path))

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(LcdError, match=r"Close the program that has out\.csv open"):
        files.write_whole(old, b"new")
    assert everything_beside(old) == {"out.csv": b"old"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs unnamed files")
def test_a_killed_writer_leaves_nothing(tmp_path):
    code = """
import os, pathlib, lcd_core.files
with lcd_core.files.writing_whole(pathlib.Path("out.csv")) as file:
    os.kill(os.getpid(), 9)
"""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment).returncode == -9
    )
    assert list(tmp_path.iterdir()) == []
