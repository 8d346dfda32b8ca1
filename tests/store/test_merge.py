import subprocess
import sys

import pytest
import xarray as xr
from old_stores import COMMANDS, unpack
from toy_store import CODE, break_even, crossed, run, solution

import lifesweep
from lifesweep import store
from lifesweep.cli import main
from lifesweep.errors import InputError
from lifesweep.store.code import Defaults
from lifesweep.store.merge import merge

OUTPUTS = ("break_even", "welfare", "solution", "panel")
# Ends the process, as a kill would, just before its Nth sync.
KILLED = """
import itertools, os, sys
from lifesweep.store.merge import merge
count, sync = itertools.count(1), os.fsync
os.fsync = lambda file: os._exit(9) if next(count) == int(sys.argv[1]) else sync(file)
merge(sys.argv[3:], sys.argv[2])
"""


def files(path):
    return {file: file.read_bytes() for file in path.rglob("*") if file.is_file()}


def opened(path):
    return store.open_store(path).load()


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stores")
    for name, aversions in {"a": (2, 5), "b": (5, 8), "whole": (2, 5, 8)}.items():
        run(folder / name, crossed(aversions), OUTPUTS)
    return folder / "a", folder / "b", folder / "whole"


def test_parts_merge_to_the_whole_and_stay_as_they_were(stores, tmp_path, capsys):
    a, b, whole = stores
    before = files(a.parent)
    for _ in range(2):
        assert main(["merge", str(a), str(b), "--out", str(tmp_path)]) == 0
        assert "6 done" in capsys.readouterr().out
    assert files(a.parent) == before
    xr.testing.assert_identical(opened(tmp_path), opened(whole))
    assert xr.open_zarr(tmp_path, group="welfare").gain.count().compute() == 6
    assert len(list(tmp_path.glob("_arrays/*"))) == 12
    assert store.provenance(tmp_path).host.tolist() == ["node1"] * 6
    assert run(tmp_path, crossed((2, 5, 8)), OUTPUTS).missing == {}


@pytest.mark.parametrize("sync", [2, 10, 15, 26, 29, 45])
def test_a_killed_merge_is_finished_by_the_next(stores, tmp_path, sync):
    a, b, whole = stores
    assert subprocess.run([sys.executable, "-c", KILLED, str(sync), tmp_path, a, b]).returncode == 9
    merge([a, b], tmp_path)
    xr.testing.assert_identical(opened(tmp_path), opened(whole))
    assert store.status(tmp_path, verify=True).damage == []
    assert len(list(tmp_path.glob("_arrays/*"))) == 12


@pytest.mark.parametrize(
    ("output", "factor", "disagree"),
    [("break_even", 1.0005, False), ("break_even", 1.002, True), ("solution", 1.002, True)],
)
def test_figures_that_differ_beyond_their_error_are_both_kept(
    stores, tmp_path, output, factor, disagree
):
    name = {"break_even": "break_even", "solution": "value"}[output]

    def other(scenario):
        made = {"break_even": break_even, "solution": solution}[output](scenario)
        return made.assign({name: made[name].copy(data=factor * made[name].values)})

    run(tmp_path / "b", crossed((5, 8)), OUTPUTS, **{output: other})
    for _ in range(2):
        said = " ".join(merge([stores[0], tmp_path / "b"], tmp_path / "out").messages)
        assert (f"on `{output}`, in {name}" in said) == disagree
    found = opened(tmp_path / "out")[output][name].sel(risk_aversion=5)
    assert found.sizes.get("revision") == (2 if disagree else None)
    if disagree:
        assert (found.sel(revision=2) / found.sel(revision=1)).values == pytest.approx(factor)


def test_corrected_results_are_the_newer_revision_in_any_order(stores, tmp_path):
    newer = CODE._replace(versions={**CODE.versions, "welfare": "2", "diagnostics": "2"})
    run(
        tmp_path / "new", crossed(), ["welfare"], newer, welfare=lambda _: xr.Dataset({"gain": 1.0})
    )
    merge([tmp_path / "new", stores[0]], tmp_path / "at once")
    for part in tmp_path / "new", stores[0]:
        merge([part], tmp_path / "in turn")
    for out, revision in ("at once", 2), ("in turn", 1):
        assert opened(tmp_path / out)["welfare"].revision.attrs["newest"] == [revision]


def test_a_scenario_from_before_a_key_was_added_is_kept_once(stores, tmp_path):
    code = CODE._replace(
        defaults=[Defaults((), None, {}), Defaults(("annuity",), None, {"fee": 0.0})]
    )
    run(tmp_path / "b", crossed((5, 8), **{"annuity.fee": 0.0}), OUTPUTS, code)
    merge([stores[0], tmp_path / "b"], tmp_path / "out")
    xr.testing.assert_identical(opened(tmp_path / "out"), opened(stores[2]))
    everything = crossed((2, 5, 8), **{"annuity.fee": 0.0})
    assert run(tmp_path / "out", everything, OUTPUTS, code).missing == {}


def test_failures_and_damage_are_not_hidden(tmp_path, capsys):
    scenarios = crossed()
    run(tmp_path / "a", scenarios, OUTPUTS, fail=scenarios[:1])
    min(tmp_path.glob("a/_arrays/*")).unlink()
    assert main(["merge", str(tmp_path / "a"), "--out", str(tmp_path / "out")]) == 1
    said = capsys.readouterr()
    assert "2 done, 1 pending, 1 failed" in said.out and "left out" in said.err


def test_an_input_is_never_the_output(stores):
    for out in stores[0], stores[0] / "inside":
        with pytest.raises(InputError, match="would change the input"):
            merge(stores[:2], out)


def test_a_store_of_format_1_merges_with_a_new_one(tmp_path):
    file, _, outputs = COMMANDS["pooling"]
    lifesweep.run(
        file, ["preferences.risk_aversion=5,8", outputs, "cluster=inline"], tmp_path / "new"
    )
    assert not any(merge([unpack("pooling", tmp_path / "old"), tmp_path / "new"], tmp_path / "out"))
    assert store.status(tmp_path / "out").axes == {"risk_aversion": [2, 5, 8]}
