"""A real Dask scheduler and its workers, on loopback only."""

import json
import re
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest
from support import ROOT, descendants, start, wait_for

from mcwc_search import __version__, verify
from mcwc_search.engines.workers import connection

LOOPBACK = "--host 127.0.0.1 --dashboard-address 127.0.0.1:0"
SQUARES, COUNT = "[[sas]]\nn1 = [41, 43, 45]\n", 66


class Cluster:
    """Each process runs in a folder of its own, and a package there hides the installed one."""

    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        found = folder / "scheduler.json"
        self.hide_package("scheduler")
        self.scheduler = self._dask(
            "scheduler", "scheduler", "--port", "0", "--scheduler-file", found
        )
        wait_for(lambda: found.exists() and found.read_text().endswith("}"))
        self.address = json.loads(found.read_text())["address"]

    def _dask(self, folder, *arguments):
        (self.folder / folder).mkdir(exist_ok=True)
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK.split()]
        process = self.stack.enter_context(
            subprocess.Popen(command, cwd=self.folder / folder, stderr=subprocess.DEVNULL)
        )
        self.stack.callback(process.kill)
        return process

    def worker(self, name):
        return self._dask(name, "worker", self.address, "--nthreads", "1", "--no-nanny")

    def workers(self, *names):
        from distributed import Client

        processes = list(map(self.worker, names))
        with Client(self.address) as client:
            client.wait_for_workers(len(names), timeout=90)
        return processes

    def hide_package(self, name):
        (self.folder / name).mkdir()
        (self.folder / name / "mcwc_search.py").write_text("raise ModuleNotFoundError(__name__)")

    def copy_package(self, name):
        package = shutil.copytree(ROOT / "mcwc_search", self.folder / name / "mcwc_search")
        (package.parent / "results").symlink_to(ROOT / "results")
        return package

    def run(self, *arguments):
        process = self.stack.enter_context(
            start(*arguments, "--scheduler", self.address, cwd=self.folder)
        )
        self.stack.callback(process.kill)
        return process

    def results(self):
        return list(self.folder.glob("results/*/*.json"))


@pytest.fixture
def cluster(tmp_path):
    (tmp_path / "list.toml").write_text(SQUARES)
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def errors(text):
    """Standard error, less the lines of progress."""
    return [line for line in text.splitlines() if not re.match(r"[\d\[]|note: compiling", line)]


@pytest.mark.slow
def test_killing_a_worker_loses_no_result_and_workers_write_nothing(cluster, tmp_path):
    one, other = cluster.workers("a", "b")
    for process in (cluster.scheduler, one, other):
        sockets = psutil.Process(process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    process = cluster.run("ingredients", "list.toml", "--json")
    wait_for(lambda: descendants(one))
    one.kill()
    assert process.poll() is None
    assert json.loads(process.stdout.read())["solved"] == COUNT
    assert [verify(path).status for path in cluster.results()] == ["optimal"] * COUNT
    swept = cluster.run("sweep", "--max-n1", 45, "--certificates", "all").stdout.read()
    assert swept.count("\n") == 277
    assert (ROOT / "results" / "table.csv").read_text().startswith(swept)
    assert len(list(tmp_path.glob("all/*.json"))) == 276
    assert not list(tmp_path.glob("[ab]/**/*.json"))


def test_the_documented_commands_bind_as_these_tests_do():
    commands = re.findall(r"^dask .*", (ROOT / "docs" / "clusters.md").read_text(), re.MULTILINE)
    assert len(commands) == 2 and all(LOOPBACK in command for command in commands)


@pytest.mark.slow
def test_without_its_last_worker_a_run_waits_for_a_new_one_and_then_gives_up(cluster):
    (first,) = cluster.workers("a")
    process = cluster.run("ingredients", "list.toml", "--json", "--wait", 1)
    wait_for(cluster.results)
    first.kill()
    out, err = process.communicate()
    summary, kept = json.loads(out), len(cluster.results())
    assert (process.returncode, summary["status"], summary["solved"]) == (3, "unknown", kept)
    assert errors(err) == [
        "note: the cluster has no usable worker; waiting 1 s for one",
        "unknown: the cluster had no usable worker for 1 s",
    ]

    process = cluster.run("ingredients", "list.toml", "--json", "--wait", 90)
    second = cluster.worker("b")
    wait_for(lambda: descendants(second))
    second.kill()
    cluster.worker("c")
    summary = json.loads(process.stdout.read())
    assert (process.wait(), summary["kept"], summary["solved"]) == (0, kept, COUNT - kept)


@pytest.mark.slow
def test_workers_without_this_very_source_are_refused_and_get_no_job(cluster, cli):
    def sweep():
        return cli("sweep", "--max-n1", 9, "--scheduler", cluster.address, "--wait", 0, "--json")

    cluster.hide_package("none")
    opening = cluster.copy_package("older") / "__init__.py"
    opening.write_text(opening.read_text().replace(__version__, "0.0.1"))
    checker = cluster.copy_package("edited") / "checks" / "words.py"
    source = checker.read_text()
    checker.write_text(source + "check_code = print\n")
    workers = cluster.workers("none", "older", "edited")
    ran = sweep()
    assert (ran.code, ran.json["certified"]) == (3, 0) and "refused" in ran.json["error"]
    for cause in ("cannot import", "version 0.0.1", "another version of the source"):
        assert any(cause in line for line in errors(ran.err)[:3])
    assert len(errors(ran.err)) == 5

    checker.write_text(source)
    assert "restart it" in sweep().err

    (cluster.copy_package("crlf") / "checks" / "words.py").write_text(source, newline="\r\n")
    cluster.worker("crlf")
    ran = cli("sweep", "--max-n1", 9, "--scheduler", cluster.address, "--wait", 90, "--json")
    assert (ran.code, ran.json["certified"]) == (0, 15) and not any(map(descendants, workers))


@pytest.mark.slow
def test_a_lost_scheduler_is_one_line_and_the_finished_rows_are_kept(cluster, tmp_path):
    cluster.workers("a")
    (tmp_path / "table.csv").write_text("old")
    process = cluster.run("sweep", "--max-n1", 121, "-o", "table.csv", "--certificates", "all")
    wait_for(lambda: len(list(tmp_path.glob("all/*.json"))) > 40)
    cluster.scheduler.kill()
    out, err = process.communicate()
    assert process.returncode == 3 and "0 failed" in out and "unfinished" in out
    assert errors(err) == [
        "wrote table-unfinished.csv",
        f"unknown: the Dask scheduler at {cluster.address} was lost",
    ]
    rows = (tmp_path / "table-unfinished.csv").read_text().splitlines()
    assert len(rows) - 1 == len(list(tmp_path.glob("all/*.json")))
    assert set(rows) < set((ROOT / "results" / "table.csv").read_text().splitlines())
    assert (tmp_path / "table.csv").read_text() == "old"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheme", "cause"), [("tcp", "no Dask scheduler answers"), ("tls", "needs TLS credentials")]
)
def test_a_scheduler_that_cannot_be_reached_is_a_bad_call(cli, monkeypatch, scheme, cause):
    monkeypatch.setattr(connection, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{ours.getsockname()[1]}"
        ran = cli("sweep", "--max-n1", 3, "--scheduler", address)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1) and cause in ran.err
