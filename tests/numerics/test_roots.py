"""The shared root search, on functions whose roots are known."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from lifesweep.numerics.roots import Search, find_roots

SOLVER = Search(-0.5, 2, 0, 0.006, absolute=2.5e-5, relative=0, noise=3e-7, spacing=2.5)
EXACT = SOLVER._replace(absolute=1e-10, noise=1e-9)

SHAPES = {
    "line": lambda d, k: d,
    "convex": lambda d, k: np.expm1(3 * d),
    "saturating": lambda d, k: np.tanh(8 * d),
    "kink": lambda d, k: d + 4 * np.maximum(d - k, 0),
    "kink_below": lambda d, k: d - 0.8 * np.minimum(d + k, 0),
    "shelves": lambda d, k: np.clip(d, -0.01 - k, 0.02 + k),
}
SMOOTH = ("line", "convex")  # and with no inflection
cases = given(
    shape=st.sampled_from(list(SHAPES)),
    truth=st.lists(st.floats(-0.45, 1.5) | st.floats(-0.01, 0.01), min_size=1, max_size=5),
    kink=st.floats(0, 0.01) | st.floats(0, 0.3),
    scale=st.sampled_from([-1.0, -0.05, 0.1, 2.0]),
)


@settings(max_examples=200, derandomize=True, deadline=None)
@cases
def test_closed_forms_converge(shape, truth, kink, scale):
    found = find_roots(lambda x: scale * SHAPES[shape](x - np.array(truth), kink), EXACT)
    assert (found.status == "ok").all()
    assert (abs(found.root - truth) <= found.uncertainty).all()
    allowed = EXACT.absolute + (20 if "kink" in shape else 1) * EXACT.noise / abs(scale)
    np.testing.assert_allclose(found.root, truth, atol=allowed, rtol=0)


@settings(max_examples=200, derandomize=True, deadline=None)
@cases
# A root at the start leaves trials so close together that their secant is mostly noise.
@example(shape="convex", truth=[0, 0, 0, 0.015625, -0.009765625], kink=0, scale=-0.05)
@example(shape="kink_below", truth=[0.00604253, 0, -0.00991095], kink=0, scale=-0.05)
@example(shape="saturating", truth=[0, 1, 0.5, -0.000198], kink=0, scale=-1)
def test_noisy_roots_lie_within_their_uncertainty(shape, truth, kink, scale):
    random = np.random.default_rng(0)

    def function(x, shift=0.0):
        noise = random.uniform(-1e-7, 1e-7, len(truth))
        return scale * SHAPES[shape](x - np.array(truth) - shift, kink) + noise

    guide = find_roots(lambda x: 1.02 * function(x, 3e-4), SOLVER)
    for guided_by, slack in ((None, 2.5e-5), (guide, 2.5e-5 if shape in SMOOTH else 3e-4)):
        found = find_roots(function, SOLVER, guided_by)
        assert (found.status == "ok").all()
        assert (abs(found.root - truth) <= found.uncertainty + slack).all()
        assert (found.uncertainty < 2e-4).all()
        assert len(found.trials) <= 10 + 20 * len(truth)


@pytest.mark.parametrize("search", [SOLVER, EXACT])
@pytest.mark.parametrize(
    ("function", "status"),
    [
        (lambda x: 2.01 - x, "no_root"),
        (lambda x: x + 0.51, "no_root"),
        (lambda x: 0.0, "indeterminate"),
        (lambda x: 0.3, "indeterminate"),
        (lambda x: max(0.3 - x, 0), "indeterminate"),
        (lambda x: max(0.3 - x, 0) ** 2, "indeterminate"),
        (lambda x: max(-x, 0), "indeterminate"),
        (lambda x: max(0.3 - x, 0) - max(x - 0.4, 0), "indeterminate"),
        (lambda x: np.nan, "failed"),
        (lambda x: 1 - x if x < 0.5 else np.nan, "failed"),
        (lambda x: 1 - x if abs(x - 1) > 0.01 else np.inf, "failed"),
    ],
)
def test_a_cell_without_a_root_says_why_and_spares_the_others(search, function, status):
    random = np.random.default_rng(1)

    def both(x):
        return np.array([function(x) + search.noise * random.uniform(-0.3, 0.3), 0.1 - x])

    found = find_roots(both, search)
    assert list(found.status) == [status, "ok"]
    np.testing.assert_allclose(found.root, [np.nan, 0.1], atol=search.absolute)


@pytest.mark.parametrize("root", [-0.5, 0.0, 0.006, 2.0])
def test_a_root_exactly_on_a_trial_or_an_end(root):
    assert find_roots(lambda x: np.array([root - x]), EXACT).root[0] == pytest.approx(root)


def test_the_search_retreats_from_a_failed_trial():
    found = find_roots(lambda x: np.array([0.25 - x**2 if x < 0.7 else np.nan]), EXACT)
    assert abs(found.root[0]) == pytest.approx(0.5)


def test_a_hump_between_ends_of_one_sign_is_found():
    def hump(x):
        return np.array([max(0.04 - (x - 1.2) ** 2, -0.1) - 0.001 * x])

    found = find_roots(hump, EXACT._replace(spacing=0.2))
    assert abs(hump(found.root[0])[0]) < 1e-9
