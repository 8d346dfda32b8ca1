import numpy as np
import pytest
from scipy.stats import norm

from lifesweep.numerics.statistics import Sample

LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def test_a_quantiles_error_is_that_of_the_normal_law():
    size = 400_000
    sample = Sample(np.random.default_rng(0).normal(3, 2, size), np.ones(size))
    exact = 2 * np.sqrt(LEVELS * (1 - LEVELS) / size) / norm.pdf(norm.ppf(LEVELS))
    np.testing.assert_allclose(sample.quantiles_and_errors(LEVELS)[1], exact, rtol=0.15)


@pytest.mark.parametrize("size", [8, 3000])
@pytest.mark.parametrize("tilt", [0.0, 0.8])
def test_errors_match_the_spread_when_weights_go_with_the_values(size, tilt):
    draws = np.random.default_rng(1).normal(size=(300, size))
    found = np.array([Sample(x, np.exp(tilt * x)).quantiles_and_errors(LEVELS) for x in draws])
    ratio = found[:, 1].mean(axis=0) / found[:, 0].std(axis=0)
    low, high = (0.9, 1.45) if size > 100 else (0.6, 2.5)
    assert ((low < ratio) & (ratio < high)).all(), ratio


def test_a_point_mass_has_no_error_inside_and_a_wide_one_at_its_edge():
    values = np.r_[np.zeros(2510), np.linspace(5, 6, 7490)]
    found, errors = Sample(values, np.ones(10_000)).quantiles_and_errors(LEVELS[:2])
    assert found.tolist() == [0, 0]
    assert errors[0] == 0
    assert errors[1] == pytest.approx(2.5, rel=0.01)


def test_levels_come_in_any_order_and_shape():
    random = np.random.default_rng(2)
    values, weights, levels = random.normal(size=9000), random.random(9000), random.random((4, 9))
    expected = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    np.testing.assert_array_equal(Sample(values, weights).quantiles(levels), expected)
