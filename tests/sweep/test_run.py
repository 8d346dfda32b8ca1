"""Whole runs that go well, or are refused."""

import asyncio
import os
import shutil
import subprocess
import sys

import pytest
from toy_models import begun
from toy_runs import (
    DASK_TWO,
    INLINE,
    ONE,
    TWO,
    assert_same_results,
    plan_on_site,
    run_on_site,
    start_driver,
    toy_sweep,
)

from lifesweep.clusters.kinds import site_of
from lifesweep.clusters.local import LocalCluster
from lifesweep.clusters.plain import PlainCluster
from lifesweep.errors import InputError
from lifesweep.store import open_store

EVERYTHING = ("break_even", "welfare", "profiles", "solution", "panel")
OWN_MODEL = """
import os
import xarray as xr
from toy_models import Toy

class Own(Toy):
    def welfare(self):
        print("chatter")
        return xr.Dataset({"threads": int(os.environ["NUMBA_NUM_THREADS"])})

    @classmethod
    def _compile(cls):
        print("filling the cache")
"""
RANDOM_MODEL = """
import numpy as np
import xarray as xr
from toy_models import Toy, begun
from toy_runs import wait_until

GENERATOR = np.random.default_rng()

class Own(Toy):
    def welfare(self):
        self._begin("welfare")
        wait_until(lambda: len(begun(self.parameters.log)) == 2)  # so each has a worker
        return xr.Dataset({"own": GENERATOR.random(), "shared": np.random.random()})
"""
EDITED_MODEL = """
import xarray as xr
from toy_models import Toy

class Own(Toy):
    def welfare(self):
        return xr.Dataset({{"gain": {gain}}})
"""


def test_results_do_not_depend_on_the_cluster(tmp_path):
    async def as_in_a_notebook():
        return run_on_site(toy_sweep(range(1, 7), TWO, EVERYTHING), tmp_path / "two")

    result = asyncio.run(as_in_a_notebook())
    assert (result.solved, result.failures, len(result.ids)) == (6, {}, 6)
    assert open_store(tmp_path / "two")["welfare/gain"].values.tolist() == [10, 20, 30, 40, 50, 60]
    for name, cluster in {"one": ONE, "dask": DASK_TWO, "inline": INLINE}.items():
        run_on_site(toy_sweep(range(1, 7), cluster, EVERYTHING), tmp_path / name)
        assert_same_results(tmp_path / name, tmp_path / "two")


def test_only_what_is_missing_is_solved(tmp_path, monkeypatch):
    log, out = str(tmp_path / "log"), tmp_path / "store"
    run_on_site(toy_sweep([1, 2], log=log), out)
    run_on_site(toy_sweep([1, 2, 3], outputs=["welfare", "solution"], log=log), out)
    assert begun(log, "welfare") == begun(log, "solution") == [1, 2, 3]
    monkeypatch.setitem(sys.modules, "lifesweep.clusters.plain", None)
    assert run_on_site(toy_sweep([1, 3], TWO, log=log), out).solved == 0


def test_a_users_model_runs_quietly_from_a_script_and_compiles_once(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFESWEEP_CACHE", str(tmp_path / "cache"))
    (tmp_path / "own.py").write_text(OWN_MODEL)
    printed, said = start_driver(tmp_path, [1, 2], TWO, model="own:Own").communicate()
    assert printed == "2\n"
    lines = [line.split()[0] for line in said.splitlines() if " so far" not in line]
    assert lines[:3] == ["Solving", "Compiling", "filling"]
    assert "".join(lines[3:]) == "chatterchatterSolved"
    assert open_store(tmp_path / "store")["welfare/threads"].values.tolist() == [1, 1]
    printed, said = start_driver(tmp_path, [1, 2, 3], TWO, model="own:Own").communicate()
    assert "1 scenario on 1 worker (2 done already)" in said
    assert "Compiling" not in said and "filling" not in said


@pytest.mark.parametrize(("seconds", "kind"), [(1, PlainCluster), (100, LocalCluster)])
def test_only_a_long_sweep_starts_dask(tmp_path, seconds, kind):
    plan = plan_on_site(toy_sweep(range(4), TWO, sleep=seconds), tmp_path)
    assert type(site_of(TWO).cluster(plan.demand, tmp_path, plan.fingerprints, None)) is kind


def test_workers_share_no_random_state(tmp_path):
    (tmp_path / "own.py").write_text(RANDOM_MODEL)
    start_driver(tmp_path, [1, 2], TWO, model="own:Own", log=str(tmp_path / "log")).communicate()
    welfare = open_store(tmp_path / "store")["welfare"]
    assert len({*welfare["own"].values, *welfare["shared"].values}) == 4


def test_a_plan_counts_what_is_left_and_writes_nothing(tmp_path):
    out = tmp_path / "store"
    plan = plan_on_site(toy_sweep(range(4), TWO, sleep=1800, memory=1e9), out)
    assert (plan.scenarios, plan.done, plan.fit.workers, plan.disk_bytes) == (4, 0, 2, 4e3)
    assert plan.core_hours == pytest.approx(2)
    assert "60 min on 2 workers" in plan.describe() and "1.3 GB" in plan.describe()
    assert not os.listdir(tmp_path)
    run_on_site(toy_sweep(range(3)), out)
    plan = plan_on_site(toy_sweep(range(4), TWO), out)
    assert (plan.done, plan.fit.workers, plan.disk_bytes) == (3, 1, 1e3)


def test_memory_limits_the_workers_or_refuses_the_run(tmp_path):
    def sweep(**cluster):
        return toy_sweep(range(4), cluster, memory=2e9)

    assert plan_on_site(sweep(memory="3GB"), tmp_path).fit.workers == 1
    with pytest.raises(InputError, match=r"cluster\.workers=1"):
        run_on_site(sweep(memory="3GB", workers=2), tmp_path)
    with pytest.raises(InputError, match=r"needs about 2\.3 GB.*raise cluster\.memory"):
        run_on_site(sweep(memory="1GB"), tmp_path)
    assert not os.listdir(tmp_path)


def test_an_edited_model_begins_a_revision_unless_its_results_are_reused(tmp_path):
    def command(*arguments):
        words = [sys.executable, "-m", "lifesweep", *arguments]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True)

    source = tmp_path / "own.py"
    source.write_text(EDITED_MODEL.format(gain=111))
    (tmp_path / "own.yaml").write_text("settings: {model: 'own:Own', cluster: inline}")
    command("run", "own.yaml", "x=1")
    shutil.copytree(tmp_path / "runs/own.zarr", tmp_path / "copy")
    source.write_text(EDITED_MODEL.format(gain=22))

    planned = command("plan", "own.yaml", "x=1").stdout
    assert "To solve      1" in planned and "revision" in planned
    assert "To solve      0" in command("plan", "own.yaml", "x=1", "--reuse").stdout
    reused = command("run", "own.yaml", "x=1", "--reuse", "--out", "copy")
    assert "Nothing to solve" in reused.stderr and reused.stdout.split()[-1] == "111"
    solved = command("run", "own.yaml", "x=1").stdout.split()
    assert "22" in solved and "111" not in solved
