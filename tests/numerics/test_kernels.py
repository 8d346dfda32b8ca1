"""The small kernels against NumPy and SciPy."""

import threading

import numpy as np
import pytest
from numba import njit
from scipy.interpolate import RectBivariateSpline, RegularGridInterpolator
from scipy.optimize import minimize
from scipy.stats import kstest

from lifesweep.numerics import draws, elementary, lanes, single, splines, taylor, threads
from lifesweep.numerics.grids import Axis, Grid
from lifesweep.numerics.jit import inline
from lifesweep.numerics.linear import interpolate
from lifesweep.numerics.maximise import FIRST, SECOND, TRIAL, X, Y, maximiser
from lifesweep.numerics.statistics import weighted_mean, weighted_quantiles

GRID = Grid(Axis.up_to(50, 14, 0.5), Axis.up_to(1, 9, 0.05))


@njit
def each(function, values):
    return [function(value) for value in values]


def test_elementary_functions():
    x = np.random.default_rng(0).uniform(-600, 600, 500)
    np.testing.assert_allclose(each(elementary.exp, x), np.exp(x), rtol=2e-13)
    np.testing.assert_allclose(each(elementary.log, np.exp(x / 99)), x / 99, atol=1e-13)
    assert np.isnan(each(elementary.exp, np.array([np.nan]))).all()
    assert np.isnan(each(elementary.log, np.array([0.0, -1.0, np.nan]))).all()


def test_elementary_functions_in_single_precision():
    x = np.random.default_rng(0).uniform(-0.5, 0.5, 5000).astype(np.float32)
    exact = x.astype(float)
    np.testing.assert_allclose(each(single.exp, 8 * x), np.exp(8 * exact), rtol=5e-7)
    positive = np.exp(30 * x)
    logs = np.log(positive.astype(float))
    np.testing.assert_allclose(each(single.log, positive), logs, rtol=3e-7, atol=1e-7)
    circle = np.array(each(single.on_circle, x)) @ [1, 1j]
    np.testing.assert_allclose(circle, np.exp(2j * np.pi * exact), atol=1e-6)


def test_draws_are_splitmix64_through_box_and_muller():
    def uniform(index):
        z = (7 + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return (z ^ z >> 31) / 2**64

    u, v = np.reshape([uniform(index) for index in range(100, 2100)], (2, -1))
    pairs = np.sqrt(-2 * np.log(1 - u)) * np.exp(2j * np.pi * (v - 0.5))
    found = draws.normals(np.uint64(7), 100, 2000)
    np.testing.assert_allclose(found, np.r_[pairs.real, pairs.imag], atol=5e-6)
    expected = np.exp(0.3 + 0.2 * found.astype(float))
    np.testing.assert_allclose(
        draws.lognormals(np.uint64(7), 100, 2000, 0.3, 0.2), expected, rtol=3e-7
    )


def test_draws_are_independent_standard_normals():
    first, second = draws.normals(np.uint64(1), 0, 400_000).reshape(2, -1)
    later, other = (draws.normals(np.uint64(k), n, 200_000) for k, n in [(1, 400_000), (2, 0)])
    for sample in (first, second, (first + second) / np.sqrt(2)):
        assert kstest(sample, "norm").pvalue > 0.01
    samples = np.array([first, second, later, other, np.roll(first, 1)])
    assert np.abs(np.corrcoef(samples, samples**2) - np.eye(10)).max() < 0.01


@njit
def expand(grid, table, x, h):
    points = lanes.scratch(6)
    points[0, 0], points[1, 0], points[2, 0] = x, h, 0.0
    taylor.expand(grid, table, 0, points, lanes.pad(points, 1))
    return taylor.load(points, 0, 0)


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
        np.testing.assert_allclose(expand(GRID, table, x, h), expected, 1e-4, 1e-6)


def test_linear_interpolation_is_exact_for_linear_functions_even_beyond_the_grid():
    x, h = GRID.points()
    table = np.stack([1 + 2 * x - h, 3 * h], axis=-1)[:, None]
    x, h = np.random.default_rng(0).exponential(20, (2, 200))
    (found,) = interpolate(GRID, table, x, h, np.array([[0.25, 0.75]]))
    np.testing.assert_allclose(found, 0.25 * (1 + 2 * x - h) + 2.25 * h, atol=1e-9)


@pytest.mark.parametrize("layers", [1, 2, 4, 8, 11])
def test_linear_interpolation_mixes_any_number_of_layers(layers):
    random, line = np.random.default_rng(0), Grid(GRID.total, Axis.up_to(1, 1, 1))
    table, mixture = (
        random.random((14, 9, 2, layers), np.float32),
        random.normal(size=(300, layers)),
    )
    mixture /= mixture.sum(axis=1, keepdims=True)
    total, share = np.linspace(0.01, 50, 300), random.random(300)
    axes = GRID.total.points(), GRID.share.points()
    for rows in mixture, mixture[:1]:
        layered = RegularGridInterpolator(
            axes, table.astype(float), bounds_error=False, fill_value=None
        )
        found = interpolate(
            GRID, table.reshape(-1, 2, layers), total * share, total * (1 - share), rows
        )
        np.testing.assert_allclose(
            found.T, (layered((total, share)) * rows[:, None]).sum(-1), atol=1e-9
        )
        found = interpolate(line, table[:, 0], total, 0 * total, rows)
        np.testing.assert_allclose(
            found.T, (layered((total, 0.0)) * rows[:, None]).sum(-1), atol=1e-9
        )


@njit
def hill(u, v):
    a, b = np.exp(3 * u), np.exp(u - 2 * v)
    return taylor.Taylor(4 * u - 2 * v - a - b, 4 - 3 * a - b, 2 * b - 2, -9 * a - b, 2 * b, -4 * b)


@inline
def hills(_, batch, count):
    for n in range(count):
        shifted = batch[X, n] - batch[FIRST, n], batch[Y, n] - batch[SECOND, n]
        taylor.save(batch, TRIAL, n, hill(*shifted))


maximise = maximiser(hills)


@njit
def climb(centres, points, upper):
    maxima = np.empty(len(points))
    maximise(0, (centres[0], centres[1]), points, upper, 1e-12, maxima)
    return maxima


@pytest.mark.parametrize("upper", [(1.0, 1.0), (1.0, 0.0)])
def test_maximum_in_a_box(upper):
    centres = np.random.default_rng(0).uniform(-0.5, 1.5, (2, 2 * lanes.LANES + 3))
    centres[0, 5] = np.nan
    points = np.tile([0.0, 1.0], (centres.shape[1], 1))
    maxima = climb(centres, points, upper)
    assert np.flatnonzero(np.isnan(maxima)).tolist() == [5]
    for n in np.flatnonzero(~np.isnan(maxima)):
        box = [(0, top) for top in upper]
        best = minimize(lambda v, c=centres[:, n]: -hill(*v - c).value, [0.5, 0], bounds=box)
        assert maxima[n] == pytest.approx(-best.fun, abs=1e-7)
        np.testing.assert_allclose(points[n], best.x, atol=1e-3)


def test_weighted_statistics_leave_out_what_does_not_exist():
    random = np.random.default_rng(0)
    values = np.where(random.random(5000) < 0.3, 0, random.lognormal(0, 3, 5000))
    weights, levels = random.random(5000), np.array([0.05, 0.31, 0.5, 0.95])
    expected = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    padded = np.r_[np.nan, 1e3, values], np.r_[50, 0, weights]
    np.testing.assert_array_equal(weighted_quantiles(*padded, levels), expected)
    assert weighted_mean(*padded)[0] == pytest.approx(np.average(values, weights=weights))
    assert weighted_mean(values, np.ones(5000))[1] == pytest.approx(values.std() / 5000**0.5)
    for nothing in (np.full(3, np.nan), np.ones(3)), (np.ones(3), np.zeros(3)):
        assert np.isnan([*weighted_mean(*nothing), *weighted_quantiles(*nothing, levels)]).all()


@pytest.mark.parametrize("extremes", [[], [1e30, 1e60], [np.inf], [-1e308, -0.0, 0.0, 1e308]])
@pytest.mark.parametrize("unit", [1.0, -1.0, 1e-320])
def test_quantiles_at_any_scale(extremes, unit):
    random = np.random.default_rng(1)
    values = np.r_[unit * random.lognormal(0, 2, 30_000), extremes]
    weights, levels = random.random(len(values)), np.array([0, 0.01, 0.5, 0.500001, 0.99, 1])
    expected = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    np.testing.assert_array_equal(weighted_quantiles(values, weights, levels), expected)


def test_rows_are_spread_over_lent_threads_only():
    def parts(points):
        seen = {}
        threads.spread(lambda *rows: seen.update({rows: threading.get_ident()}), 5, points)
        return seen

    assert list(parts(10**6)) == [(0, 5)]
    with threads.using(2):
        assert list(parts(10)) == [(0, 5)]
        shared = parts(10**6)
    assert sorted(shared) == [(0, 2), (2, 5)]
    assert len(set(shared.values())) == 2


def test_derivatives_on_an_axis_crowded_at_both_ends():
    grid = Grid(Axis.up_to(50, 90, 0.5), Axis.up_to(1, 120, 0.05, 1 / 1.03))
    shares = grid.share.points()
    assert shares[-1] == pytest.approx(1)
    assert np.diff(shares)[-1] < np.diff(shares).max() / 5
    x, h = grid.points()
    table = splines.fit(grid, np.log(1 + x + 3 * h)[None])
    for x, h in [(0.3, 0.2), (1.0, 7.0), (30.0, 0.2)]:
        u = 1 / (1 + x + 3 * h)
        expected = -np.log(u), u, 3 * u, -(u**2), -3 * u**2, -9 * u**2
        np.testing.assert_allclose(expand(grid, table, x, h), expected, 2e-2)
