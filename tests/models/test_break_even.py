"""Break-even and `evaluate`, on a toy model with a closed form.

value = bonus x size - log(1 + loading), so against no bonus the loading is exp(bonus x size) - 1.
"""

import numpy as np
import pytest
import xarray as xr
from pydantic import Field

from lifesweep.errors import InputError, NumericalError
from lifesweep.models import evaluate as scenario
from lifesweep.models.interface import Model
from lifesweep.models.parameters import BreakEven, Parameters

SIZES = np.linspace(0.0007, 0.005, 16)
SEARCH = {"break_even.parameter": "loading", "break_even.benchmark": {"bonus": 0.0}}


class ToyParameters(Parameters):
    loading: float = Field(0.0, ge=-0.9, le=2)
    bonus: float = 1.0
    rate: float = Field(0.5, gt=0, le=1)
    bias: float = 0.0
    breaks_above: float = 10.0
    years: int = 2


class Toy(Model[ToyParameters]):
    parameter_type = ToyParameters
    outputs = ("welfare", "panel")

    def value(self):
        p = self.parameters
        self._once("solves", list).append(p)
        if p.loading > p.breaks_above:
            raise NumericalError("raise numerics.points")
        worth = p.bonus * SIZES * (1 + p.bias * np.arange(16)) - np.log1p(p.loading)
        worth += np.log(2 * p.rate)
        return xr.DataArray(0.1 * (1 + p.bias) * worth, coords={"size": SIZES})

    def coarser(self):
        bias = self.parameters.bias
        return self._variant(self.parameters.replace({"bias": 3 * bias})) if bias else None

    def welfare(self):
        bonus = self.parameters.bonus
        return xr.Dataset({"gain": ((), bonus if bonus >= 0 else np.nan, {"units": "fraction"})})

    def panel(self):
        ages = np.arange(self.parameters.years)
        for life in range(3):
            self._once("blocks", list).append(life)
            cash = (("life", "age"), np.ones((1, len(ages))))
            yield xr.Dataset({"cash": cash}, {"life": [life], "age": ages})

    def diagnostics(self):
        return {"euler": -3.0 - self.parameters.bonus}


def toy(**changes):
    return Toy(ToyParameters().replace({**SEARCH, **changes}))


def table(model):
    return scenario.evaluate(model, ["break_even"])["break_even"]


@pytest.mark.parametrize("bonus", [1.0, -20.0, 180.0])
def test_closed_form(bonus):
    found = table(toy(bonus=bonus))
    np.testing.assert_allclose(found.break_even, np.expm1(bonus * SIZES), atol=2e-10, rtol=0)
    assert found.break_even.units == "fraction"


def test_sixteen_close_roots_take_five_solves_and_two_benchmarks():
    model = toy(bias=0.001)
    results = scenario.evaluate(model, ["break_even"])
    assert len(model._shared["solves"]) == 7
    assert results["diagnostics"].root_solves == 2
    assert results["diagnostics"].euler == -3
    found = results["break_even"]
    at_this_resolution = np.expm1(SIZES * (1 + 0.001 * np.arange(16)))
    np.testing.assert_allclose(found.break_even, at_this_resolution, atol=1e-6, rtol=0)
    assert (abs(found.break_even - np.expm1(SIZES)) < found.error).all()
    assert found.error.max() < 2e-4
    assert found.error[0] > 3e-5, "the resolutions agree at the first cell only by accident"


def test_the_benchmark_keeps_its_own_value_of_the_parameter():
    found = table(toy(loading=0.2))
    np.testing.assert_allclose(found.break_even, 1.2 * np.exp(SIZES) - 1)


def test_another_parameter_takes_the_bounds_of_its_field():
    found = table(toy(**{"break_even.parameter": "rate"}))
    np.testing.assert_allclose(found.break_even, 0.5 * np.exp(-SIZES))


@pytest.mark.parametrize("bias", [0.0, 0.002])
def test_roots_outside_the_range_are_not_clamped(bias):
    found = table(toy(bias=bias, **{"break_even.range": (0, 0.0031)}))
    inside = SIZES < 0.0031
    assert list(found.status) == list(np.where(inside, "ok", "no_root"))
    assert (np.isfinite(found.break_even) == inside).all()
    assert (np.isfinite(found.error) == inside).all()


def test_a_failed_search_or_a_nan_fails_the_scenario():
    with pytest.raises(NumericalError, match=r"break_even\.range.*numerics\.points"):
        table(toy(bonus=100.0, breaks_above=0.3))
    with pytest.raises(NumericalError, match=r"welfare.*gain.*numerics=fine"):
        scenario.evaluate(toy(bonus=-1.0), ["welfare"])


def test_other_outputs_describe_both_contracts_and_blocks_stay_lazy():
    model = toy(**{"break_even.benchmark": {"bonus": 0.0, "years": 3}})
    results = scenario.evaluate(model, ["break_even", "welfare", "panel"])
    assert results["welfare"].gain.to_series().to_dict() == {"scenario": 1, "benchmark": 0}
    assert results["welfare"].gain.units == "fraction"
    assert "blocks" not in model._shared
    block = next(results["panel"])
    assert block.cash.dims == ("life", "contract", "age")
    np.testing.assert_array_equal(block.cash[0], [[1, 1, np.nan], [1, 1, 1]])
    assert model._shared["blocks"] == [0, 0]


def test_the_default_search_adds_no_contract():
    class WithDefault(Toy):
        default_search = BreakEven(parameter="loading", benchmark={"bonus": 0.0})

    model = WithDefault(ToyParameters())
    results = scenario.evaluate(model, ["break_even", "welfare"])
    assert scenario.searched_parameter(model, ["break_even"]) == "loading"
    assert "contract" not in results["welfare"].dims
    np.testing.assert_allclose(results["break_even"].break_even, np.expm1(SIZES))


@pytest.mark.parametrize(
    ("changes", "output", "message"),
    [
        ({}, "welfar", "Did you mean welfare"),
        ({"break_even.parameter": None}, "break_even", "set break_even.parameter"),
        ({"break_even.parameter": "loadng"}, "break_even", "Did you mean loading"),
        ({"break_even.parameter": "numerics.level"}, "break_even", "takes a number"),
        ({"break_even.parameter": "bonus"}, "break_even", "set break_even.range"),
        ({"break_even.range": (1, 0)}, "break_even", "is empty"),
        ({"break_even.range": (0, 3)}, "break_even", "loading=3.0"),
        ({"break_even.benchmark": {"bonu": 0}}, "welfare", "Did you mean bonus"),
        ({"break_even.benchmark": {"rate.x": 0}}, "break_even", "rate.x"),
        ({"break_even.benchmark": {"rate": 2}}, "break_even", "rate=2"),
        ({"break_even.benchmark": {"break_even.range": [0, 1]}}, "break_even", "same table"),
    ],
)
def test_mistakes_are_named_before_anything_is_solved(changes, output, message):
    model = toy(**changes)
    with pytest.raises(InputError, match=message):
        scenario.check(model, [output])
    assert not model._shared


def test_a_benchmark_cannot_set_a_key_twice():
    with pytest.raises(ValueError, match=r"annuity\.kind is set twice"):
        BreakEven(benchmark={"annuity.kind": "none", "annuity": {"kind": "participating"}})


class Refinable(Toy):
    """Each refinement leaves a tenth of the bias."""

    def finer(self):
        return self._variant(self.parameters.replace({"bias": self.parameters.bias / 10}))


@pytest.mark.parametrize(("bias", "refinements"), [(1e-5, 0), (0.003, 1), (0.3, 2)])
def test_the_search_refines_while_it_misses_its_accuracy_but_not_for_ever(bias, refinements):
    results = scenario.evaluate(Refinable(toy(bias=bias).parameters), ["break_even"])
    found = results["break_even"]
    assert results["diagnostics"].root_refinements == refinements
    assert (abs(found.break_even - np.expm1(SIZES)) <= found.error).all()
    assert (found.error <= np.maximum(1e-4, 0.02 * found.break_even)).all() == (refinements < 2)
