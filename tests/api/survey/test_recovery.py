"""The command, with real processes that are killed on the way. Problem a=3 hangs the first time."""

import json
import signal
import subprocess
import sys
import time

import psutil
import pytest
from distributed import Client, LocalCluster

COMMAND = [
    *(sys.executable, "-m", "conslaw", "scan", "u_t = a*u*u_x + u_3x", "--grid", "a=2..4"),
    *("--rank", "4", "--strategy", "moody", "--timeout", "500", "-o", "scan.jsonl"),
]


@pytest.fixture
def start():
    """Starts processes, none of which outlives the test."""
    started = []

    def run(command):
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def held(folder):
    """The process of the hanging problem, and the number of the one that started it."""
    wait_until((folder / "held").exists)
    own, parent = map(int, (folder / "held").read_text().split())
    return psutil.Process(own), parent


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def finished(folder):
    lines = (folder / "scan.jsonl").read_text().splitlines()
    return sorted((r["values"]["a"], r["status"]) for r in map(json.loads, lines))


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_scan_resumes_without_loss_or_repeats(moody, start, blow, status):
    first = start([*COMMAND, "--jobs", "1"])
    search, _ = held(moody)
    wait_until(lambda: (moody / "scan.jsonl").read_text().endswith("\n"))
    rival = subprocess.run(COMMAND, capture_output=True, text=True)
    assert rival.returncode == 2 and "another scan" in rival.stderr
    first.send_signal(blow)
    assert first.wait(300) == status
    assert ("1 answered, 2 open" in first.stdout.read()) == (blow == signal.SIGINT)
    wait_until(lambda: ended(search))
    assert finished(moody) == [("2", "answered")]

    assert "3 problems: 3 answered" in subprocess.check_output(COMMAND, text=True)
    assert finished(moody) == [(a, "answered") for a in "234"]
    assert sorted((moody / "started").read_text().split()) == ["2", "3", "3", "4"]


def test_a_scan_on_dask_outlives_a_worker(moody, start):
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **local) as cluster,
        Client(cluster) as client,
    ):
        worker = [
            *(sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address),
            *("--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"),
            *("--dashboard-address", "127.0.0.1:0", "--local-directory", str(moody)),
        ]
        workers = {process.pid: process for process in (start(worker), start(worker))}
        client.wait_for_workers(2, timeout=300)
        command = start([*COMMAND, "--scheduler", cluster.scheduler_address])
        search, parent = held(moody)
        workers[parent].kill()
        table, _ = command.communicate(timeout=300)
    assert command.returncode == 0 and "3 problems: 3 answered" in table
    assert finished(moody) == [(a, "answered") for a in "234"]
    wait_until(lambda: ended(search))
