"""Runs in which scenarios, workers, the driver or the disk go wrong."""

import errno
import os
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from collections import Counter
from contextlib import contextmanager, suppress

import psutil
import pytest
from distributed import Client, Security
from toy_models import begun
from toy_runs import (
    DASK_ONE,
    DASK_TWO,
    INLINE,
    ONE,
    TWO,
    assert_same_results,
    run_on_site,
    start_driver,
    toy_sweep,
    wait_until,
)

from lifesweep.clusters import nursery, plain
from lifesweep.clusters.inline import InlineCluster
from lifesweep.errors import InputError
from lifesweep.store import status
from lifesweep.sweep.stopping import RunStopped

LARGE = ("welfare", "solution", "panel")


@contextmanager
def stuck_driver(folder, cluster, outputs=("welfare",)):
    """A run of x = 0 to 5, stuck at 3 until folder/gate exists. Yields its settings too."""
    fault = {"kind": "hang", "at": [3], "gate": str(folder / "gate")}
    settings = {"fault": fault, "log": str(folder / "log")}
    with start_driver(folder, range(6), cluster, outputs, **settings) as driver:
        try:
            wait_until(lambda: 3 in begun(folder / "log"))
            yield driver, settings
        finally:
            driver.kill()


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize("kind", ["raise", "raise_in_panel"])
def test_a_scenario_that_raises_fails_alone(tmp_path, kind):
    sweep = toy_sweep(range(6), outputs=["panel"], fault={"kind": kind, "at": [2]})
    result = run_on_site(sweep, tmp_path)
    assert (result.solved, list(result.failures)) == (5, [sweep.scenarios[2].id])
    (failure,) = status(tmp_path).failures
    assert failure.error.startswith("ZeroDivisionError: the toy")
    assert "toy_models.py" in failure.traceback


@pytest.mark.parametrize("cluster", [ONE, DASK_ONE])
@pytest.mark.parametrize(("kind", "attempts", "failed"), [("kill", 3, 1), ("kill_once", 2, 0)])
def test_a_death_costs_only_the_interrupted_scenario(tmp_path, cluster, kind, attempts, failed):
    log = str(tmp_path / "log")
    sweep = toy_sweep(range(200), cluster, log=log, fault={"kind": kind, "at": [30]})
    assert run_on_site(sweep, tmp_path / "store").solved == 200 - failed
    assert Counter(begun(log)) == dict.fromkeys(range(200), 1) | {30: attempts}
    failures = status(tmp_path / "store").failures
    assert [(f.labels, "SIGKILL" in f.error) for f in failures] == [({"x": 30}, True)] * failed


def test_the_run_stops_if_the_first_many_all_fail(tmp_path):
    with pytest.raises(RunStopped, match=r"first 20 scenarios all failed(?s:.*)the toy broke"):
        run_on_site(toy_sweep(range(100), fault={"kind": "raise"}), tmp_path)
    assert status(tmp_path).pending == 80


def test_a_failing_corner_stops_neither_the_run_nor_its_rerun(tmp_path):
    sweep = toy_sweep(range(100), fault={"kind": "raise", "at": range(40)})
    assert run_on_site(sweep, tmp_path).solved == 60
    assert len(run_on_site(sweep, tmp_path).failures) == 40


@pytest.mark.parametrize(
    ("stop", "cluster"),
    [
        (signal.SIGINT, ONE),
        (signal.SIGINT, DASK_ONE),
        (signal.SIGTERM, INLINE),
        (signal.SIGHUP, INLINE),
    ],
)
def test_a_signal_keeps_what_was_finished_and_says_how_to_resume(tmp_path, stop, cluster):
    previous = signal.signal(stop, lambda *_: None)  # or the driver inherits an ignored signal
    try:
        with stuck_driver(tmp_path, cluster) as (driver, _):
            workers = psutil.Process(driver.pid).children(recursive=True)
            driver.send_signal(stop)
            said = driver.communicate()[1]
    finally:
        signal.signal(stop, previous)
    done = len(begun(tmp_path / "log")) - 1
    assert f"Stopped by {stop.name}. store holds {done} of 6 scenarios. Run the same" in said
    assert status(tmp_path / "store").done == done > 0
    assert all(map(has_ended, workers))


@pytest.mark.parametrize("cluster", [TWO, DASK_TWO])
def test_a_killed_driver_leaves_no_worker_and_is_resumed(tmp_path, monkeypatch, cluster):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with stuck_driver(tmp_path, cluster, LARGE) as (driver, settings):
        wait_until(lambda: status(tmp_path / "store").done >= 3)
        workers = psutil.Process(driver.pid).children(recursive=True)
    assert len(workers) == 3  # with the process that forks them
    wait_until(lambda: all(map(has_ended, workers)))
    pending = status(tmp_path / "store").pending
    (tmp_path / "gate").touch()
    (tmp_path / "log").unlink()
    sweep = toy_sweep(range(6), INLINE, LARGE, **settings)
    run_on_site(sweep, tmp_path / "store")
    assert 0 < len(begun(tmp_path / "log", "welfare")) == pending <= 3
    run_on_site(sweep, tmp_path / "unbroken")
    assert_same_results(tmp_path / "store", tmp_path / "unbroken")


@pytest.mark.parametrize("cluster", [ONE, DASK_ONE])
def test_a_run_outlives_the_process_that_forks_its_workers(tmp_path, cluster):
    with stuck_driver(tmp_path, cluster) as (driver, _):
        server, worker = psutil.Process(driver.pid).children(recursive=True)
        server.kill()
        wait_until(lambda: has_ended(worker))
        (tmp_path / "gate").touch()
        assert driver.communicate()[0] == "6\n"
    assert Counter(begun(tmp_path / "log")) == dict.fromkeys(range(6), 1) | {3: 2}


def test_the_command_forks_itself_and_replaces_a_worker_that_crashes(tmp_path):
    grid = ["preferences.risk_aversion=range(1,11,0.25)", "household.pension=range(0,10,0.1)"]
    words = [sys.executable, "-m", "lifesweep", "run", "pooling", *grid, "cluster.workers=1"]
    with psutil.Popen([*words, "--out", tmp_path / "store"], stdout=subprocess.DEVNULL) as driver:
        wait_until(lambda: list(tmp_path.glob("store/_records/*.data")))
        server, worker = driver.children(recursive=True)
        assert server.cmdline() == worker.cmdline() == driver.cmdline() or sys.platform != "linux"
        assert not [file for file in worker.open_files() if file.path.endswith("lock")]
        worker.send_signal(signal.SIGSEGV)
    assert (driver.returncode, status(tmp_path / "store").done) == (0, 4000)


def listening(driver):
    family = [psutil.Process(driver.pid), *psutil.Process(driver.pid).children(recursive=True)]
    return [c.laddr for p in family for c in p.net_connections() if c.status == "LISTEN"]


def test_a_short_sweep_opens_no_port(tmp_path):
    with stuck_driver(tmp_path, TWO) as (driver, _):
        assert listening(driver) == []


def test_every_port_is_on_loopback_serves_no_page_and_needs_the_key(tmp_path):
    with stuck_driver(tmp_path, DASK_ONE) as (driver, _):
        sockets = listening(driver)
        assert [address.ip for address in sockets] == ["127.0.0.1"] * 4
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for address in sockets:
            for page in ("health", "info/main/logs.html"):
                with pytest.raises(OSError):
                    direct.open(f"http://127.0.0.1:{address.port}/{page}", timeout=30)
        for address in sockets[:2]:
            with pytest.raises(OSError):
                Client(f"tls://127.0.0.1:{address.port}", security=Security.temporary(), timeout=1)
        (tmp_path / "gate").touch()
        assert driver.communicate()[0] == "6\n"


@pytest.mark.parametrize("outputs", [("welfare",), ("solution",)])
def test_a_full_disk_stops_the_run_and_fails_no_scenario(tmp_path, monkeypatch, outputs):
    log, sync = str(tmp_path / "log"), os.fsync

    def sync_until_full(descriptor):
        if len(begun(log)) > 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(descriptor)

    sweep = toy_sweep(range(6), outputs=outputs, log=log)
    with monkeypatch.context() as patch, pytest.raises(RunStopped, match="No space left"):
        patch.setattr(os, "fsync", sync_until_full)
        run_on_site(sweep, tmp_path / "store")
    assert status(tmp_path / "store").failed == 0
    assert run_on_site(sweep, tmp_path / "store").solved <= 4


@pytest.mark.parametrize("cluster", [ONE, DASK_ONE])
def test_workers_that_cannot_start_do_not_hang_the_run(tmp_path, monkeypatch, cluster):
    monkeypatch.setattr(nursery, "BOOTSTRAP", "raise SystemExit(7)")
    with pytest.raises(RunStopped, match=r"Workers cannot start.*status 7"):
        run_on_site(toy_sweep([1], cluster), tmp_path)


def test_a_fork_by_the_caller_does_not_keep_a_run_from_ending(tmp_path):
    before = """
import os
from lifesweep.clusters.plain import PlainCluster
def start(cluster, needs, start=PlainCluster.start):
    start(cluster, needs)
    until_exit, held = os.pipe()
    if os.fork() == 0:
        os.close(held)
        os.read(until_exit, 1)
        os._exit(0)
PlainCluster.start = start
"""
    with start_driver(tmp_path, [1], ONE, before=before) as driver:
        try:
            assert driver.communicate(timeout=120)[0] == "1\n"
        finally:
            driver.kill()


@pytest.mark.parametrize(("cluster", "kind"), [(ONE, plain.PlainCluster), (INLINE, InlineCluster)])
def test_code_edited_after_it_was_imported_is_never_mixed_in(tmp_path, monkeypatch, cluster, kind):
    source = tmp_path / "edited.py"
    source.write_text("from toy_models import Toy\nclass Edited(Toy): pass\n")
    monkeypatch.syspath_prepend(tmp_path)
    start = kind.start

    def edit_and_start(cluster, needs):
        source.write_text(source.read_text() + "RATE = 2\n")
        start(cluster, needs)

    monkeypatch.setattr(kind, "start", edit_and_start)
    sweep = toy_sweep([1], cluster, model="edited:Edited")
    with pytest.raises(RunStopped, match="changed since this run began"):
        run_on_site(sweep, tmp_path / "store")
    with pytest.raises(InputError, match="Restart Python"):
        run_on_site(sweep, tmp_path / "store")
    del sys.modules["edited"]
