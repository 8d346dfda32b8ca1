import asyncio
import json
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import dask
import pytest
from distributed import Client, LocalCluster
from three_hosts import ADDRESSES
from toy_models import begun
from toy_runs import assert_same_results, wait_until

import lifesweep
from lifesweep import store
from lifesweep.sweep.stopping import RunStopped

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
ALL = "outputs=[welfare,solution,panel]"
KILLER = """
import os, signal, time
from toy_models import Toy

class Killer(Toy):
    def welfare(self):
        time.sleep(0.3)
        if self.parameters.x == 2:
            os.kill(os.getppid(), signal.SIGKILL)
            time.sleep(60)
        return super().welfare()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "toy.yaml").write_text('settings: {model: "toy_models:Toy", outputs: [welfare]}')


@pytest.fixture(scope="module")
def client():
    """One worker of two threads, in this process."""
    options = {"processes": False, "protocol": "tcp", "n_workers": 1, "threads_per_worker": 2}
    with LocalCluster(**options, **LOOPBACK) as made, Client(made, set_as_default=False) as client:
        yield client


def run(*overrides, out="store", **options):
    return lifesweep.run("toy.yaml", overrides, out, progress=False, **options)


def test_two_sweeps_share_a_client_and_leave_it_as_it_was(client, tmp_path):
    own, scheduler = client.submit(abs, -3), client.cluster.scheduler
    before = repr(dask.config.config), dict(os.environ), set(scheduler.plugins)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda y: run(ALL, "x=1,2,3", f"y={y}", out=y, client=client), "12"))
    assert (repr(dask.config.config), dict(os.environ), set(scheduler.plugins)) == before
    wait_until(lambda: set(scheduler.tasks) == set(client.futures) == {own.key})
    assert own.result() == client.submit(abs, 3).result()
    assert not list(tmp_path.glob(".*"))
    for y in "12":
        run(ALL, "x=1,2,3", f"y={y}", "cluster=inline", out=f"inline{y}")
        assert_same_results(y, f"inline{y}")


def test_a_real_model_gives_the_same_bits_on_threads(client):
    axis = ["numerics=draft", "preferences.risk_aversion=2,5"]
    lifesweep.run("break_even", [*axis, "cluster=inline"], "inline")
    lifesweep.run("break_even", axis, "dask", client=client)
    assert_same_results("inline", "dask")


def test_a_scenario_that_kills_its_process_fails_alone(client, tmp_path):
    (tmp_path / "scheduler.json").write_text(json.dumps({"address": client.scheduler.address}))
    by_file = ["cluster=dask", "cluster.scheduler_file=scheduler.json"]
    with pytest.warns(RuntimeWarning, match="1 of 3 .*SIGKILL"):
        run("x=1,2,3", "fault.kind=kill", "fault.at=[2]", *by_file)
    assert client.submit(abs, -1).result() == 1


@pytest.mark.slow
def test_a_scenario_that_kills_a_nannys_worker_fails_alone(tmp_path):
    (tmp_path / "killer.py").write_text(KILLER)
    with (
        # LocalCluster closes a nanny whose worker is slow to come back.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "10m"}),
        LocalCluster(n_workers=1, threads_per_worker=2, **LOOPBACK) as cluster,
        Client(cluster, set_as_default=False) as client,
        pytest.warns(RuntimeWarning, match="1 of 3 .*worker was lost"),
    ):
        run("model=killer:Killer", "x=1,2,3", client=client)


def test_an_adaptive_cluster_with_tls_starts_from_no_worker():
    with LocalCluster(n_workers=0, processes=False, security=True, **LOOPBACK) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="100ms")
        with Client(cluster, set_as_default=False) as client:
            assert run("x=1,2", client=client)["welfare"]["gain"].values.tolist() == [10, 20]


@pytest.mark.parametrize(
    ("source", "late", "message"),
    [
        ("class Mine(Toy): ages = (1, 2)", False, "has other code for"),
        ("import absent_library", False, "cannot import .*absent_library"),
        ("class Mine(Toy): ages = (1, 2)", True, "has other code for"),
    ],
)
def test_a_worker_with_other_code_solves_nothing(tmp_path, source, late, message):
    module = f"mine_{len(source)}_{late}"
    (tmp_path / "theirs").mkdir()
    for place, text in {".": "class Mine(Toy): pass", "theirs": source}.items():
        (tmp_path / place / f"{module}.py").write_text(f"from toy_models import Toy\n{text}\n")
    __import__(module)
    sys.path.insert(0, str(tmp_path / "theirs"))
    options = {"n_workers": 0 if late else 1, "processes": False, "protocol": "tcp"}
    with LocalCluster(**options, **LOOPBACK) as cluster:
        if late:
            cluster.adapt(minimum=0, maximum=1, interval="100ms")
        with (
            Client(cluster, set_as_default=False) as client,
            pytest.raises(RunStopped if late else lifesweep.InputError, match=message),
        ):
            run(f"model={module}:Mine", "log=log", client=client)
    assert not begun("log")


@pytest.mark.slow
def test_on_three_hosts_a_worker_must_see_the_store(hosts, tmp_path):
    (tmp_path / "unshared").mkdir()
    file = ["--scheduler-file", "scheduler.json", "--no-dashboard"]
    program = [sys.executable, "-m", "dask"]
    hide = ["unshare", "--mount", "sh", "-c", 'mount -t tmpfs none unshared && exec "$@"', "sh"]
    sweep = ["run", "toy.yaml", ALL, "x=1,2,3"]
    theirs = ["cluster=dask", "cluster.scheduler_file=scheduler.json", "cluster.timeout=90"]
    quiet = {"stdout": subprocess.DEVNULL}
    started = [
        hosts.start(*program, "scheduler", "--host", ADDRESSES["login"], *file, **quiet),
        hosts.start(*hide, *program, "worker", "--no-nanny", *file, host="n1", **quiet),
    ]
    try:
        said = hosts.lifesweep(*sweep, *theirs, "--out", "unshared/store", status=None)
        assert "worker on n1 cannot see" in said
        hosts.lifesweep(*sweep, *theirs, "--out", "store")
    finally:
        for process in started:
            process.kill()
            process.wait()
    run(ALL, "x=1,2,3", "cluster=inline", out="inline")
    assert_same_results("store", "inline")


def test_ctrl_c_keeps_what_was_finished_and_frees_the_workers(client, tmp_path):
    keys = ["x=1,2,3", "fault.kind=hang", "fault.at=[3]", "fault.gate=gate", "log=log"]
    by_address = ["cluster=dask", f"cluster.address={client.scheduler.address}"]
    command = [sys.executable, "-m", "lifesweep", "run", "toy.yaml", "--out", "store"]
    with subprocess.Popen([*command, *keys, *by_address]) as driver:
        try:
            wait_until(lambda: 3 in begun("log") and "2 done" in store.status("store").counts())
        finally:
            driver.send_signal(signal.SIGINT)
    assert driver.returncode == 130
    wait_until(lambda: not any(w.state.executing for w in client.cluster.workers.values()))
    (tmp_path / "gate").touch()
    run(*keys, client=client)
    assert sorted(begun("log")) == [1, 2, 3, 3]


@pytest.mark.slow
def test_a_cluster_that_closes_stops_the_run():
    cluster = LocalCluster(n_workers=1, processes=False, protocol="tcp", **LOOPBACK)
    keys = ["cluster=dask", f"cluster.address={cluster.scheduler_address}", "cluster.timeout=5"]
    with ThreadPoolExecutor() as pool, cluster:
        running = pool.submit(run, "fault.kind=hang", "log=log", *keys)
        wait_until(lambda: begun("log") or running.done())
        cluster.sync(cluster.scheduler.close)
        with pytest.raises(RunStopped, match="Dask"):
            running.result()


@pytest.mark.parametrize("listening", [False, True])
def test_an_address_that_does_not_answer_is_refused(listening):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"cluster.address=tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(lifesweep.InputError, match="does not answer"):
            run("cluster=dask", address, "cluster.timeout=0.5")


def test_mistakes_are_refused(client, tmp_path):
    closed = Client(client.scheduler.address, set_as_default=False)
    closed.close()
    for keys, given, message in [
        (["cluster=dask"], None, "exactly one"),
        (["cluster=dask", "cluster.scheduler_file=s.json"], client, "exactly one"),
        (["cluster=inline"], client, "Drop one"),
        (["cluster=dask", "cluster.memory=2MB"], client, "needs about"),
        ([], client.cluster, "not a distributed.Client"),
        ([], closed, "closed"),
    ]:
        with pytest.raises(lifesweep.InputError, match=message):
            run(*keys, client=given)

    async def in_a_loop():
        async with Client(client.scheduler.address, asynchronous=True) as asynchronous:
            run(client=asynchronous)

    with pytest.raises(lifesweep.InputError, match="asynchronous"):
        asyncio.run(in_a_loop())
    assert not (tmp_path / "store").exists()
