"""What clusters do to running jobs."""

import os
import signal

import psutil
import pytest
from slurm_workers import run_here, running
from toy_models import begun

from lifesweep.store import status

HANG_AT_2 = ("x=1,2,3", "fault.kind=hang", "fault.at=[2]")


def test_cancelled_and_requeued_jobs_repeat_only_their_scenario_and_never_fail_it(slurm, tmp_path):
    with running(slurm, tmp_path, *HANG_AT_2) as run:
        for attempt in (1, 2):
            run.until_begun(2, attempt)
            slurm.run("scancel", *slurm.jobs("--states=RUNNING"))
        run.until_begun(2, 3)
        (job,) = slurm.jobs("--states=RUNNING")
        slurm.run("scontrol", "requeue", job)  # as pre-emption does
        run.until(lambda: "BeginTime" in run.said())
        slurm.run("scontrol", "update", f"JobId={job}", "StartTime=now+2")
        run.until_begun(2, 4)
        assert slurm.jobs() == [job]
        run.open_gate()
        assert "was cancelled" in run.finish()
    assert sorted(begun(run.log)) == [1, 2, 2, 2, 2, 3]


@pytest.mark.slow
def test_a_job_of_two_workers_is_replaced_when_its_node_goes_down(slurm, tmp_path):
    two = "cluster.cores=2", "cluster.extra_directives=['--no-requeue']"
    with running(slurm, tmp_path, "x=1,2", "fault.kind=hang", *two) as run:
        run.until(lambda: len(begun(run.log)) == 2)
        node = slurm.run("squeue", "--noheader", "--format=%N")
        slurm.run("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=test")
        run.until(lambda: len(begun(run.log)) == 4)
        slurm.run("scontrol", "update", f"NodeName={node}", "State=RESUME", check=False)
        # SLURM may show the job as completing until after its replacement has begun.
        run.until(lambda: "lost its node" in run.said())
        run.open_gate()
        run.finish()


def test_a_driver_killed_with_a_report_in_hand_loses_nothing(slurm, tmp_path):
    prelude = (
        "import os; from lifesweep.store import Writer; "
        "Writer.record = lambda _, results: results and os.kill(os.getpid(), 9); "
    )
    with running(slurm, tmp_path, "x=1", prelude=prelude) as run:
        assert run.process.wait(120) == -signal.SIGKILL
    with running(slurm, tmp_path, "x=1") as run:
        assert "Nothing to solve" in run.finish()
    assert begun(run.log) == [1]


@pytest.mark.slow
def test_a_job_that_freezes_with_its_sockets_open_is_replaced(slurm, tmp_path):
    with running(slurm, tmp_path, *HANG_AT_2, "cluster.silence_seconds=5") as run:
        run.until_begun(2)
        for pid in (psutil.Process(run.worker()).ppid(), run.worker()):
            os.kill(pid, signal.SIGSTOP)
        run.until_begun(2, 2)
        run.open_gate()
        assert "has been silent" in run.finish()
    assert sorted(begun(run.log)) == [1, 2, 2, 3]


def test_a_scenario_that_kills_its_process_fails_alone(slurm, tmp_path):
    with running(slurm, tmp_path, "x=1,2,3", "fault.kind=kill", "fault.at=[2]") as run:
        run.finish(1)
    (cause,) = run.failures()
    assert "3 times" in cause
    assert "SIGKILL" in cause
    assert sorted(begun(run.log)) == [1, 2, 2, 2, 3]
    assert len(run.job_logs()) == 1  # the job kept its place


def test_a_scenario_that_raises_fails_alone(slurm, tmp_path):
    assert run_here(slurm, tmp_path, "x=1,2,3", "fault.kind=raise", "fault.at=[2]") == 1
    found = status(tmp_path / "store")
    assert (found.done, found.failed) == (2, 1)
    assert "toy_models.py" in found.failures[0].traceback


def test_the_run_stops_if_the_first_scenarios_all_raise(slurm, tmp_path, capsys):
    log = tmp_path / "begun"
    assert run_here(slurm, tmp_path, "x=range(1,60)", "fault.kind=raise", f"log={log}") == 1
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert len(begun(log)) < 30


def test_a_new_driver_cancels_a_dead_ones_jobs_and_removes_its_keys(slurm, tmp_path, capsys):
    other = slurm.run("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true")
    with running(slurm, tmp_path, "x=1", "cluster.extra_directives=['--hold']") as run:
        run.until(lambda: len(slurm.jobs()) == 2)
    assert list(tmp_path.glob(".lifesweep-*/key.pem"))
    assert run_here(slurm, tmp_path, others=[other]) == 0
    assert "Cancelled 1 job left by an earlier run" in capsys.readouterr().err
