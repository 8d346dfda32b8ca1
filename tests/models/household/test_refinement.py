"""Quadrature that follows the scenario, and welfare figures that refine themselves."""

import numpy as np
import pytest

import lifesweep
from lifesweep.errors import InputError, NumericalError
from lifesweep.models.household import refinement
from lifesweep.models.household.resolution import DIRECTIONS
from lifesweep.models.vilda.model import Vilda
from lifesweep.models.vilda.parameters import Parameters
from lifesweep.numerics.quadrature import normal_nodes

AVERSE = {"preferences.risk_aversion": 10, "income.transitory_sd": 0.45}
SHORT = {"household.age": 55, "household.last_age": 80, "mortality.shock_scale": 0}
DEADLY = ["mortality=rh_late", "mortality.projection=uk_gad", "mortality.shock_scale=2"]


def vilda(*changes):
    return Vilda(Parameters().replace({k: v for each in changes for k, v in each.items()}))


def converging(**errors):
    """A measure whose true value is 1, with errors of second order in the sizes named."""

    def measure(model):
        size, usual = model.resolution(), Vilda.levels["standard"]
        ratios = {name: getattr(usual, name) / getattr(size, name) for name in errors}
        return {"gain": 1 + sum(errors[name] * ratio**2 for name, ratio in ratios.items())}

    return measure


@pytest.mark.parametrize("level", Vilda.levels)
def test_the_defaults_pay_nothing_for_tails(level):
    assert vilda({"numerics.level": level}).resolution() == Vilda.levels[level]


@pytest.mark.parametrize(("risk_aversion", "sd"), [(10, 0.225), (10, 0.45), (7, 0.75)])
def test_both_resolutions_reach_the_tail_but_not_equally(risk_aversion, sd):
    model = vilda({"preferences.risk_aversion": risk_aversion, "income.transitory_sd": sd})
    full, coarse = (normal_nodes(m.resolution().shock_points) for m in (model, model.coarser()))
    assert full.points[0] + 0.3 < coarse.points[0] < 0.5 - risk_aversion * sd


def test_sizes_set_by_hand_are_kept():
    model = vilda(AVERSE, {"numerics.shock_points": 4, "numerics.holding_points": 20})
    for each in (model, model.finer()):
        assert (each.resolution().shock_points, each.resolution().holding_points) == (4, 20)


def test_finer_is_higher_in_every_direction_and_passes_to_variants():
    model = vilda()
    size, finer = model.resolution(), model.finer().related({"annuity.air": 0.01}).resolution()
    assert all(getattr(finer, name) > getattr(size, name) for name in DIRECTIONS[:-1])
    assert finer.wealth_axis(150, 1).points()[-1] > 250
    assert model.finer()._variant(model.parameters).resolution() == finer


def test_more_nodes_do_not_drag_the_figure_away():
    """On a grid that cannot resolve the lowest income, every added node lowered it."""
    scenario = AVERSE, {"mortality.shock_scale": 0, "numerics.holding_points": 30}
    some, many = (
        vilda(*scenario, {"numerics.shock_points": count})._welfare()["consumption_gain"]
        for count in (10, 21)
    )
    assert many == pytest.approx(some, rel=2e-3)


def test_only_the_direction_at_fault_is_refined():
    seen = []

    def measure(model):
        seen.append(model.resolution())
        return converging(holding_points=0.03, wealth_points=1e-4)(model)

    found = refinement.estimate(vilda(), measure)
    assert (found.steps, found.missed) == (2, False)
    assert abs(found.figures["gain"] - 1) < found.shifts["gain"] < 0.01
    assert max(size.wealth_points for size in seen) == 33


def test_refinement_is_bounded_and_admits_a_miss():
    found = refinement.estimate(vilda(), converging(holding_points=0.5))
    assert (found.steps, found.missed) == (3, True)
    assert found.shifts["gain"] > found.figures["gain"] - 1 > 0.01


def test_a_refinement_that_fails_leaves_the_earlier_figure_and_its_error():
    def measure(model):
        if model.resolution().holding_points > 70:
            raise NumericalError("no best choice")
        return converging(holding_points=0.03)(model)

    found = refinement.estimate(vilda(), measure)
    assert (found.figures, found.steps, found.missed) == ({"gain": 1.03}, 0, True)


def test_a_miss_in_a_size_set_by_hand_is_reported_and_left():
    model = vilda(SHORT, {"numerics.holding_points": 8, "numerics.level": "fine"})
    model = model.related({"household.wealth": 4.0})
    welfare, diagnostics = model.welfare(), model.diagnostics()
    assert welfare.error > 0.002 * welfare.consumption_gain
    assert diagnostics["welfare_accuracy_missed"] == 1


def test_dependence_on_the_far_tail_is_flagged():
    static = {"mortality.shock_scale": 0}
    averse, usual = vilda(static, AVERSE), vilda(static)
    assert (averse.welfare().far_tail, usual.welfare().far_tail) == (1, 0)
    assert (averse.diagnostics()["far_tail"], averse.diagnostics()["tail_depth"]) == (1, 4.5)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("model", ["vilda", "longevity_bond"])
def test_a_node_without_survivors_gives_a_figure(model):
    ages = ["household.age=30", "household.last_age=110", "numerics=draft", "outputs=[welfare]"]
    welfare = lifesweep.solve(model, [*DEADLY, *ages])["welfare"]
    assert 0 < welfare["error"] < welfare["consumption_gain"] < 0.1
    assert np.isfinite(welfare["certainty_equivalent"])


@pytest.mark.parametrize(
    ("keep", "words"), [("1e12", "out of range"), ("100000000", "needs about .* of memory")]
)
def test_a_panel_too_large_is_refused_before_any_work(keep, words, monkeypatch):
    monkeypatch.setattr(Vilda, "panel", lambda _: pytest.fail("work began"))
    with pytest.raises(InputError, match=words):
        lifesweep.solve("vilda", ["outputs=[panel]", f"simulation.keep={keep}"])


def test_running_out_of_memory_is_put_into_words(monkeypatch):
    monkeypatch.setattr(Vilda, "welfare", lambda _: np.empty(2**55))
    with pytest.raises(InputError, match=r"ran out of memory.*simulation\.keep") as caught:
        lifesweep.solve("vilda", ["outputs=[welfare]"])
    assert isinstance(caught.value, MemoryError)
