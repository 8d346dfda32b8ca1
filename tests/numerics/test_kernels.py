"""The small kernels against NumPy and SciPy."""

import numpy as np
import pytest
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import minimize

from lifesweep.numerics import elementary, splines
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.jit import inline
from lifesweep.numerics.linear import interpolate
from lifesweep.numerics.maximise import maximiser
from lifesweep.numerics.statistics import weighted_quantiles

GRID = Grid(Axis.up_to(50, 14, 0.5), Axis.up_to(1, 9, 0.05))


def test_exp_and_log():
    x = np.random.default_rng(0).uniform(-600, 600, 500)
    np.testing.assert_allclose([elementary.exp(v) for v in x], np.exp(x), rtol=2e-13)
    np.testing.assert_allclose([elementary.log(v) for v in np.exp(x / 99)], x / 99, atol=1e-13)
    assert np.isnan([elementary.exp(np.nan), *map(elementary.log, (0.0, -1.0, np.nan))]).all()


def test_spline_and_its_derivatives():
    values = np.random.default_rng(0).normal(size=(14, 9))
    table = splines.fit(GRID, values.reshape(1, -1))
    scipy_spline = RectBivariateSpline(np.arange(14), np.arange(9), values)

    def f(x, h):
        u = GRID.total.density * np.log1p((x + h) / 0.5)
        return scipy_spline(u, GRID.share.density * np.log1p(x / (x + h) / 0.05)).item()

    d = 1e-4
    for x, h in [(0.3, 0.2), (1.0, 7.0), (30.0, 2.0)]:
        expected = (
            f(x, h),
            (f(x + d, h) - f(x - d, h)) / (2 * d),
            (f(x, h + d) - f(x, h - d)) / (2 * d),
            (f(x + d, h) - 2 * f(x, h) + f(x - d, h)) / d**2,
            (f(x + d, h + d) - f(x + d, h - d) - f(x - d, h + d) + f(x - d, h - d)) / (4 * d**2),
            (f(x, h + d) - 2 * f(x, h) + f(x, h - d)) / d**2,
        )
        np.testing.assert_allclose(splines.expand(GRID, table, 0, x, h), expected, 1e-4, 1e-6)


def test_linear_interpolation_is_exact_for_linear_functions_even_beyond_the_grid():
    x, h = GRID.points()
    table = np.stack([1 + 2 * x - h, 3 * h], axis=-1)[:, None]
    x, h = np.random.default_rng(0).exponential(20, (2, 200))
    (found,) = interpolate(GRID, table, x, h, np.array([[0.25, 0.75]]))
    np.testing.assert_allclose(found, 0.25 * (1 + 2 * x - h) + 2.25 * h, atol=1e-9)


@inline
def hill(centre, x, y):
    a, b = np.exp(3 * (x - centre[0])), np.exp(x - centre[0] - 2 * (y - centre[1]))
    value = 4 * (x - centre[0]) - 2 * (y - centre[1]) - a - b
    return splines.Taylor(value, 4 - 3 * a - b, 2 * b - 2, -9 * a - b, 2 * b, -4 * b)


def test_maximum_in_a_box():
    maximise = maximiser(hill)
    for centre in map(tuple, np.random.default_rng(0).uniform(-0.5, 1.5, (30, 2))):
        best = minimize(lambda v, c=centre: -hill(c, *v).value, [0.5, 0.5], bounds=[(0, 1)] * 2)
        value, *point = maximise(centre, (0.0, 1.0), (1.0, 1.0), 1e-12)
        assert value == pytest.approx(-best.fun, abs=1e-7)
        np.testing.assert_allclose(point, best.x, atol=1e-3)


def test_weighted_quantiles():
    random = np.random.default_rng(0)
    values = np.where(random.random(5000) < 0.3, 0, random.lognormal(0, 3, 5000))
    weights, levels = random.random(5000), np.array([0.05, 0.31, 0.5, 0.95])
    expected = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    np.testing.assert_array_equal(weighted_quantiles(values, weights, levels), expected)
