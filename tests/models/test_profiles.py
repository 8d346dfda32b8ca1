"""The grid that lives are simulated on, and the errors of their statistics."""

import numpy as np
import pytest
import xarray as xr

from lifesweep.models.household import fitting, panels, profile_errors
from lifesweep.models.household.lives import blocks
from lifesweep.models.longevity_bond.model import LongevityBond
from lifesweep.models.pla.model import Pla
from lifesweep.models.vilda.model import Vilda

STATISTICS = ["mean", "q05", "q25", "q50", "q75", "q95"]
SHORT = {"household.age": 60, "household.last_age": 75, "household.wealth": 4}
DRAFT = {"numerics.level": "draft"}


def build(kind, changes):
    return kind(kind.parameter_type().replace(changes))


def values(profile):
    return profile.sel(statistic=STATISTICS).values


def errors(profile, kind):
    return profile.sel(statistic=[kind, *(f"{q}_{kind}" for q in STATISTICS[1:])]).values


def test_standard_errors_match_the_spread_over_seeds():
    model = build(Vilda, {**SHORT, **DRAFT})
    runs = [
        [panels._year([cohort], model.quantities) for cohort in list(lives)[3::4]]
        for lives in (model.simulate(blocks(seed, 1500)[0]) for seed in range(60))
    ]
    for name in "consumption", "annuity_wealth", "consumption_gain":
        table = np.array([[year[name] for year in run[:-1]] for run in runs])
        spread, stated = table[:, :, 0].std(axis=0, ddof=1), table[:, :, 1].mean(axis=0)
        ratio = stated / spread
        assert 0.9 < np.median(ratio) < 1.4, name
        assert 0.65 < ratio.min() < ratio.max() < 2.2, name


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        (Vilda, {**SHORT, "preferences.risk_aversion": 3, "annuity.air": 0.02}),
        (Pla, {"household.last_age": 80, "preferences.risk_aversion": 7, "household.wealth": 8}),
        (LongevityBond, {"household.age": 55, "household.last_age": 85}),
    ],
)
def test_numerical_errors_cover_the_gap_to_a_finer_solve(kind, changes):
    changes = {**changes, "simulation.lives": 3000}
    ours = build(kind, {**changes, **DRAFT}).profiles()
    finer = build(kind, changes).profiles()
    covered = []
    for name, profile in ours.items():
        assert (profile.isnull().any("statistic") == profile.isnull().all("statistic")).all(), name
        gap, error = abs(values(profile) - values(finer[name])), errors(profile, "numerical_error")
        covered += list((gap <= error)[gap > 1e-9])
    assert np.mean(covered) > 0.97
    assert np.median(errors(ours.consumption, "numerical_error") / values(ours.consumption)) < 0.03


def test_lives_that_leave_the_grid_get_a_taller_one():
    changes = {**SHORT, "household.wealth": 2, "mortality.shock_scale": 0, "annuity.kind": "none"}
    changes |= {"preferences.discount": 1.1, "market.stock_mean": 0.15, "household.last_age": 95}
    changes |= {"preferences.risk_aversion": 1, "simulation.lives": 500, "simulation.keep": 500}
    low, high = (build(Vilda, {**changes, "numerics.max_wealth": top}) for top in (10, 1e5))
    panel = xr.concat(list(low.panel()), "life")
    assert panel.liquid_wealth.max() > 100
    assert low.diagnostics()["outside_share"] < 1e-4
    ours, reference = low.profiles().consumption, high.profiles().consumption
    np.testing.assert_allclose(values(ours), values(reference), rtol=0.01)
    # Nobody has died in the first year.
    assert panel.consumption[0, 0] == pytest.approx(values(ours)[0, 0], rel=1e-6)


def test_a_solution_that_misses_its_accuracy_is_refined_for_both_outputs():
    changes = {"preferences.risk_aversion": 2, "household.wealth": 10, "household.last_age": 90}
    model = build(Pla, {**changes, "annuity.loading": 0.05, "simulation.lives": 50})
    assert fitting.fit(model).model.resolution().wealth_points > model.resolution().wealth_points
    first = next(model.panel()).purchases[0, 0].item()
    assert first == pytest.approx(values(model.profiles().purchases)[0, 0], rel=1e-6)
    unrefined = next(model.simulate(blocks(0, 1)[0])).quantities["purchases"][0]
    assert first != pytest.approx(unrefined, rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"annuity.kind": "none", "preferences.risk_aversion": 0.5, "income.replacement": 0.05},
    ],
)
def test_lives_far_beyond_the_mortality_nodes_still_consume(changes):
    extreme = {"household.age": 64, "household.wealth": 20, "mortality.shock_scale": 3}
    for cohort in build(Vilda, {**DRAFT, **extreme, **changes}).simulate(blocks(0, 10_000)[0]):
        assert cohort.quantities["consumption"].min() > 0
        assert cohort.quantities["payouts"].min() >= 0


def share_errors(ours, theirs):
    weights, levels = np.ones(ours.shape[1]), np.array([0.5])
    years = [
        profile_errors.compare(*pair, weights, levels) for pair in zip(ours, theirs, strict=True)
    ]
    statistics = np.c_[np.nanmean(ours, axis=1), np.nanmedian(ours, axis=1)]
    return profile_errors.numerical_errors(statistics, years, fitting.ACCURACY["standard"], True)


def test_differences_that_cancel_between_lives_still_count():
    ours = np.tile([0.4, 0.6], (1, 50))
    assert (share_errors(ours, 1 - ours) >= 0.2).all()


def test_a_gap_that_passes_through_zero_takes_its_neighbours():
    ours = np.full((3, 100), 0.5)
    assert (share_errors(ours, ours + np.c_[[-0.1, 0, 0.1]])[1] >= 0.1).all()


def test_a_share_that_the_coarser_lives_lack_could_be_anything():
    ours = np.r_[0.9, np.full(99, np.nan)][None]
    np.testing.assert_allclose(share_errors(ours, ours * np.nan), 0.9)
