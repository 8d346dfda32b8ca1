"""Finding each other on three hosts."""

import sys
from datetime import UTC, datetime, timedelta

from cryptography import x509

from lifesweep.clusters.keys import new_keys

SWEEP = ["pooling", "cluster=slurm", "cluster.poll_seconds=1", "cluster.connect_seconds=10"]
WHERE = """
import distributed, lifesweep, xarray

class Where(lifesweep.Model):
    parameter_type, outputs = lifesweep.Parameters, ("welfare",)

    def welfare(self):
        worker = distributed.get_worker()
        return xarray.Dataset({"worker": worker.address, "driver": worker.scheduler.address})
"""


def test_a_host_name_on_loopback_and_a_range_of_worker_ports(hosts):
    names = hosts.folder / "hosts"
    names.write_text(names.read_text() + "127.0.1.1 desk\n")
    (hosts.work / "where.py").write_text(WHERE)
    ports = "cluster.worker_ports='21000:21001'"
    renamed = "sh", "-c", 'hostname desk && exec "$@"', "sh", sys.executable, "-m", "lifesweep"
    said = hosts.run(*renamed, "run", *SWEEP, "model=where:Where", ports)
    assert "tls://10.77.0.11:21000" in said and "tls://10.77.0.1:" in said
    hosts.assert_empty_queue()


def test_a_node_whose_clock_is_behind_accepts_the_certificate():
    certificate = x509.load_pem_x509_certificate(new_keys().certificate.encode())
    assert certificate.not_valid_before_utc < datetime.now(UTC) - timedelta(days=1)
