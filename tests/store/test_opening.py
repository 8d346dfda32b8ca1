import tracemalloc
import zipfile

import numpy as np
import pytest
import xarray as xr
import zarr
from toy_store import CODES, break_even, crossed, level, panel, run, scenario, solution

from lifesweep import store
from lifesweep.store import archive

pytestmark = pytest.mark.filterwarnings("error")
EVERYTHING = ("break_even", "welfare", "solution", "panel")


def test_plain_xarray_and_open_store_agree_with_what_was_saved(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, EVERYTHING)
    tree = store.open_store(tmp_path)
    plain = xr.open_zarr(tmp_path, group="break_even")
    assert plain.break_even.dims == ("risk_aversion", "air", "age", "wealth", "holding")
    assert plain.break_even.attrs["units"] == "fraction"
    xr.testing.assert_identical(plain.load(), tree["break_even"].to_dataset().load())
    assert tree["panel"].consumption.chunks is not None
    one = tree.sel(risk_aversion=5, air=0.02, drop=True)
    expected = {
        "break_even": break_even(scenarios[2]),
        "solution": solution(scenarios[2]),
        "panel": xr.concat(list(panel(scenarios[2])), "life"),
    }
    for name, dataset in expected.items():
        found = one[name].to_dataset().drop_vars("scenario_status", errors="ignore")
        xr.testing.assert_identical(found.load(), dataset)
    assert tree["panel"].alive.dtype == bool


def test_a_single_scenario_has_no_axes(tmp_path):
    run(tmp_path, [scenario({})], EVERYTHING)
    assert store.open_store(tmp_path)["welfare"].gain.values == 5.03
    assert xr.open_zarr(tmp_path, group="welfare").gain.values == 5.03


def test_what_is_not_done_is_nan_with_a_status(tmp_path):
    scenarios = crossed()[:3]
    run(tmp_path, scenarios, EVERYTHING, fail=scenarios[1:2], skip=scenarios[2:])
    tree = store.open_store(tmp_path)
    for data in tree["welfare"], xr.open_zarr(tmp_path, group="welfare"):
        assert data.scenario_status.values.tolist() == [["done", "failed"], ["pending", "absent"]]
        np.testing.assert_array_equal(data.steps, [[3, np.nan], [np.nan, np.nan]])
    assert tree["panel"].alive.sel(air=0.04).isnull().all()
    cell = tree["break_even"].status.sel(age=40, wealth=2, holding=0)
    assert cell.values.tolist() == [["ok", "failed"], ["pending", "absent"]]


def test_opening_while_a_sweep_runs(tmp_path):
    scenarios = crossed()
    with store.Writer(tmp_path, scenarios, ["solution"], CODES) as writer:
        assert (store.open_store(tmp_path)["solution"].scenario_status == "pending").all()
        saved = [store.save(tmp_path, s.id, {"solution": solution(s)}) for s in scenarios]
        writer.record(saved[:1])
        early = store.open_store(tmp_path)
        writer.record(saved[1:])
    assert int(early["solution"].value.count().compute()) == 6


def test_different_ages_are_joined(tmp_path):
    scenarios = [scenario({"break_even.ages": ages}) for ages in ([60, 40], [50, 60, 70])]
    run(tmp_path, scenarios, EVERYTHING)
    tree = store.open_store(tmp_path)
    assert tree["solution"].ages.values.tolist() == ["[60,40]", "[50,60,70]"]
    prices = [[40, np.nan, 60, np.nan], [np.nan, 50, 60, 70]]
    np.testing.assert_array_equal(tree["solution"].price, prices)
    np.testing.assert_array_equal(tree["solution"].price[1, ::-2], [70, 50])
    plain = xr.open_zarr(tmp_path, group="break_even").break_even
    assert plain.sel(ages="[60,40]", age=40, wealth=2).values == [5.03 / 40 / 2]


def test_variables_with_other_dimensions_or_units_are_not_mixed(tmp_path):
    shapes = {
        2: xr.Dataset({"gain": ((), 1.0, {"units": "fraction"})}),
        3: xr.Dataset({"gain": ((), 2.0, {"units": "years"})}),
        4: xr.Dataset({"gain": ("age", [3.0])}, {"birth": ("age", [1950])}),
    }
    run(tmp_path, crossed(shapes, [0]), ["welfare"], welfare=lambda s: shapes[level(s)])
    for data in store.open_store(tmp_path)["welfare"], xr.open_zarr(tmp_path, group="welfare"):
        np.testing.assert_array_equal(data.gain, [1, np.nan, np.nan])
        assert data.gain_2.units == "years"
        assert data.gain_3.dims == ("risk_aversion", "age")
        assert "birth" in data.coords


def test_clashing_axes_get_their_whole_keys(tmp_path):
    keys = ("household.wealth", "market.rate", "loan.rate", "annuity.air", "age")
    run(tmp_path, [scenario(dict.fromkeys(keys, value)) for value in (1, 2)])
    dims = xr.open_zarr(tmp_path, group="break_even").break_even.dims
    assert dims[:5] == ("household_wealth", "market_rate", "loan_rate", "air", "age_axis")


def test_a_huge_sparse_grid_is_listed(tmp_path):
    keys = ("preferences.risk_aversion", "annuity.air", "a.b", "a.c", "a.d", "a.e")
    run(tmp_path, [scenario(dict.fromkeys(keys, value)) for value in range(100)], ["welfare"])
    assert store.open_store(tmp_path)["welfare"].to_dataset().gain.sel(air=7).values == [14]
    plain = xr.open_zarr(tmp_path, group="welfare")
    np.testing.assert_array_equal(plain.gain, 2 * plain.air)


def test_blocks_are_streamed_into_a_plain_zarr_archive(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "CHUNK_VALUES", 60_000)
    one = scenario({})
    tracemalloc.start()
    run(tmp_path, [one], ["panel"], panel=lambda s: panel(s, lives=300_001, block=7_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 300_001 * 6 * 8
    expected = np.arange(300_001) + level(one)
    found = store.open_store(tmp_path)["panel"].consumption
    np.testing.assert_array_equal(found[:, 1, 2], expected)
    (file,) = tmp_path.glob("_arrays/*")
    assert len(set(names := zipfile.ZipFile(file).namelist())) == len(names)
    with zarr.storage.ZipStore(file, mode="r") as zipped:
        plain = xr.open_zarr(zipped, consolidated=False)
        np.testing.assert_array_equal(plain.consumption[:, 0, 0], expected)


def test_outputs_that_cannot_be_kept_faithfully_are_refused(tmp_path):
    run(tmp_path, [scenario({})])
    first, second, _ = panel(scenario({}))
    for blocks in [], [first, first], [first, second.assign_coords(age=[1, 2, 3])]:
        with pytest.raises(ValueError, match=r"block|labels"):
            store.save(tmp_path, "id", {"panel": iter(blocks)})
    assert not list(tmp_path.glob("_arrays/*"))
    with pytest.raises(TypeError, match="numbers and text"):
        store.save(tmp_path, "id", {"welfare": xr.Dataset({"x": ("n", np.array([{}]))})})


def test_files_are_rationed(tmp_path):
    def count(name, values, outputs):
        run(tmp_path / name, crossed(values), outputs)
        return len(list((tmp_path / name).rglob("*")))

    assert count("a", range(10), ["break_even"]) == count("b", range(2), ["break_even"]) <= 4 * 20
    assert count("c", range(3), EVERYTHING) - count("d", range(2), EVERYTHING) == 2 * 2
