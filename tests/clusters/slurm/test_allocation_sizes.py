"""What `cluster=allocation` makes of a job's variables, and what it asks for."""

import pytest
from allocation_sweeps import Toy
from toy_runs import plan_on_site, run_on_site, toy_sweep

from lifesweep.errors import InputError

KIND = {"kind": "allocation"}


@pytest.fixture
def job(monkeypatch):
    """Sets the variables of a job of three nodes, with 8, 8 and 2 cores."""

    def enter(**more):
        told = {"JOB_ID": "7", "JOB_NODELIST": "n[1-3]", "JOB_CPUS_PER_NODE": "8(x2),2"}
        for name, value in (told | more).items():
            monkeypatch.setenv(f"SLURM_{name}", value)

    return enter


@pytest.mark.parametrize(
    "settings, told, workers, idle",
    [
        ({}, {}, 18, False),
        ({}, {"MEM_PER_NODE": "0"}, 18, False),  # all that the node has
        # A worker needs 300 MB, and a third of so little memory is left to the driver.
        ({}, {"MEM_PER_NODE": "1000"}, 2 + 2 + 2, True),
        ({}, {"MEM_PER_CPU": "150"}, 2 + 2 + 1, True),
        ({"cores": 4}, {}, 4 + 4 + 2, False),
        ({"nodes": 2}, {}, 16, False),
    ],
)
def test_workers_fill_the_allocation(job, tmp_path, settings, told, workers, idle):
    job(**told)
    fit = plan_on_site(toy_sweep(range(50), KIND | settings), tmp_path / "store").fit
    assert (fit.workers, bool(fit.warnings)) == (workers, idle)


def test_run_outside_an_allocation_names_submit(tmp_path, monkeypatch):
    monkeypatch.delenv("SLURM_JOB_ID", raising=False)
    with pytest.raises(InputError, match="lifesweep submit"):
        run_on_site(toy_sweep([1], KIND), tmp_path / "store")
    assert not any(tmp_path.iterdir())


def test_a_scenario_too_large_for_every_node_is_refused(job, tmp_path):
    job(MEM_PER_NODE="1000")
    with pytest.raises(InputError, match="no node of job 7"):
        run_on_site(toy_sweep([1], KIND, memory=2e9), tmp_path / "store")


def test_a_job_that_cannot_start_is_refused(hosts):
    toy = Toy(hosts, 2)
    assert "cluster.nodes" in toy.submit("cluster.cores=64", status=2)
    assert "partition's limit" in toy.submit("cluster.walltime=2h", status=2)
    assert not hosts.jobs()


@pytest.mark.slow
@pytest.mark.accounting
def test_the_job_is_fitted_to_the_limits(hosts):
    hosts.limit("MaxTRESPerUser=cpu=3,mem=2G", "MaxWall=00:05:00")
    toy = Toy(hosts, 4, cores=2)
    assert "2 nodes for 00:05:00, with 1 core and 1.1 GB" in toy.submit()
    toy.assert_finished()
