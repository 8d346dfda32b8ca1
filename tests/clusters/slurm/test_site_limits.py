"""Enforced limits of a QOS or an account, and nodes out of service, on three hosts."""

import re
import sys

import pytest

from lifesweep.store import status

QUICK = ("cluster.poll_seconds=1", "cluster.walltime=20m")
CHECK = """
import sys
from lifesweep.clusters.slurm.commands import Slurm, SlurmError
for option in sys.argv[1:]:
    try:
        Slurm().check(f"#!/bin/sh\\n#SBATCH {option}\\ntrue\\n")
        print("passes")
    except SlurmError as error:
        print(type(error).__name__)
"""


@pytest.fixture
def toy(hosts):
    (hosts.work / "toy.yaml").write_text("settings: {model: 'toy_models:Toy'}")

    def command(name, *overrides, **options):
        words = "toy.yaml", "x=range(1,13)", *QUICK, *overrides, "--out", "store"
        return hosts.lifesweep(name, *words, **options)

    return command


def assert_finishes(hosts):
    hosts.assert_empty_queue(180)
    assert status(hosts.work / "store").done == 12, hosts.logs()


def test_only_a_job_that_no_node_can_hold_fails_its_check(hosts):
    options = "--mem=15G", "-N2 -c8", "--mem=16G", "-c9", "-N3", "-c4 --mem-per-cpu=4G", "-pnone"
    for change in (
        "NodeName=n1,n2 State=DRAIN Reason=test",
        "NodeName=n1,n2 State=DOWN Reason=test",
        "NodeName=n1 State=RESUME",
        "PartitionName=debug State=DOWN",
    ):
        hosts.run("scontrol", "update", *change.split())
        verdicts = hosts.run(sys.executable, "-c", CHECK, *options).split()
        assert verdicts == ["passes"] * 2 + ["SlurmError"] * 5, change


@pytest.mark.accounting
@pytest.mark.slow
def test_limits_that_leave_no_room_for_a_worker_are_refused_at_once(hosts, toy):
    for limits in (
        ["MaxJobsPerUser=1"],
        ["MaxSubmitJobsPerUser=2"],
        ["MaxJobsPerUser=1", "MaxSubmitJobsPerUser=2"],
        ["MaxTRESPerUser=cpu=1"],
        ["MinTRESPerJob=node=2"],
    ):
        hosts.limit(*limits)
        said = toy("submit", status=2)
        assert "cluster=allocation" in said
        assert any(f"{limit} of the QOS normal" in said for limit in limits)
        assert (hosts.jobs(), (hosts.work / "store").exists()) == ([], False)
        hosts.limit(*(re.sub(r"\d+$", "-1", limit) for limit in limits))


@pytest.mark.accounting
@pytest.mark.slow
def test_the_limit_that_slurm_applies_is_the_one_fitted(hosts, toy):
    def jobs(*overrides):
        said = toy("plan", "cluster=slurm", "cluster.cores=2", *overrides)
        return re.search(r"Jobs +(.*)", said)[1]

    def manage(*words):
        hosts.run("sacctmgr", "--immediate", *words)

    manage("modify", "user", "root", "set", "MaxJobs=2", "MaxWall=10")
    assert re.match(r"2 SLURM jobs .* 00:10:00 .*MaxJobs=2 of your account root", jobs())
    hosts.limit("MaxJobsPerUser=4")
    assert jobs().startswith("4 SLURM jobs")
    manage("add", "qos", "part", "set", "MaxJobsPerUser=5")
    hosts.run("scontrol", "update", "PartitionName=debug", "QOS=part")
    assert jobs().startswith("5 SLURM jobs")
    hosts.limit("Flags=OverPartQOS", "MaxTRESPerJob=mem=1G")
    assert jobs().startswith("4 SLURM jobs of 2 cores, 1.1 GB")
    manage("add", "qos", "small", "set", "MaxTRESPerUser=cpu=1")
    assert jobs("cluster.extra_directives='-qsmall'").startswith("1 SLURM job of 1 core")


@pytest.mark.accounting
@pytest.mark.parametrize(
    ("limits", "workers"),
    [
        (["MaxTRESPerUser=cpu=3,mem=4G", "MaxWall=10"], "1 SLURM job of 2 cores"),
        pytest.param(
            ["MinTRESPerJob=cpu=3", "MaxSubmitJobsPerUser=3", "Flags=DenyOnLimit"],
            "1 SLURM job of 3 cores",
            marks=pytest.mark.slow,
        ),
    ],
    ids=["few CPUs", "a least size"],
)
def test_a_sweep_is_fitted_to_its_limits_and_finishes(hosts, toy, limits, workers):
    hosts.limit(*limits)
    said = toy("submit", f"cluster.cores={2 if 'Min' in limits[0] else 4}")
    assert re.search(f"The workers run in {workers}.*fitted to .*{limits[0][:7]}", said)
    assert re.search("The driver's job has .*fitted to", said)
    assert_finishes(hosts)


@pytest.mark.accounting
@pytest.mark.slow
def test_a_driver_with_a_qos_of_its_own_leaves_the_only_slot_to_a_worker(hosts, toy):
    hosts.limit("MaxJobsPerUser=1")
    hosts.run("sacctmgr", "--immediate", "add", "qos", "drivers")
    hosts.run("sacctmgr", "--immediate", "modify", "user", "root", "set", "QOS+=drivers")
    said = toy("submit", "cluster.driver_qos=drivers", "cluster.cores=1", "cluster.clusters=hosts")
    assert "The workers run in 1 SLURM job of 1 core" in said
    assert_finishes(hosts)


@pytest.mark.accounting
@pytest.mark.slow
def test_every_command_goes_to_the_named_cluster(hosts, toy):
    """The site has one cluster, so wrappers refuse any command that does not name it."""
    (hosts.work / "bin").mkdir()
    for name in ("sbatch", "squeue", "scancel", "scontrol", "sinfo"):
        wrapper = hosts.work / "bin" / name
        wrapper.write_text(
            f'#!/bin/sh\n[ "$1" = --clusters=hosts ] && PATH=${{PATH#*:}} exec {name} "$@"\n'
            f"echo {name} >>{hosts.work}/strays; exit 1\n"
        )
        wrapper.chmod(0o755)
    path = hosts.environment["PATH"]
    hosts.run("scontrol", "update", "NodeName=n1,n2", "State=DRAIN", "Reason=test")
    hosts.environment["PATH"] = f"{hosts.work}/bin:{path}"
    toy("submit", "cluster.clusters=hosts")
    assert re.search(r"Driver: job \d+ is pending: \w", hosts.lifesweep("status", "store"))
    assert "Cancelled 2 jobs" in hosts.lifesweep("cancel", "store")
    hosts.environment["PATH"] = path
    assert (hosts.jobs(), (hosts.work / "strays").exists()) == ([], False)
    assert "No cluster 'other'" in toy("submit", "cluster.clusters=other", status=2)


@pytest.mark.accounting
@pytest.mark.parametrize(
    "limits",
    [
        pytest.param(["MaxJobsPerUser=1"], marks=pytest.mark.slow),
        pytest.param(["MaxSubmitJobsPerUser=2"], marks=pytest.mark.slow),
        [
            "MaxJobsPerUser=1",
            "MaxSubmitJobsPerUser=2",
            "MaxTRESPerUser=cpu=2",
            "MinTRESPerJob=node=2",
        ],
    ],
    ids=["one running", "two submitted", "both, on two small nodes"],
)
def test_an_allocation_finishes_where_submit_refuses(hosts, toy, limits):
    hosts.limit(*limits)
    assert "cluster=allocation" in toy("submit", status=2)
    said = toy("submit", "cluster=allocation", "cluster.cores=2")
    assert bool(re.search("2 nodes .* 1 core .*fitted to", said)) == (len(limits) > 1)
    assert_finishes(hosts)
