"""Samples: their distributions, their reuse, and their refusals."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from lifesweep import InputError
from lifesweep.scenarios.compose import compose

SWEEP = """
settings: {model: "toy_models:Toy", cluster: inline}
sampled:
  draws: 8
  seed: 3
  keys:
    x: uniform(2, 8)
    y: normal(0.03, 0.005)
"""


@pytest.fixture
def draws(tmp_path):
    (tmp_path / "s.yaml").write_text(SWEEP)

    def draws(*overrides):
        scenarios = compose(tmp_path / "s.yaml", overrides).scenarios
        return np.array([[s.parameters["x"], s.parameters["y"]] for s in scenarios])

    return draws


@pytest.mark.parametrize(
    ("law", "cdf"),
    [
        ("uniform(-1,3)", lambda y: (y + 1) / 4),
        ("uniform(-10.15024165,-10.15024155)", lambda y: (y + 10.15024165) / 1e-7),
        ("normal(3e-2, 0.005)", NormalDist(0.03, 0.005).cdf),
        ("log_uniform(1e-12,100)", lambda y: (math.log10(y) + 12) / 14),
        ("triangular(1,2,5)", lambda y: (y - 1) ** 2 / 4 if y < 2 else 1 - (5 - y) ** 2 / 12),
    ],
)
@pytest.mark.parametrize("method", ["sobol", "latin_hypercube"])
def test_each_slice_of_probability_gets_one_draw(draws, law, cdf, method):
    found = draws(f"sampled.keys.y={law}", f"sampled.method={method}", "sampled.draws=32")
    assert sorted(int(32 * cdf(y)) for y in found[:, 1]) == list(range(32))


@pytest.mark.parametrize("method", ["sobol", "random", "saltelli"])
def test_more_draws_begin_with_the_same_ones(draws, method):
    few, more = (draws(f"sampled.method={method}", f"sampled.draws={n}") for n in (8, 16))
    assert len(more) == 2 * len(few) == (64 if method == "saltelli" else 16)
    np.testing.assert_equal(more[: len(few)], few)
    assert not np.isin(draws(f"sampled.method={method}", "sampled.seed=4"), few).any()


def test_a_number_in_quotes_is_that_number(draws):
    quoted = draws("sampled.draws='4'", "sampled.seed='3'")
    np.testing.assert_equal(quoted, draws("sampled.draws=4", "sampled.seed=3"))


def test_the_command_line_fixes_drops_and_picks(draws):
    assert set(draws("x=5")[:, 0]) == {5}
    assert set(draws("~sampled.keys.x")[:, 0]) == {1}
    assert len(draws("~sampled")) == 1
    np.testing.assert_equal(draws("draw=2,5"), draws()[[2, 5]])
    assert len(draws("bonus=1,2,3")) == 24


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["sampled.keys.x=normal(0,1)"], r"x=-.* out of range.*from normal\(0,1\), at draw=\d"),
        (["sampled.keys.x=uniform(8,2)"], "LOW below HIGH"),
        (["sampled.keys.x=uniform(0,5,1)"], r"Write uniform\(LOW, HIGH\)"),
        (["sampled.keys.x=uniform(2%,5%)"], "plain numbers"),
        (["sampled.keys.x=beta(1,2)"], "not a distribution"),
        (["sampled.keys.points=uniform(2,9)"], "points=.*integer"),
        (["sampled.keys.bonsu=uniform(2,9)"], "Did you mean bonus"),
        (["sampled.keys.loading=uniform(0,1)", "outputs=break_even"], "searches for"),
        (["sampled.method=sobel"], "Did you mean sobol"),
        (["sampled.draw=4"], "Did you mean sampled.draws"),
        (["sampled.draws=2.5"], "whole number"),
        (["sampled.seed=1,2"], "one value"),
        (["sampled.draws=1e12"], "over the limit"),
        (["sampled.method=saltelli", "sampled.draws=100"], "Take 64 or 128"),
    ],
)
def test_mistakes(draws, overrides, words):
    with pytest.raises(InputError, match=words):
        draws(*overrides)
