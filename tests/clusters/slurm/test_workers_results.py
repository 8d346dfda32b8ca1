"""Sweeps through sbatch give what they give on one machine."""

from slurm_workers import running
from toy_runs import assert_same_results

import lifesweep

SMALL = [
    "numerics=draft",
    "household.age=64",
    "household.last_age=69",
    "break_even.ages=[65]",
    "break_even.wealth=[3,5]",
    "simulation.lives=50",
    "outputs=[break_even,solution,panel]",
    "preferences.risk_aversion=2,3,5,8",
]
OWN_MODEL = """
import time
from toy_models import Toy, begun

class Own(Toy):
    @classmethod
    def _compile(cls):
        with open("compilations", "a") as file:
            file.write("once ")
        time.sleep(2)

    def welfare(self):
        result = super().welfare()
        while len(begun(self.parameters.log)) < 2:  # so that both workers take part
            time.sleep(0.05)
        return result
"""


def test_a_break_even_sweep_on_both_nodes_equals_the_local_run(slurm, tmp_path):
    lifesweep.run("break_even", [*SMALL, "cluster.workers=1"], out=tmp_path / "local")
    size = "cluster.max_jobs=2", "cluster.memory=5GB"  # one job fills a node
    with running(slurm, tmp_path, *SMALL, *size, sweep="break_even") as run:
        run.finish()
    assert_same_results(run.store, tmp_path / "local")
    logs = "".join(log.read_text() for log in run.job_logs())
    assert "on n1" in logs
    assert "on n2" in logs


def test_an_own_model_in_an_awkward_folder_is_compiled_once(slurm, tmp_path, monkeypatch):
    monkeypatch.setenv("LIFESWEEP_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / 'my "work" #1 $(touch ran) 5%j'
    folder.mkdir()
    (folder / "own.py").write_text(OWN_MODEL)
    (folder / "own.yaml").write_text(f"settings: {{model: 'own:Own', log: '{tmp_path}/begun'}}")
    # Each job would have a cache of its own, if the driver's did not count.
    setup = "cluster.setup=['export LIFESWEEP_CACHE=$PWD/$SLURM_JOB_ID']"
    overrides = "x=1,2", "cluster.max_jobs=2", setup
    out = folder / "it's a store"
    with running(slurm, tmp_path, *overrides, sweep=str(folder / "own.yaml"), out=out) as run:
        run.finish()
    assert len(run.job_logs()) == 2
    assert (tmp_path / "compilations").read_text() == "once "
    assert not list(tmp_path.rglob("ran"))
