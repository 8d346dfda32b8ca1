"""Who can reach a running sweep."""

import asyncio
import http.client
import pickle
import socket
import ssl
import stat

import psutil
import pytest
from distributed import Client
from distributed.comm import connect
from slurm_workers import running
from toy_runs import plan_on_site, toy_sweep

from lifesweep.clusters.dask_cluster import security
from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.processes import Keys
from lifesweep.clusters.slurm.folder import PrivateFolder
from lifesweep.clusters.slurm.records import JobRecords
from lifesweep.sweep.run import open_writer
from lifesweep.sweep.task import Batch, Job, solve_with_journal


def listening(pid):
    connections = psutil.Process(pid).net_connections("inet")
    return [each.laddr for each in connections if each.status == psutil.CONN_LISTEN]


def http_status(port, path):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    try:
        connection.request("GET", path)
        return connection.getresponse().status
    except (OSError, http.client.HTTPException):
        return None  # a TLS port
    finally:
        connection.close()


def test_only_holders_of_the_keys_get_in_and_only_on_the_chosen_interface(slurm, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with running(slurm, tmp_path, "x=1", "fault.kind=hang", f"cluster.port={port}") as run:
        run.until_begun(1)
        driver, worker = listening(run.process.pid), listening(run.worker())
        assert (len(driver), len(worker)) == (2, 2)
        assert ("127.0.0.1", port) in driver
        assert not listening(psutil.Process(run.worker()).ppid())
        for host, number in driver + worker:
            assert host == "127.0.0.1"
            for path in ("/health", "/metrics", "/info/main/logs.html", "/json/identity.json"):
                assert http_status(number, path) in (None, 404)

        (folder,) = tmp_path.glob(".lifesweep-*")
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        assert stat.S_IMODE((folder / "key.pem").stat().st_mode) == 0o600
        keys, address = PrivateFolder(folder).keys, f"tls://127.0.0.1:{port}"
        with Client(address, security=security(keys), set_as_default=False) as client:
            assert len(client.nthreads()) == 1
        # This one trusts the scheduler, so it is the scheduler that refuses.
        trusting = ssl.create_default_context(cafile=keys.certificate)
        trusting.check_hostname = False
        with pytest.raises(OSError, match=r"Timed out|closed|SSL"):
            asyncio.run(connect(address, timeout=1, ssl_context=trusting))
        with pytest.raises(OSError, match=r"Timed out|closed"):
            Client(f"tcp://127.0.0.1:{port}", timeout=1, set_as_default=False)
        run.open_gate()
        run.finish()


@pytest.mark.parametrize(("same_code", "mode"), [(True, 0o700), (False, 0o700), (True, 0o777)])
def test_only_private_journals_of_the_same_code_are_salvaged(tmp_path, same_code, mode):
    sweep, store = toy_sweep([1]), tmp_path / "store"
    plan, (scenario,) = plan_on_site(sweep, store), sweep.scenarios
    open_writer(sweep, site_of(sweep.cluster), plan).close()
    records = JobRecords(store)
    name = records.new_name("worker")
    folder = PrivateFolder(tmp_path / f".{name}")
    records.add_private_folder(name, folder.path)
    code = plan.fingerprints if same_code else {scenario.model: "other"}
    folder.create(Keys("", ""), {"fingerprints": code})
    batch = Batch(0, [Job(scenario, sweep.outputs)], str(store), plan.fingerprints)
    solve_with_journal(pickle.dumps(batch), str(folder.path / "batch-0"))
    folder.path.chmod(mode)
    with open_writer(sweep, site_of(sweep.cluster), plan) as writer:
        assert (scenario.id not in writer.missing) == (same_code and mode == 0o700)


def test_a_record_cannot_have_another_folder_removed(tmp_path):
    records, precious = JobRecords(tmp_path / "store"), tmp_path / "precious"
    precious.mkdir(mode=0o700)
    name = records.new_name("worker")
    records.add_private_folder(name, precious)
    records.forget(name)
    assert precious.exists()
    assert not records.names()
