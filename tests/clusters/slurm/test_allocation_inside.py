"""`run cluster=allocation` inside sbatch and salloc, on three hosts."""

import shlex
import sys

from allocation_sweeps import Toy

RUN = (sys.executable, "-m", "lifesweep", "run", "toy.yaml")


def test_run_inside_sbatch_has_a_worker_on_every_core(hosts):
    toy = Toy(hosts, 8, stuck=range(1, 9), nodes=None, cores=None)
    hosts.firewall("login", ["n1", "n2"])
    # Three tasks on two nodes give one of them two cores.
    options = "--nodes=2", "--ntasks=3", "--mem-per-cpu=1G", "--output=job.log"
    hosts.run("sbatch", *options, f"--wrap={shlex.join(RUN)}")
    toy.wait_for(lambda: len(toy.begun()) == 3)
    toy.release()
    toy.assert_finished()
    assert len(set(toy.workers().values())) == 3
    assert toy.nodes() == {"n1", "n2"}
    assert "with 3 workers on 2 nodes of job 1" in (hosts.work / "job.log").read_text()


def test_run_inside_salloc(hosts):
    toy = Toy(hosts, 4, stuck=range(1, 5), nodes=None, cores=None)
    with hosts.start("salloc", "--nodes=2", "--ntasks-per-node=1", *RUN) as salloc:
        try:
            toy.wait_for(lambda: len(toy.begun()) == 2)
        finally:
            toy.release()
        said = salloc.communicate(timeout=90)[0]
    assert salloc.returncode == 0, said
    toy.assert_finished()
    assert toy.nodes() == {"n1", "n2"}
