"""Finding each other on three hosts."""

import sys
from datetime import UTC, datetime, timedelta

from cryptography import x509

import lifesweep
from lifesweep.clusters.keys import new_keys
from lifesweep.store import provenance

SWEEP = ["pooling", "cluster=slurm", "cluster.poll_seconds=1", "cluster.connect_seconds=10"]


def test_a_host_name_on_loopback_and_a_range_of_worker_ports(hosts):
    names = hosts.folder / "hosts"
    names.write_text(names.read_text().replace("10.77.0.1 login", "127.0.1.1 login"))
    conf = hosts.folder / "slurm.conf"
    conf.write_text(conf.read_text().replace("Host=login", "Host=login(10.77.0.1)"))
    ports = "cluster.worker_ports='21000:21001'"
    with hosts.start(sys.executable, "-m", "lifesweep", "run", *SWEEP, ports, "--out", "s") as run:
        hosts.wait_for(
            lambda: (
                "10.77.0.11:2100" in hosts.run("ss", "-Hltn", host="n1") or run.poll() is not None
            )
        )
        assert run.poll() is None and run.wait(120) == 0, run.stdout.read()
    assert provenance(hosts.work / "s").host.tolist() == ["n1"]
    assert lifesweep.open(hosts.work / "s")["welfare"].scenario_status == "done"
    hosts.assert_empty_queue()


def test_a_node_whose_clock_is_behind_accepts_the_certificate():
    certificate = x509.load_pem_x509_certificate(new_keys().certificate.encode())
    assert certificate.not_valid_before_utc < datetime.now(UTC) - timedelta(days=1)
