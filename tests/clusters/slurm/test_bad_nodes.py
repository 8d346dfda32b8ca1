"""Bad nodes, firewalls, tight limits and lack of memory, on three hosts."""

import pytest
from slurm_drivers import HostedProject
from slurm_workers import wrap
from toy_models import begun

from lifesweep.clusters.slurm.exclusions import Exclusions
from lifesweep.store import status

BAD_N1 = "[ $SLURMD_NODENAME != n1 ] || { echo no scratch; exit 1; }"
# Like the kernel, this kills a process of a job in which two scenarios are solved at once.
GREEDY = """
import fcntl, os, signal, time
from toy_models import Toy, begun

class Greedy(Toy):
    def welfare(self):
        result = super().welfare()
        with open("memory-" + os.environ["SLURM_JOB_ID"], "w") as memory:
            try:
                fcntl.flock(memory, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                os.kill(os.getpid(), signal.SIGKILL)
            while len(begun(self.parameters.log, "welfare")) < 2:
                time.sleep(0.1)
            time.sleep(20 if len(begun(self.parameters.log, "welfare")) == 2 else 0)
        return result
"""


@pytest.mark.slow
def test_a_node_that_fails_every_worker_is_excluded_for_the_standby_too(hosts):
    setup = [f"[[ $SLURM_JOB_NAME = *driver* ]] || {BAD_N1}"]
    project = HostedProject(hosts, setup=setup, max_jobs=5, idle_seconds=0.5)
    project.submit()
    project.until(lambda: 3 in begun(project.log))
    assert project.jobs("driver", "--states=PENDING", format="%x") == ["n1"]
    assert "Node n1 is excluded" in project.finish()


@pytest.mark.slow
def test_a_node_that_fails_every_job_takes_the_first_driver_and_no_more(hosts):
    project = HostedProject(hosts, setup=[BAD_N1])
    project.submit()
    assert "Node n1 stays excluded" in project.finish()


@pytest.mark.slow
def test_a_mistake_that_fails_on_every_node_ends_the_sweep_with_its_log(hosts):
    setup = ["[[ $SLURM_JOB_NAME = *driver* ]] || { echo no such module; exit 1; }"]
    project = HostedProject(hosts, setup=setup)
    project.submit()
    hosts.assert_empty_queue(120)
    assert "Worker jobs cannot start" in project.driver_log()
    assert "\n  no such module" in project.driver_log()


@pytest.mark.slow
@pytest.mark.parametrize(("host", "against"), [("n1", "n2"), ("n2", "n1")])
def test_a_firewall_between_a_node_and_the_driver(hosts, host, against):
    hosts.firewall(host, [against])
    # The driver is on n1, where only one of the two jobs fits.
    project = HostedProject(hosts, max_jobs=2, memory="9GB", connect_seconds=3, silence_seconds=30)
    project.submit()
    if host == "n1":
        project.until_said("Node n2 is excluded from further jobs, since it cannot reach")
    else:
        project.until(lambda: status(project.store).done == 5)  # so both jobs have reported
    assert ("excluded" in project.finish()) == (host == "n1")


@pytest.mark.slow
def test_a_driver_that_no_worker_reaches_moves_to_another_node(hosts):
    hosts.firewall("n1", ["n2"])
    hosts.run("scontrol", "create", "PartitionName=work", "Nodes=n2")
    places = {"partition": "work", "driver_partition": "debug"}
    project = HostedProject(hosts, connect_seconds=3, silence_seconds=30, **places)
    project.submit()
    assert "No worker reaches the driver on n1" in project.finish()


@pytest.mark.slow
@pytest.mark.accounting
def test_a_driver_that_starves_its_workers_gives_way(hosts):
    hosts.run("scontrol", "create", "PartitionName=later", "Nodes=n1,n2", "State=DOWN")
    project = HostedProject(hosts, partition="later", driver_partition="debug")
    project.submit()
    project.until(lambda: project.jobs("worker"))
    hosts.limit("MaxJobsPerUser=1")  # after the driver has read the limits
    hosts.run("scontrol", "update", "PartitionName=later", "State=UP")
    hosts.assert_empty_queue(120)
    assert "gives way. Use cluster=allocation" in project.driver_log()


@pytest.mark.slow
def test_a_scenario_killed_for_memory_gets_its_job_to_itself(hosts):
    project = HostedProject(hosts, cores=2)
    (hosts.work / "greedy.py").write_text(GREEDY)
    said = hosts.lifesweep("run", "toy.yaml", "model=greedy:Greedy", "x=1,2")
    assert "memory runs out" in said and "other workers of its job pause" in said
    assert (status(project.store).done, len(begun(project.log, "welfare"))) == (2, 3)
    hosts.assert_empty_queue()


def test_a_job_held_for_a_failed_env_retrieval_is_replaced(hosts, monkeypatch):
    # slurmd sets this reason when `su` times out, which cannot be provoked quickly.
    first = '[ "$1" = --test-only ] || ! mkdir held 2>/dev/null || set -- --hold "$@"'
    reason = '$real "$@" | sed "s/JobHeldUser/user env retrieval failed requeued held/"; exit'
    wrap("sbatch", first, hosts.work, monkeypatch)
    wrap("squeue", reason, hosts.work, monkeypatch)
    hosts.environment["PATH"] = f"{hosts.work}/bin:{hosts.environment['PATH']}"
    HostedProject(hosts)
    assert "requeued held), and is replaced" in hosts.lifesweep("run", "toy.yaml", "x=1")
    hosts.assert_empty_queue()


@pytest.mark.parametrize("own", ["--exclude=gpu[1-4]", "-x gpu[1-4]", '-H --exclude "gpu[1-4]"'])
def test_the_nodes_that_a_user_excludes_stay_excluded(own):
    exclusions = Exclusions()
    exclusions.set(["n1"])
    script = f"#!/bin/bash\n#SBATCH {own}\n#SBATCH --exclusive\n"
    assert exclusions.options(script) == ["--exclude=gpu[1-4],n1"]
