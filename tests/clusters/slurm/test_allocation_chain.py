"""`submit cluster=allocation` on three hosts: the chain of jobs, and how it ends."""

import os
import signal

import pytest
from allocation_sweeps import Toy

from lifesweep.store import status
from lifesweep.sweep.task import has_ended

ONE_MINUTE = {"walltime": "00:01:00"}
LIMITS = "MaxJobsPerUser=1", "MaxSubmitJobsPerUser=2"


def close_the_site(hosts):
    hosts.refuse_sbatch_on_nodes()
    hosts.firewall("login", ["n1", "n2"])


@pytest.mark.slow
def test_a_sweep_outlasts_its_walltime_on_a_closed_site(hosts):
    close_the_site(hosts)
    toy = Toy(hosts, 48, sleep=5.0, cores=2, successors=10, **ONE_MINUTE)  # 60 s on four workers
    assert "10 successors" in toy.submit()
    toy.assert_finished(400)
    assert "This is successor 1" in hosts.logs()
    assert toy.nodes() == {"n1", "n2"}
    assert len(toy.begun()) <= 48 + 4 * hosts.logs().count("has reached its walltime")


@pytest.mark.accounting
@pytest.mark.parametrize(
    "limits",
    [pytest.param([limit], marks=pytest.mark.slow, id=limit) for limit in LIMITS]
    + [pytest.param(LIMITS, id="both")],
)
def test_a_sweep_finishes_under_limits_on_jobs(hosts, limits):
    hosts.limit(*limits)
    toy = Toy(hosts, 4, successors=3, nodes=1)
    short = "1 successor in the queue, not cluster.successors=3" in toy.submit()
    assert short == (LIMITS[1] in limits)
    toy.assert_finished()


@pytest.mark.slow
@pytest.mark.accounting
def test_the_last_job_that_a_limit_allows_is_requeued(hosts):
    hosts.limit("MaxSubmitJobsPerUser=1")
    close_the_site(hosts)
    toy = Toy(hosts, 12, sleep=5.0, nodes=1, successors=5, **ONE_MINUTE)
    assert "0 successors" in toy.submit()
    toy.assert_finished(400)
    assert "asks to be requeued" in hosts.logs()


@pytest.mark.slow
def test_a_scenario_longer_than_the_walltime_is_named(hosts):
    toy = Toy(hosts, 3, stuck=[2], successors=10, **ONE_MINUTE)
    toy.submit()
    hosts.assert_empty_queue(400)
    assert status(toy.store).done == 2
    assert "This is successor 4" not in hosts.logs()
    said = hosts.lifesweep("status", toy.store, status=None)
    assert "The scenario x=2" in said
    assert "Raise cluster.walltime=00:01:00" in said


@pytest.mark.slow
def test_the_chain_is_bounded(hosts):
    toy = Toy(hosts, 40, sleep=5.0, nodes=1, successors=0, **ONE_MINUTE)
    toy.submit()
    hosts.assert_empty_queue(120)
    assert 0 < status(toy.store).done < 40
    assert "cluster.successors=0" in hosts.lifesweep("status", toy.store, status=None)


def test_the_successor_of_a_killed_driver_keeps_what_was_finished(hosts):
    toy = Toy(hosts, 3, stuck=[1], nodes=1)
    toy.submit()
    toy.wait_for(toy.begun)
    driver = toy.driver()
    os.kill(driver, signal.SIGSTOP)
    toy.release()
    toy.wait_for(lambda: any(map(has_ended, toy.store.parent.glob(".*/batch-*-0"))))
    assert status(toy.store).done == 0
    os.kill(driver, signal.SIGKILL)
    toy.assert_finished()
    assert "This is successor 1" in hosts.logs()
    assert toy.begun().count(1) == 1


@pytest.mark.parametrize("how", ["cancel", pytest.param("scancel", marks=pytest.mark.slow)])
def test_cancelling_ends_the_chain(hosts, how):
    toy = Toy(hosts, 2, stuck=[2], nodes=1)
    toy.submit()
    toy.wait_for(lambda: 2 in toy.begun() and status(toy.store).done == 1)
    if how == "cancel":
        assert "Cancelled 3 jobs" in hosts.lifesweep("cancel", toy.store)
    else:
        hosts.run("scancel", *hosts.jobs("--states=RUNNING"))
    hosts.assert_empty_queue(60)
    assert toy.begun() == [1, 2]
    assert [path.name for path in toy.store.parent.iterdir()] == ["toy.zarr"]


def test_a_wrong_python_ends_the_chain_at_once(hosts):
    toy = Toy(hosts, 2, setup=["exec /no/such/python"])
    toy.submit()
    hosts.assert_empty_queue()
    assert hosts.logs().count("Check cluster.python and cluster.setup") == 1
