"""Which keys are shown in percent."""

import pytest
import xarray as xr

from lifesweep.plots.labels import ticks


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
