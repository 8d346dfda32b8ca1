"""Jobs that are refused, wait, cannot start or have nothing to do, and commands that fail."""

import socket
import subprocess
import sys

import pytest
from slurm_workers import run_here, running, wrap
from toy_models import begun


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("cluster.partition=nowhere", "invalid partition"),
        ("cluster.memory=900GB", "configuration is not available"),
        ("cluster.scheduler_interface=none0", "none0 has no IPv4 address"),
    ],
)
def test_a_refusal_comes_before_any_work(slurm, tmp_path, capsys, override, message):
    assert run_here(slurm, tmp_path, override) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "store").exists()


def test_a_walltime_over_the_partitions_limit_stops_the_run(slurm, tmp_path, capsys):
    assert run_here(slurm, tmp_path, "cluster.walltime=12:00:00") == 1
    said = capsys.readouterr().err
    assert "PartitionTimeLimit" in said or "PartitionConfig" in said
    assert "cluster.walltime=12:00:00" in said


def test_a_wrong_python_shows_the_jobs_log(slurm, tmp_path, capsys):
    assert run_here(slurm, tmp_path, "cluster.python=/no/python") == 1
    assert "/no/python: No such file" in capsys.readouterr().err
    assert 1 <= len(list(tmp_path.rglob("*.log"))) <= 3


def test_a_set_up_that_hangs_stops_the_run(slurm, tmp_path, capsys):
    hang = "cluster.setup=['echo loading','sleep 600']", "cluster.startup_seconds=1"
    assert run_here(slurm, tmp_path, *hang) == 1
    assert "\n  loading" in capsys.readouterr().err


def test_a_firewall_is_named(slurm, tmp_path, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        python = tmp_path / "python"
        address = f"tls://127.0.0.1:{closed.getsockname()[1]}"
        python.write_text(f'#!/bin/bash\nexec {sys.executable} "${{@/#tls:*/{address}}}"\n')
        python.chmod(0o755)
        overrides = f"cluster.python={python}", "cluster.connect_seconds=0.5"
        assert run_here(slurm, tmp_path, *overrides) == 1
    said = capsys.readouterr().err
    for words in ("cannot reach", "cluster.port", "cluster.scheduler_interface", "submit"):
        assert words in said


def test_the_driver_never_connects_to_a_worker(slurm, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        # Workers import the model's module first, and this one has them give a closed port.
        (tmp_path / "walled.py").write_text(
            "import functools, toy_models\n"
            "from lifesweep.clusters import local_worker as w\n"
            f"address = 'tls://127.0.0.1:{closed.getsockname()[1]}'\n"
            "w.Worker = functools.partial(w.Worker, contact_address=address)\n"
            "class Toy(toy_models.Toy): pass\n"
        )
        with running(slurm, tmp_path, "model=walled:Toy", "cluster.connect_seconds=3") as run:
            assert "Solved 1 scenario" in run.finish()


def test_an_honest_wait_is_explained_and_outlasts_every_time_limit(slurm, tmp_path):
    slurm.run("scontrol", "update", "PartitionName=debug", "State=DOWN")
    with running(slurm, tmp_path, "x=1", "cluster.outage_seconds=1") as run:
        run.until(lambda: "the partition is down" in run.said())
        (job,) = slurm.jobs()
        with pytest.raises(subprocess.TimeoutExpired):
            run.process.wait(2)
        slurm.run("scontrol", "update", "PartitionName=debug", "State=UP")
        run.finish()
    assert [log.stem.rpartition("-")[2] for log in run.job_logs()] == [job]


def test_idle_and_waiting_jobs_are_released(slurm, tmp_path):
    # One job fills a node, so the third waits.
    size = "cluster.max_jobs=3", "cluster.memory=5GB", "cluster.idle_seconds=0.5"
    with running(slurm, tmp_path, "x=1,2,3", "fault.kind=hang", "fault.at=[1]", *size) as run:
        run.until(lambda: len(begun(run.log)) == 3 and len(slurm.jobs()) == 1)
        run.open_gate()
        run.finish()
    assert sorted(begun(run.log)) == [1, 2, 3]
    assert len(run.job_logs()) == 2


def test_failing_commands_cause_no_duplicate_and_no_false_death(slurm, tmp_path, monkeypatch):
    # sbatch submits but never answers. squeue fails, hangs and lists nothing, in turn.
    mute = '[ "$1" = --test-only ] || { echo >>submitted; $real "$@" >/dev/null; sleep 60; }'
    faulty = (
        'if [[ "$*" = *--name* ]]; then echo >>polls; case $(($(wc -l <polls) % 6)) in\n'
        "1|2) echo 'Socket timed out' >&2; exit 1;; 3) sleep 60;; 5) exit 0;; esac; fi"
    )
    wrap("sbatch", mute, tmp_path, monkeypatch)
    wrap("squeue", faulty, tmp_path, monkeypatch)
    wrap("scancel", "mkdir failed_once 2>/dev/null && exit 1", tmp_path, monkeypatch)
    polls = tmp_path / "polls"
    with running(slurm, tmp_path, "x=1", "fault.kind=hang", "cluster.command_seconds=1.5") as run:
        run.until_begun(1)
        run.until(lambda: polls.exists() and len(polls.read_text()) > 8)
        run.open_gate()
        assert "did not answer" in run.finish()
    assert (tmp_path / "submitted").read_text() == "\n"
    assert begun(run.log) == [1]


def test_a_lasting_outage_stops_a_run_without_workers(slurm, tmp_path, monkeypatch, capsys):
    down = "echo 'Unable to contact slurm controller' >&2; exit 1"
    wrap("sbatch", down, tmp_path, monkeypatch)
    assert run_here(slurm, tmp_path, "cluster.outage_seconds=1") == 1
    said = capsys.readouterr().err
    assert "cluster.outage_seconds" in said
    assert "Unable to contact" in said
