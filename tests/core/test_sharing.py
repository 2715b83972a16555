"""Locks between processes, and replacing a file that another process has open."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from mcwc_search.core import files, sharing
from mcwc_search.core.errors import InputError

HOLD_THE_LOCK = """
import pathlib, sys, time
from mcwc_search.core.sharing import locked
with locked(pathlib.Path(sys.argv[1])):
    print("held", flush=True)
    time.sleep(3600)
"""


def test_a_lock_is_awaited_until_its_holder_is_killed(tmp_path):
    lock = tmp_path / "lock"
    command = [sys.executable, "-c", HOLD_THE_LOCK, lock]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as holder:
        try:
            assert holder.stdout.readline() == "held\n"
            with pytest.raises(TimeoutError), sharing.locked(lock, patience=0.2):
                pass
        finally:
            killer = threading.Timer(0.2, holder.kill)
            killer.start()
        with sharing.locked(lock):
            assert holder.wait() != 0


def test_a_lock_is_freed_when_its_block_fails(tmp_path):
    lock = tmp_path / "lock"
    with pytest.raises(KeyError), sharing.locked(lock):
        with pytest.raises(TimeoutError), sharing.locked(lock, patience=0):
            pass
        raise KeyError
    with sharing.locked(lock, patience=0):
        assert lock.exists()


@pytest.fixture
def in_use(tmp_path, monkeypatch):
    """Give a file that refuses this many times to be replaced, as an open one does on Windows."""

    def refusing(times):
        refusals, replace = iter(range(times)), Path.replace

        def replace_unless_open(source, target):
            if next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", replace_unless_open)
        (tmp_path / "file").write_text("old")
        return tmp_path / "file"

    return refusing


def test_a_file_is_replaced_once_its_reader_has_closed_it(in_use, monkeypatch):
    monkeypatch.setattr(sharing, "_IN_USE_SECONDS", 90)
    path = in_use(3)
    files.write_text(path, "new")
    assert path.read_text() == "new"


def test_a_file_that_stays_open_is_kept_and_named(in_use, monkeypatch):
    monkeypatch.setattr(sharing, "_IN_USE_SECONDS", 0.1)
    path = in_use(10**9)
    with pytest.raises(InputError, match="cannot write .*file: Access is denied"):
        files.write_text(path, "new")
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]
