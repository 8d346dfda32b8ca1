"""A driver that is signalled, killed, cancelled, doubled or inside sbatch."""

import os
import shutil
import signal
import sys
from pathlib import Path

import pytest
from slurm_drivers import STOPS, Project
from toy_models import begun

from lifesweep.cli import main
from lifesweep.store import status
from lifesweep.sweep.task import Batch, read_journal

# A second job that waits in the queue, since the first takes more than half of the one node.
ONE_WAITS = {"max_jobs": 2, "memory": "5GB", "extra_directives": ["--nodelist=n1"]}


def bystander(slurm):
    """A job that has nothing to do with the sweep."""
    return slurm.run("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")


@pytest.mark.parametrize("stop", STOPS, ids=lambda stop: stop.name)
def test_a_signal_cancels_the_drivers_own_jobs(slurm, tmp_path, stop):
    project, other = Project(tmp_path, **ONE_WAITS), bystander(slurm)
    with project.running() as driver:
        slurm.wait_for(project.is_stuck)
        assert len(slurm.jobs("--states=PENDING")) == 2
        driver.send_signal(stop)
        said = driver.communicate(timeout=60)[1]
    assert driver.returncode == 128 + stop
    assert "Run the same command again to resume" in said
    slurm.wait_for(lambda: slurm.jobs() == [other], 30)


def test_cancel_clears_up_after_a_killed_driver_and_the_next_run_resumes(slurm, tmp_path):
    project, other = Project(tmp_path, **ONE_WAITS), bystander(slurm)
    with project.running():
        slurm.wait_for(project.is_stuck)
    assert len(slurm.jobs()) > 1
    shutil.copytree(project.store, tmp_path / "copy")
    assert main(["cancel", str(tmp_path / "copy")]) == 0
    assert len(slurm.jobs()) > 1
    assert main(["cancel", str(project.store)]) == 0
    assert slurm.jobs() == [other]
    assert not list(tmp_path.rglob("key.pem"))
    project.release()
    project.run_inline()
    project.assert_finished()


def test_the_next_run_keeps_what_a_killed_drivers_worker_finished(slurm, tmp_path):
    project = Project(tmp_path)
    with project.running() as driver:
        slurm.wait_for(project.is_stuck)
        driver.send_signal(signal.SIGSTOP)  # so that it records nothing more
        done = status(project.store).done
        journals = list(tmp_path.glob("runs/.lifesweep-*/batch-*"))
        project.release()
        batch = Batch(0, [], "", {})
        slurm.wait_for(lambda: any(read_journal(file, batch).results for file in journals))
    assert project.run_inline().solved < 6 - done
    assert status(project.store, verify=True).done == 6
    assert begun(project.log, "welfare").count(3) == 1
    assert not list(tmp_path.rglob("key.pem"))
    slurm.assert_empty_queue()


def test_a_second_driver_is_refused_and_cancel_stops_the_first(slurm, tmp_path):
    project = Project(tmp_path)
    with project.running() as driver:
        slurm.wait_for(project.is_stuck)
        jobs = slurm.jobs()
        for command in ("run", "submit"):
            second = project.command(command, "toy.yaml")
            assert (second.returncode, slurm.jobs()) == (2, jobs)
            assert "Another run is writing" in second.stderr
        assert "Stopped the driver" in project.command("cancel", project.store).stdout
        assert slurm.jobs() == []
        assert "Stopped by `lifesweep cancel`" in driver.communicate(timeout=60)[1]
    assert (slurm.jobs(), status(project.store).failed) == ([], 0)
    project.release()
    project.run_inline()
    project.assert_finished()


def test_cancel_ends_a_submitted_driver_and_its_standby_and_no_other_sweep(slurm, tmp_path):
    project, neighbour = Project(tmp_path / "one"), Project(tmp_path / "two")
    neighbour.submit("cluster.extra_directives='--hold'")
    others = slurm.jobs("--sort=i")
    project.submit()
    slurm.wait_for(project.is_stuck)
    assert len(slurm.jobs()) == 5
    assert main(["cancel", str(project.store)]) == 0
    assert slurm.jobs("--sort=i") == others


def test_cancel_says_so_when_squeue_fails_and_still_cancels(slurm, tmp_path, monkeypatch, capsys):
    project = Project(tmp_path, extra_directives=["--hold"])
    project.submit()
    (tmp_path / "squeue").write_text("#!/bin/sh\necho Socket timed out >&2\nexit 1\n")
    (tmp_path / "squeue").chmod(0o755)
    with monkeypatch.context() as patch:
        patch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
        assert main(["cancel", str(project.store)]) == 1
    assert "may still be queued: Socket timed out" in capsys.readouterr().err
    slurm.assert_empty_queue()


def test_the_example_script_keeps_its_own_settings_from_the_workers(slurm, tmp_path, monkeypatch):
    project = Project(tmp_path)
    project.release()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("SBATCH_PARTITION", "nowhere")  # a worker that inherited it would be refused
    script = Path(__file__).parents[3] / "slurm/driver.sh"
    job = slurm.run("sbatch", "--parsable", "--partition=debug", script, "toy.yaml")
    slurm.assert_empty_queue(120)
    assert "Solved 6 scenarios" in (tmp_path / f"lifesweep-{job}.log").read_text()
    project.assert_finished()
