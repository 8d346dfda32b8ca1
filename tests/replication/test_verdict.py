"""The rule, at each of its edges."""

from math import inf, nan

import pytest

from lifesweep.replication.verdict import Estimate, judge


@pytest.mark.parametrize(
    ("published", "value", "error", "verdict"),
    [
        ("1.50", 1.505, 0, "agrees"),
        ("1.50", 1.506, 0, "close"),
        ("1.5", 1.549, 0, "agrees"),  # fewer digits, more rounding
        ("1.50", 1.524, 0.02, "agrees"),
        ("1.50", 1.526, 0.02, "close"),
        ("1.50", 1.599, 0.02, "close"),
        ("1.50", 1.601, 0.02, "differs"),
        ("1.50", 1.399, 0.02, "differs"),
        ("-11", -12.0, 0, "close"),
        ("-11", 11.0, 0, "differs"),
        ("1.50", 1.50, 0.08, "uncertain"),  # a wide error is no agreement
        ("1.50", 3.00, 0.08, "differs"),  # nor does it hide a wider gap
        ("1.50", 1.50, nan, "uncertain"),
        ("0.00", 0.004, 0.004, "agrees"),
        ("0.00", 0.004, 0.006, "uncertain"),
        ("0.00", 0.02, 0.004, "differs"),
        (">20", 35.0, 0.1, "agrees"),
        (">20", 19.6, 0.1, "close"),
        (">20", 18.0, 0.1, "differs"),
        ("inf", inf, 0, "agrees"),
        ("inf", 1e9, 0, "differs"),
        ("72.8", inf, 0, "differs"),
        ("1.50", nan, nan, "not computed"),
    ],
)
def test_the_rule(published, value, error, verdict):
    assert judge(published, Estimate(value, error)) == verdict


def test_a_change_of_unit_scales_the_error_but_does_not_shift_it():
    assert Estimate(1.25, 0.5).times(100, -100) == (25, 50)
