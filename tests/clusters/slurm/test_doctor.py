"""`doctor` on SLURM: the routes that it tries, and the one that it recommends."""

import os
import shlex
import signal
import sys

import pytest
from slurm_drivers import SITE

from lifesweep.cli import main
from lifesweep.clusters.slurm.settings import SlurmSettings
from lifesweep.clusters.slurm.trials import try_array
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.sweep_file import SweepFile
from lifesweep.store import status

QUICK = ("cluster.poll_seconds=1", "cluster.walltime=10m", "cluster.connect_seconds=2")


def doctor(*overrides):
    site = [f"cluster.{key}={value}" for key, value in SITE.items() if key != "kind"]
    return main(["doctor", "cluster=slurm", *site, *overrides])


def test_a_working_cluster_passes_and_nothing_is_left(slurm, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert doctor() == 0
    steps, _, advice = capsys.readouterr().out.partition("The cluster is ready.\n")
    assert [step.split()[0] for step in steps.splitlines()] == ["ok"] * 7
    assert advice.splitlines()[-1].startswith("  lifesweep submit SWEEP cluster=slurm cluster.")
    assert (os.listdir(), slurm.jobs()) == ([], [])


@pytest.mark.parametrize(
    ("override", "exit_status", "step", "cause"),
    [
        ("cluster.partition=nowhere", 2, "SLURM accepts a worker's job", "nvalid partition"),
        ("cluster.python=/no/python", 1, "A worker starts", "/no/python"),
    ],
)
def test_the_failing_step_is_named(
    slurm, tmp_path, monkeypatch, capsys, override, exit_status, step, cause
):
    monkeypatch.chdir(tmp_path)
    assert doctor(override) == exit_status
    before, _, after = capsys.readouterr().out.partition(f"FAILED   {step}")
    assert "skipped" not in before
    assert cause in after and "not ready" in after and "Recommended" not in after
    slurm.assert_empty_queue()


@pytest.mark.slow
def test_without_sbatch_on_the_nodes_the_recommended_command_works(hosts):
    hosts.refuse_sbatch_on_nodes()
    setup = "cluster.setup=[\"export A='b c'\"]"
    said = hosts.lifesweep("doctor", "cluster=slurm", "cluster.max_jobs=2", setup, *QUICK, status=1)
    assert "FAILED   A sweep submitted with cluster=slurm" in said
    assert "This works too: run on the login node" in said
    assert hosts.jobs() == []
    (hosts.work / "toy.yaml").write_text("settings: {model: 'toy_models:Toy'}")
    command = shlex.split(said.splitlines()[-1].replace("SWEEP", "toy.yaml"))
    assert command[:4] == ["lifesweep", "submit", "toy.yaml", "cluster=allocation"]
    hosts.lifesweep(*command[1:], "--out", "store")
    hosts.assert_empty_queue(120)
    assert status(hosts.work / "store").done == 1


@pytest.mark.slow
def test_a_closed_login_node_does_not_hide_that_submit_works(hosts):
    hosts.firewall("login", ["n1", "n2"], "reject")
    said = hosts.lifesweep("doctor", "cluster=slurm", *QUICK)
    assert "FAILED   A worker starts" in said
    assert "Recommended: submit" in said and "works too" not in said
    assert hosts.jobs() == []


@pytest.mark.slow
def test_an_array_is_recommended_where_no_cluster_can_start(hosts):
    """The interface does not exist, so no scheduler can listen."""
    said = hosts.lifesweep(
        "doctor", "cluster=allocation", "cluster.interface=ib0", *QUICK, status=1
    )
    assert "ok       A task of a job array" in said
    assert "Recommended: a job array" in said
    assert hosts.jobs() == []


def test_a_doctor_that_is_stopped_while_it_waits_leaves_no_job(hosts):
    hosts.run("scontrol", "update", "PartitionName=debug", "State=DOWN")
    words = sys.executable, "-m", "lifesweep", "doctor", "cluster=allocation", *QUICK
    with hosts.start(*words) as process:
        hosts.wait_for(hosts.jobs)
        process.send_signal(signal.SIGTERM)
        said = process.communicate(timeout=60)[0]
    assert (process.returncode, hosts.jobs(), os.listdir(hosts.work)) == (143, [], []), said


def test_the_trial_of_an_array_solves_its_part(slurm, tmp_path):
    probe = SweepFile("doctor", settings={"model": "lifesweep.models.probe:Probe"})
    try_array(compose(probe, []), SlurmSettings(poll_seconds=0.5), tmp_path / "store")
    assert (status(tmp_path / "store").done, slurm.jobs()) == (1, [])
