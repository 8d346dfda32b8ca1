"""Faults of one node, or one worker, in a submitted allocation on three hosts."""

import os
import signal

import pytest
from allocation_sweeps import Toy


def only_on(node, command):
    return [f'if [ "$(hostname)" = {node} ]; then {command}; fi']


@pytest.mark.parametrize("noticed", [pytest.param(True, marks=pytest.mark.slow), False])
def test_a_lost_node_costs_only_its_running_scenario(hosts, noticed):
    toy = Toy(hosts, 4, stuck=[1, 2, 3, 4], silence_seconds=300.0 if noticed else 8.0)
    toy.submit()
    toy.wait_for(lambda: len(toy.begun()) == 2)
    toy.lose_node("n2")
    if noticed:
        hosts.run("scontrol", "update", "NodeName=n2", "State=DOWN", "Reason=test")
    toy.release()
    toy.wait_for(lambda: "The sweep is finished" in hosts.logs(), 90)
    hosts.run("scontrol", "update", "NodeName=n2", "State=DOWN", "Reason=test")
    toy.assert_finished()
    assert len(toy.begun()) == 5
    assert "successor 1" not in hosts.logs()


def test_a_killed_worker_is_replaced(hosts):
    toy = Toy(hosts, 1, stuck=[1], nodes=1)
    toy.submit()
    toy.wait_for(toy.begun)
    os.kill(toy.workers()[1], signal.SIGKILL)
    toy.wait_for(lambda: toy.begun() == [1, 1])
    toy.release()
    toy.assert_finished()
    assert "successor 1" not in hosts.logs()


@pytest.mark.parametrize(
    "bad, good", [("n1", "n2"), pytest.param("n2", "n1", marks=pytest.mark.slow)]
)
def test_a_node_on_which_nothing_starts_is_left_out(hosts, bad, good):
    toy = Toy(hosts, 2, stuck=[2], setup=only_on(bad, "echo no modules here; exit 1"))
    toy.submit()
    toy.wait_for(lambda: f"Node {bad} is left out" in hosts.logs())
    toy.release()
    toy.assert_finished()
    assert "  no modules here" in hosts.logs()
    assert toy.nodes() == {good}


@pytest.mark.slow
def test_successors_avoid_a_job_whose_only_node_is_bad(hosts):
    toy = Toy(hosts, 2, nodes=1, setup=only_on("n1", "exit 1"))
    toy.submit()
    toy.assert_finished()
    assert toy.nodes() == {"n2"}


@pytest.mark.slow
@pytest.mark.parametrize("host, against", [("n1", "n2"), ("n2", "n1")])
def test_a_sweep_finishes_across_a_firewall(hosts, host, against):
    hosts.firewall(host, [against])
    toy = Toy(hosts, 4, stuck=[1, 2, 3, 4], connect_seconds=5.0, startup_seconds=40.0)
    toy.submit()
    toy.wait_for(lambda: "Node n2 is left out" in hosts.logs() or len(toy.begun()) == 2)
    toy.release()
    toy.assert_finished()
