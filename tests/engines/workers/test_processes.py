"""Child processes: their standard streams, their signals, and what is left of a crash."""

import importlib
import re
import signal
import sys
import tempfile
from pathlib import Path

import pytest

from mcwc_search.core.errors import CrashError
from mcwc_search.engines.workers import crashes
from mcwc_search.engines.workers.pool import run_here, run_jobs
from mcwc_search.engines.workers.processes import Worker

WORK = """
import os, signal, time

def use_standard_streams(report):
    print("noise\\n" * 100_000, flush=True)
    os.write(2, b"more noise\\n" * 100_000)
    return os.read(0, 1)

def survive(number, report):
    signal.raise_signal(number)
    return "alive"

def divide(divisor, report):
    return 6 // divisor

def abort(report):
    os.abort()

def sleep(report):
    time.sleep(3600)

class Unreadable:
    def __reduce__(self):
        return divide, (0, None)

def unreadable(report):
    return Unreadable()
"""


@pytest.fixture
def work(tmp_path, monkeypatch):
    """A module that a child can import. Crash reports go to the test's own folder."""
    (tmp_path / "sample_work.py").write_text(WORK)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "sample_work", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    crashes._saved.cache_clear()
    return importlib.import_module("sample_work")


def crash_of(function, *arguments):
    with Worker() as worker, pytest.raises(CrashError) as raised:
        worker.call(function, arguments)
    return str(raised.value)


def details(message):
    """The text of the file that a one-line error names."""
    named = re.fullmatch(r".*; for a bug report, the details are in (.*\.txt)", message)
    return Path(named[1]).read_text(encoding="utf-8")


def test_the_work_cannot_reach_the_pipes_through_the_standard_streams(work):
    # Were standard input still the pipe from the parent, reading it would never return.
    [_, event] = run_here(work.use_standard_streams, [()], cores=1, patience=90)
    assert (event.kind, event.value) == ("done", b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_child_leaves_it_to_its_parent_to_stop_the_work(work, number):
    with Worker() as worker:
        assert worker.call(work.survive, (number,)) == "alive"


def test_a_fault_is_one_line_that_names_a_file_with_the_traceback(work, capfd):
    message = crash_of(work.divide, 0)
    assert message.startswith("the work failed with ZeroDivisionError")
    assert "in divide\n    return 6 // divisor" in details(message)
    assert sys.version in details(message)
    assert capfd.readouterr() == ("", "")


def test_a_child_that_dies_in_compiled_code_leaves_the_place_where_it_was(work):
    message = crash_of(work.abort)
    assert "died" in message and "in abort" in details(message)


def test_a_child_that_cannot_import_the_work_says_why(work):
    Path(work.__file__).write_text("import a_library_that_is_missing")
    assert "No module named 'a_library_that_is_missing'" in details(crash_of(work.divide, 1))


def test_a_reply_that_cannot_be_read_is_a_crash(work):
    assert "ZeroDivisionError" in details(crash_of(work.unreadable))


def test_jobs_that_fail_alike_share_one_file_and_the_others_finish(work, tmp_path):
    events = list(run_jobs(work.divide, [(0,), (0,), (2,)], cores=2))
    assert [event.value for event in events if event.kind == "done"] == [3]
    assert sum(event.kind == "failed" for event in events) == 2
    assert len(list(tmp_path.glob("mcwc-search-crash-*.txt"))) == 1


def test_with_nowhere_to_save_the_traceback_the_cause_is_still_told(work, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert re.fullmatch(r"the work failed with ZeroDivisionError\(.*\)", crash_of(work.divide, 0))


def test_a_job_that_cannot_be_sent_fails_and_does_not_hang_the_pool(work):
    [_, event] = run_here(work.divide, [(lambda: None,)], cores=1, patience=90)
    assert event.kind == "failed" and "pickle" in details(str(event.value))


def test_a_process_that_cannot_be_started_is_a_crash(work, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert crash_of(work.divide, 1).startswith("no process could be started")


def test_the_pool_gives_up_on_a_silent_child_when_asked_to(work):
    with pytest.raises(TimeoutError):
        list(run_here(work.sleep, [()], cores=1, patience=0.5))
