"""What `status` says of a submitted sweep that has stopped."""

import os
import subprocess
import sys
from pathlib import Path

from slurm_drivers import Project

from lifesweep.clusters.slurm.driver.status import note_stop
from lifesweep.store.lock import Lock


def test_a_stop_is_shown_with_the_command_that_resumes(slurm, tmp_path):
    project = Project(tmp_path / "my project")
    project.release()
    slurm.run("scontrol", "update", "PartitionName=debug", "State=DOWN")
    project.submit("x=1,2")
    project.command("cancel", project.store)
    assert project.command("status", project.store).returncode == 0

    note_stop(project.store, "The disk is full.")
    shown = project.command("status", project.store)
    assert shown.returncode == 1
    assert "The submitted sweep has stopped.\n  The disk is full.\n" in shown.stdout
    lock = Lock(project.store)  # as a run that resumes it would
    try:
        assert project.command("status", project.store).returncode == 0
    finally:
        lock.release()

    command = shown.stdout.partition("To resume  ")[2].splitlines()[0]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(command, shell=True, cwd="/", env=os.environ | {"PATH": path}, check=True)
    waiting = project.command("status", project.store)
    assert (waiting.returncode, "stopped" in waiting.stdout) == (0, False)
    assert "2 pending" in waiting.stdout
    assert "is pending: PartitionDown (the partition is down)" in waiting.stdout
