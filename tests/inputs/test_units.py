"""Every number that a built-in model takes is shown in percent, or plainly, on purpose."""

import pytest
import xarray as xr

from lifesweep.inputs.units import is_fraction
from lifesweep.plots.labels import ticks
from lifesweep.scenarios.folders import group_files
from lifesweep.scenarios.grid import lay_out
from lifesweep.scenarios.groups import Groups
from lifesweep.scenarios.resolver import Resolver
from lifesweep.scenarios.sweep_file import SweepFile

FRACTIONS = {
    "annuity": "air asset_share confidence equity_share fee fund_share gir loading "
    "mortality_share share",
    "household": "stock_share",
    "bond": "premium volatility",
    "income": "indexation permanent_sd replacement transitory_sd",
    "market": "inflation log_stock_mean log_stock_sd rate stock_mean stock_sd yield_mean yield_sd",
}
PLAIN = {
    "household": "hazard_scale pension wealth",
    "income": "longevity_correlation scale stock_correlation",
    "market": "correlation",
    "mortality": "cohort_effect covariance dispersion drift drift_se hazard k level level_drift "
    "level_variance makeham mode multiplier sd shock_scale slope slope_drift slope_variance "
    "trend_scale",
    "numerics": "max_wealth",
    "preferences": "bequest_threshold bequest_weight discount eis leisure_weight risk_aversion "
    "work_leisure",
}


def keys(sections):
    return {f"{section}.{name}" for section, names in sections.items() for name in names.split()}


@pytest.mark.parametrize("model", group_files([])["model"])
def test_every_key_of_a_model_is_classified(model):
    types = Resolver(Groups([]), {"model": model}, lay_out(SweepFile(model), [])).schema.types
    reals = {key for key, kinds in types.items() if float in kinds and tuple not in kinds}
    reals |= types.keys() & {"household.stock_share", "annuity.fund_share"}  # or a path by age
    assert reals <= keys(FRACTIONS) | keys(PLAIN)
    assert set(filter(is_fraction, types)) == reals & keys(FRACTIONS)


@pytest.mark.parametrize(
    ("key", "tick"),
    [
        ("market.inflation", "2%"),
        ("break_even.benchmark.annuity.loading", "2%"),
        ("fee", "2%"),
        ("mortality.sd", "0.02"),
        ("repair", "0.02"),
    ],
)
def test_an_axis_is_labelled_by_whole_words_of_its_key(key, tick):
    assert ticks(xr.DataArray([0.02], attrs={"key": key})) == [tick]
