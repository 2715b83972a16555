"""The compiler and its cache, on a kernel of two lines."""

import importlib
import os
import subprocess
import sys

import numpy as np
import pytest

from mcwc_search.core.clock import now
from mcwc_search.core.progress import silent
from mcwc_search.engines.workers import compiler, kernel_cache, kernels
from mcwc_search.engines.workers.kernels import Kernel, compile_kernels

HELPER = "def twice(x):\n    return 2 * x\n"
KERNEL = """
from mcwc_search.engines.workers.arrays import MaskRow
from mcwc_search.engines.workers.primitives import ones
from sample_helper import twice

def count(masks: MaskRow):
    return twice(ones(masks[0]))
"""
MASKS = np.array([2**64 - 2], np.uint64)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Install the sample in a folder of this name, and give its function."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(kernels, "_loaded", {})
    monkeypatch.setattr(kernel_cache, "_unsaved", {})

    def installed(name="site", helper=HELPER):
        (tmp_path / name).mkdir()
        for module, source in (("sample_helper", helper), ("sample_kernel", KERNEL)):
            (tmp_path / name / f"{module}.py").write_text(source)
            sys.modules.pop(module, None)
        monkeypatch.syspath_prepend(tmp_path / name)
        return importlib.import_module("sample_kernel").count

    return installed


@pytest.mark.slow
def test_ctrl_c_keeps_each_finished_kernel_and_the_clock_stands_still(install, monkeypatch):
    count, readings = install(), set()
    wide, narrow = Kernel(count), Kernel(count, np.uint32)

    def interrupt_after_one(progress):
        if progress.total:
            readings.add(now())
        if progress.done:
            raise KeyboardInterrupt

    monkeypatch.setattr(kernels, "core_count", lambda: 1)
    with pytest.raises(KeyboardInterrupt):
        compile_kernels([wide, narrow], interrupt_after_one)
    assert len(readings) == 1 and now() > min(readings)
    assert wide.is_compiled and not narrow.is_compiled

    saved = kernel_cache.folder() / wide.key
    assert saved.is_relative_to(os.environ["NUMBA_CACHE_DIR"])
    whole = saved.read_bytes()
    for damaged in (b"", whole[:-1], whole[:99] + bytes([whole[99] ^ 1]) + whole[100:]):
        saved.write_bytes(damaged)
        assert not wide.is_compiled
    saved.write_bytes(whole)
    monkeypatch.delattr(compiler, "compiled")
    assert wide(MASKS) == 126
    with pytest.raises(TypeError):
        wide(MASKS.astype(np.uint32))


def test_the_key_follows_the_sources_content_numba_and_the_processor(install, monkeypatch):
    key = Kernel(install("first")).key
    assert Kernel(install("changed", HELPER.replace("2", "3"))).key != key
    reinstalled = Kernel(install("second"))
    assert reinstalled.key == key
    monkeypatch.setattr(kernel_cache, "_toolchain", kernel_cache._toolchain.__wrapped__)
    for changed in ("importlib.metadata.version", "llvmlite.binding.get_host_cpu_name"):
        with monkeypatch.context() as other_machine:
            other_machine.setattr(changed, lambda *_: "another")
            assert reinstalled.key != key


@pytest.mark.slow
def test_with_no_writable_cache_a_kernel_still_runs(install, tmp_path, monkeypatch, cli):
    # Nothing can be made below a file, even by root, whom permissions do not stop.
    (tmp_path / "cache").touch()
    kernel = Kernel(install())
    assert compile_kernels([kernel], silent) == 1
    monkeypatch.delattr(compiler, "compiled")
    assert kernel(MASKS) == 126
    ran = cli("prepare")
    assert ran.code == 2 and "set NUMBA_CACHE_DIR" in ran.err


def test_a_numba_without_the_private_parts_costs_only_time(install, monkeypatch):
    assert compiler.NO_REFERENCE_COUNTS in compiler._options()
    monkeypatch.setattr(compiler, "NO_REFERENCE_COUNTS", "_an_option_that_is_gone")
    monkeypatch.setattr(compiler, "_options", compiler._options.__wrapped__)
    monkeypatch.setattr(compiler, "_helper", compiler._helper.__wrapped__)
    monkeypatch.delattr(compiler.CompileResult, "_rebuild")
    kernel = Kernel(install())
    kernel_cache.write(kernel.key, b"")
    assert kernel(MASKS) == 126


@pytest.mark.parametrize(
    ("start_of_child", "patience", "cause"),
    [
        ("import time; time.sleep(3600)", 0.5, "gave no answer in 0.5 s"),
        ("import os; os._exit(7)", 90, "died with status 7"),
    ],
)
def test_if_the_compilers_child_hangs_or_dies_the_kernel_is_still_compiled_and_saved(
    install, tmp_path, monkeypatch, start_of_child, patience, cause
):
    kernel, reports = Kernel(install()), []
    # Each child process runs the first `sitecustomize` on its parent's path.
    (tmp_path / "site" / "sitecustomize.py").write_text(start_of_child)
    monkeypatch.setattr(kernels, "_PATIENCE", patience)
    with kernels.expecting([], reports.append):
        assert kernel(MASKS) == 126
    assert reports[-1].notice and cause in reports[-1].stage
    assert kernel_cache.read(kernel.key)


def test_a_process_that_never_frees_the_caches_lock_is_not_awaited_for_ever(install, monkeypatch):
    kernel = Kernel(install())
    monkeypatch.setattr(kernels, "_PATIENCE", 0.5)
    with kernel_cache.locked(patience=0):
        assert kernel(MASKS) == 126


@pytest.mark.slow
def test_numba_disable_jit_leaves_our_kernels_compiled_and_still_holds_for_the_caller(
    install, tmp_path
):
    install()
    program = """
import numba, numpy as np
from mcwc_search.engines.workers import compiler
from mcwc_search.engines.workers.kernels import Kernel, expecting
from sample_kernel import count

masks, reports = np.array([7], np.uint64), []
with expecting([], reports.append):
    print(Kernel(count)(masks), sum(report.notice for report in reports))
print(compiler.compiled(count, np.uint64)(masks), numba.njit(count) is count)
"""
    ran = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path / "site",
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    # The one notice is that of compiling. A second would tell that the child had failed.
    assert (ran.stdout, ran.stderr) == ("6 1\n6 True\n", "")
