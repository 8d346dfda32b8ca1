import asyncio

import numpy as np
import pytest
import xarray as xr
from toy_models import Toy

import lifesweep


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.yaml").write_text("settings: {model: 'toy_models:Toy'}\naxes: {x: [1, 2]}")
    return tmp_path / "toy.yaml"


def test_run_works_inside_an_event_loop_as_in_jupyter(sweep):
    async def cell():
        return lifesweep.run(sweep, overrides=["cluster.workers=1"])

    assert asyncio.run(cell())["welfare"]["gain"].sel(x=2) == 20
    assert lifesweep.open("runs/toy.zarr")["welfare"]["gain"].sel(x=1) == 10


def test_a_failure_warns_and_reads_as_nan(sweep):
    overrides = ["cluster=inline", "fault.kind=raise", "fault.at=[2]"]
    with pytest.warns(RuntimeWarning, match="1 of 2"):
        results = lifesweep.run(sweep, overrides, out="elsewhere")
    np.testing.assert_array_equal(results["welfare"]["gain"], [10, np.nan])


def test_solve_gives_whole_outputs_and_writes_nothing(sweep):
    results = lifesweep.solve(Toy, ["x=3", "outputs=[break_even,panel,profiles]"])
    assert results["break_even"]["break_even"].item() == pytest.approx(0.3)
    panel = results["panel"]["consumption"]
    assert panel.sizes == {"life": 10, "age": 3}
    np.testing.assert_allclose(panel.mean("life"), results["profiles"]["consumption"])
    assert list(sweep.parent.iterdir()) == [sweep]


@pytest.mark.parametrize(("overrides", "words"), [(["x=1,2"], "lifesweep.run"), ("x=1", "list")])
def test_solve_explains_a_mistake(overrides, words):
    with pytest.raises(lifesweep.InputError, match=words):
        lifesweep.solve("toy_models:Toy", overrides)


class SinglePrecision(Toy):
    def panel(self):
        for life in range(2):
            values = np.full((1, 3), 0.1 + life, np.float32)
            variables = {"consumption": (("life", "age"), values, {"units": "money"})}
            yield xr.Dataset(variables, {"life": [life], "age": [60, 61, 62]})


def test_solve_and_open_give_the_same_panel_in_double_precision(sweep):
    overrides = ["outputs=[panel]", "x=1", "cluster=inline"]
    model = f"model={__name__}:SinglePrecision"
    stored = lifesweep.run(sweep, [*overrides, model])["panel"]["consumption"]
    solved = lifesweep.solve(SinglePrecision, overrides)["panel"]["consumption"]
    assert solved.dtype == stored.dtype == np.float64
    xr.testing.assert_identical(solved.variable, stored.variable.compute())
