import math
import re

import numpy as np
import pytest
import xarray as xr
from toy_store import run, scenario

from lifesweep.tables.digits import Digits

PERCENT = {"units": "fraction"}


@pytest.mark.parametrize(
    ("attrs", "value", "error", "text"),
    [
        (PERCENT, 0.010345, 1.1e-4, "1.03"),
        (PERCENT, 0.004764, 5.2e-5, "0.476"),
        (PERCENT, 0.0812, 0.03, "8"),
        (PERCENT, 1.25, 3e-14, "125.000"),
        (PERCENT, -1e-13, 1e-12, "0.000"),
        (PERCENT, 4.2e-6, 1e-9, "0.00042"),
        ({}, 1.087812, 0.00088, "1.0878"),
        ({}, 1234.5678, 40.0, "1235"),
        ({}, 1.98528765, 1e-12, "1.98529"),
        ({}, 0.1 + 0.2, math.nan, "0.3"),
        ({}, 1200000.0, math.nan, "1200000"),
        ({}, -1e-13, math.nan, "0"),
        ({}, 1.23456e-7, 3e-10, "1.235e-07"),
        ({"units": "utility"}, -1.23456e-13, 2e-15, "-1.23e-13"),
        ({}, math.inf, 0.1, "inf"),
    ],
)
def test_a_figure_has_the_digits_of_its_error(attrs, value, error, text):
    assert Digits(attrs, [error]).figure(value, error) == text


def test_rounding_is_never_finer_than_the_error_nor_is_an_error_rounded_down():
    rng = np.random.default_rng(1)
    values = rng.normal(size=500) * 10.0 ** rng.integers(-3, 4, 500)
    errors = abs(values) * 10.0 ** rng.uniform(-5, 0, 500)
    digits = Digits({}, errors)
    for value, error in zip(values.tolist(), errors.tolist(), strict=True):
        text = digits.figure(value, error)
        step = 10.0 ** -len(text.partition(".")[2])
        assert abs(float(text) - value) <= step / 2 and (step > error / 10 or step == 1)
        assert error <= float(digits.error(value, error, error)) < error + step


def test_errors_are_in_the_note_or_beside_their_figures(store, table):
    figures = {"gain": ((), 0.031234, PERCENT), "error": ((), 0.00021, PERCENT), "rest": 1e-13}
    figures |= {"level": 2.345678, "level_error": 3e-13}
    run(store, [scenario({})], ["welfare"], welfare=lambda _: xr.Dataset(figures))
    assert table().out.splitlines()[1:] == [
        "gain (%)  rest    level",
        "    3.12     0  2.34568",
        "Largest numerical error: 0.021 percentage points in gain.",
        "Figures too small to tell from rounding are shown as 0.",
    ]
    assert "3.12 (0.03)" in table("--errors").out
    assert "3.1234 (0.0210)" in table("--errors --variables gain --digits 4").out
    assert table("--variables error,level_error").out.splitlines()[2].split() == ["0.021", "0"]
    assert not re.search(r"\de-", table("--errors").out)


def test_a_statistic_has_its_own_errors(store, table):
    statistics = {"mean": 1.23456, "standard_error": 0.006, "numerical_error": 0.005}
    statistics |= {"q50": 1.11111, "q50_standard_error": 0.1, "q50_numerical_error": 0.1}
    profiles = xr.Dataset(
        {"consumption": (("age", "statistic"), [list(statistics.values())])},
        {"age": [40], "statistic": list(statistics)},
    )
    run(store, [scenario({})], ["profiles"], profiles=lambda _: profiles)
    assert "1.23 (0.02)" in table("--select statistic=mean --errors").out
    assert "1.1 (0.2)" in table("--errors").out and "q50_" not in table().out
    assert "0.006" in table("--select statistic=standard_error").out
