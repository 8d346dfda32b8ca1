"""Worker jobs that outlive a submitted driver, on three hosts."""

import os
import signal
import time

import pytest
from slurm_drivers import HostedProject
from toy_models import begun

from lifesweep.clusters.slurm.driver.restarts import Restarts
from lifesweep.store import status

ON_N2 = {"extra_directives": ["--nodelist=n2"], "driver_directives": []}


def occupy(hosts, node):
    options = f"--nodelist={node}", "--exclusive", "--output=/dev/null", "--time=20"
    return hosts.run("sbatch", "--parsable", *options, "--wrap=sleep 1200")


@pytest.mark.slow
def test_workers_wait_in_the_queue_for_longer_than_the_drivers_walltime(hosts):
    other = occupy(hosts, "n2")
    project = HostedProject(hosts, driver_walltime="00:01:00", driver_restarts=1, **ON_N2)
    project.submit()
    project.until(lambda: project.jobs("worker"))
    queued, since = project.jobs("worker"), time.monotonic()
    project.until_said("Stopped by SIGTERM", 2)
    project.until(lambda: time.monotonic() > since + 65)
    assert project.jobs("worker", "--states=PENDING") == queued
    hosts.run("scancel", other)
    project.finish()
    assert len(list(project.store.rglob("lifesweep-worker-*.log"))) == 1


@pytest.mark.slow
def test_a_scenario_longer_than_the_drivers_walltime_is_solved_once(hosts):
    project = HostedProject(hosts, driver_walltime="00:01:00", driver_restarts=1)
    project.submit()
    project.until(lambda: 3 in begun(project.log))
    since = time.monotonic()
    project.until(lambda: time.monotonic() > since + 70)
    assert project.finish().count("Stopped by SIGTERM") >= 1


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["signal", "kill", "dead node"])
def test_a_running_job_joins_the_next_driver_on_another_node_after_a_long_wait(hosts, fault):
    project = HostedProject(hosts, silence_seconds=10, connect_seconds=5, **ON_N2)
    project.submit()
    project.until(project.is_stuck)
    workers, (standby,) = project.jobs("worker"), project.jobs("driver", "--states=PENDING")
    hosts.run("scontrol", "hold", standby)
    if fault == "signal":
        project.warn_driver()
    elif fault == "kill":
        project.kill_driver()
    else:  # which closes no sockets
        pid = int((project.store / "_records/lock").read_text().split()[1])
        os.kill(pid, signal.SIGSTOP)
        hosts.run("ip", "link", "set", "eth0", "down", host="n1")
        os.kill(pid, signal.SIGKILL)
    state = "DOWN" if fault == "dead node" else "DRAIN"
    hosts.run("scontrol", "update", "NodeName=n1", f"State={state}", "Reason=test")
    time.sleep(15)  # longer than any of the job's limits
    hosts.run("scontrol", "release", standby)
    project.until_said("Solving", 2)
    assert project.jobs("worker") == workers
    assert "starts on n2" in project.finish()
    assert len(list(project.store.rglob("lifesweep-worker-*.log"))) == 1


@pytest.mark.slow
def test_a_driver_that_restarts_while_the_workers_nodes_are_drained_waits(hosts):
    hosts.run("scontrol", "create", "PartitionName=work", "Nodes=n2")
    other = occupy(hosts, "n2")
    project = HostedProject(hosts, partition="work", driver_partition="debug")
    project.submit()
    project.until_said("waiting in the queue")
    hosts.run("scontrol", "update", "NodeName=n2", "State=DRAIN", "Reason=test")
    hosts.run("scancel", other, *project.jobs("worker"))
    project.warn_driver()
    project.until(lambda: "drained" in project.driver_log().partition("restart 1")[2].lower())
    time.sleep(5)
    hosts.run("scontrol", "update", "NodeName=n2", "State=RESUME")
    project.finish()


@pytest.mark.slow
def test_drivers_that_keep_dying_end_the_sweep_and_its_workers(hosts):
    project = HostedProject(hosts, driver_restarts=1)
    project.submit()
    project.until(project.is_stuck)
    project.kill_driver()
    project.until_said("Solving", 2)
    project.kill_driver()
    hosts.assert_empty_queue(120)
    assert "No restart is left of cluster.driver_restarts=1" in project.driver_log()
    assert "No restart is left" in hosts.lifesweep("status", project.store, status=None)


@pytest.mark.slow
def test_workers_leave_when_no_driver_is_left(hosts):
    project = HostedProject(hosts, silence_seconds=10, max_jobs=2, memory="12GB", **ON_N2)
    project.submit()
    project.until(project.is_stuck)
    assert len(project.jobs("worker")) == 2
    hosts.run("scancel", *project.jobs("driver", "--states=PENDING"))
    project.kill_driver()
    project.release()
    hosts.assert_empty_queue(90)
    project.run_inline()
    assert begun(project.log, "welfare").count(3) == 1


@pytest.mark.slow
def test_the_next_driver_does_not_repeat_what_has_failed(hosts):
    project = HostedProject(hosts)
    project.submit("x=1,2,3", "sleep=4", "fault.kind=raise", "fault.at=[1]")
    project.until(lambda: status(project.store).failed)
    project.warn_driver()
    hosts.assert_empty_queue(180)
    assert "restart 1" in project.driver_log() and "1 failed. " in project.driver_log()
    assert sorted(begun(project.log, "welfare")) == [1, 2, 3]


def test_only_restarts_with_no_sign_of_life_or_progress_add_up(tmp_path):
    found = []
    for job, (done, alive) in enumerate([(0, 0), (0, 0), (0, 1), (0, 0), (0, 0), (2, 0), (2, 0)]):
        restarts = Restarts(tmp_path / "starts", str(job), done)
        found.append((restarts.without_life, restarts.without_progress))
        if alive:
            restarts.note_life()
    assert found == [(0, 0), (1, 1), (2, 2), (1, 3), (2, 4), (1, 1), (2, 2)]
