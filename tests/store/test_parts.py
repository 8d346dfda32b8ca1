import sys
from pathlib import Path

import pytest
import xarray as xr

import lifesweep
from lifesweep.cli import main
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.parts import select
from lifesweep.scenarios.sweep_file import SweepFile

# The first scenarios are excluded, so that labels do not come in the order of their axes either.
SWEEP = """
settings: {model: "toy_models:Toy", cluster: inline, outputs: [welfare, profiles, solution, panel]}
axes:
  y: [2, 1]
  fault.gate: [z, a, m]
zipped:
  case:
    zebra: {x: 3, points: 3}
    mole: {x: 1}
    twin: {x: 1}
    ant: {x: 2, points: 5}
exclude:
  - {y: 2, case: zebra}
"""


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.yaml").write_text(SWEEP)
    return "toy.yaml"


def run_parts(sweep, numbers, count, *overrides):
    for number in numbers:
        part = ["--part", f"{number}/{count}", "--out", f"parts/{number}"]
        assert main(["run", sweep, *overrides, *part]) == 0
    return [f"parts/{number}" for number in numbers]


def groups(store):
    files = (file for file in store.glob("[!_]*/**/*") if file.is_file())
    return {file.relative_to(store): file.read_bytes() for file in files}


def assert_same(first, second):
    xr.testing.assert_identical(lifesweep.open(first).load(), lifesweep.open(second).load())
    assert groups(first) == groups(second) != {}


@pytest.mark.parametrize("count", [1, 2, 3, 7, 15, 40])
def test_parts_cover_the_sweep_once_and_evenly(sweep, count):
    whole = compose(sweep)
    parts = [select(whole, f"{n + 1}/{count}", None)[0].scenarios for n in range(count)]
    assert sorted(repr(s) for part in parts for s in part) == sorted(map(repr, whole.scenarios))
    sizes = [len({s.id for s in part}) for part in parts]
    assert sum(sizes) == len({s.id for s in whole.scenarios})
    assert max(sizes) - min(sizes) <= 1


@pytest.mark.parametrize("count", [2, 4, 5, 10])
def test_no_part_gets_all_of_an_axis_slow_value(count):
    toy = SweepFile("toy", settings={"model": "toy_models:Toy"})
    whole = compose(toy, ["x=range(0,100)", "points=2,3,4,5"])
    for number in range(1, count + 1):
        part = select(whole, f"{number}/{count}", None)[0].scenarios
        assert abs(sum(s.choices["points"] == 5 for s in part) - 100 / count) <= 3


def test_parts_merged_in_any_order_and_in_steps_equal_one_run(sweep, tmp_path, capsys):
    lifesweep.run(sweep, out="whole")
    stores = run_parts(sweep, [5, 2, 4, 1, 3], 5)
    capsys.readouterr()
    assert main(["merge", *stores[:2], "--out", "some"]) == 1
    assert "Missing from the 5 parts: 1,3-4." in capsys.readouterr().err
    assert main(["merge", "some", *stores[2:], "--out", "nested"]) == 0
    assert main(["merge", *stores[2:], "--out", "some"]) == 0
    assert capsys.readouterr().err == ""
    assert_same(tmp_path / "some", tmp_path / "whole")
    assert_same(tmp_path / "nested", tmp_path / "whole")


def test_a_part_without_scenarios_runs_and_merges(sweep, tmp_path, capsys):
    few = ["y=1", "case=mole,ant", "fault.gate=z"]
    lifesweep.run(sweep, few, out="whole")
    stores = run_parts(sweep, [3, 2, 1], 3, *few)
    assert not lifesweep.run(sweep, few, part="3/3").children
    assert (tmp_path / "runs/toy-part-3-of-3.zarr").exists()
    assert main(["plan", sweep, *few, "--part", "3/3"]) == 0
    assert "Scenarios     0" in capsys.readouterr().out
    assert main(["merge", *stores, "--out", "merged"]) == 0
    assert_same(tmp_path / "merged", tmp_path / "whole")


def test_parts_of_two_sweeps_do_not_pass_for_one(sweep, capsys):
    stores = run_parts(sweep, [1], 2) + run_parts(sweep, [2], 2, "y=1")
    assert main(["merge", *stores, "--out", "merged"]) == 1
    assert "differ in their sweep" in capsys.readouterr().err


def test_an_unfinished_part_is_named(sweep, capsys):
    stores = run_parts(sweep, [1], 2)
    nowhere = ["cluster=dask", "cluster.scheduler_file=none.json", "cluster.timeout=0.1"]
    assert main(["run", sweep, *nowhere, "--part", "2/2", "--out", "parts/2"]) == 2
    assert main(["merge", *stores, "parts/2", "--out", "merged"]) == 1
    assert "parts/2 is unfinished" in capsys.readouterr().err


@pytest.mark.parametrize("part", ["0/3", "4/3", "1/0", "3", "", "/3", "a/b", "1.5/3", "-1/3", 0.3])
def test_a_bad_part_is_refused(sweep, tmp_path, part):
    with pytest.raises(lifesweep.InputError, match="--part"):
        lifesweep.run(sweep, part=part)
    assert not (tmp_path / "runs").exists()


def test_a_job_array_merges_to_a_single_run(hosts, sweep, tmp_path):
    script = Path(__file__).parents[2] / "slurm/array.sh"
    hosts.environment["PATH"] = f"{Path(sys.executable).parent}:{hosts.environment['PATH']}"
    hosts.firewall("login", against=["n1", "n2"])
    hosts.refuse_sbatch_on_nodes()
    words = [script, 3, tmp_path / "the parts", tmp_path / sweep]
    hosts.run("sbatch", "--array=1,3", "--nodelist=n1", *words)
    lifesweep.run(sweep, out="whole")
    hosts.assert_empty_queue(180)

    def merge():
        return main(["merge", *map(str, tmp_path.glob("the parts/*")), "--out", "merged"])

    assert merge() == 1
    hosts.run("sbatch", "--array=2", "--nodelist=n2", *words)
    hosts.assert_empty_queue(180)
    assert merge() == 0
    assert_same(tmp_path / "merged", tmp_path / "whole")
