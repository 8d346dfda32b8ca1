"""Identities over seeded random scenarios, the limit at log utility, and the edges."""

import csv
import io
import json
import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import quad

import lifesweep
from lifesweep.errors import NumericalError
from lifesweep.models.evaluate import evaluate
from lifesweep.models.pooling.continuous import ContinuousLifetime
from lifesweep.models.pooling.exponential import ExponentialLifetime
from lifesweep.models.pooling.model import Pooling
from lifesweep.models.pooling.parameters import Parameters
from lifesweep.tables.formats import FORMATS, render

KINDS = ("exponential", "gompertz", "life_table")


def model(settings):
    return Pooling(Parameters().replace(settings))


def welfare(settings):
    table = evaluate(model(settings), ["welfare"])["welfare"]
    return {name: figure.item() for name, figure in table.variables.items()}


def scenario(seed):
    random, kind = np.random.default_rng(seed), KINDS[seed % 3]
    own = {
        "exponential": {"hazard": random.uniform(0.01, 0.3)},
        "gompertz": {"dispersion": random.uniform(2, 20), "makeham": random.choice([0, 0.01])},
        "life_table": {"sex": str(random.choice(["male", "female"]))},
    }
    return {
        "mortality": {"kind": kind, **own[kind]},
        "preferences.risk_aversion": math.exp(random.uniform(-2, 3.5)),
        "market.rate": random.uniform(0 if kind == "exponential" else -0.03, 0.1),
        "household.age": int(random.integers(20, 100)),
        "household.wealth": 10 ** random.uniform(0, 4),
        "household.pension": random.choice([0, 1, 1]) * 10 ** random.uniform(-2, 2),
    }


@pytest.mark.parametrize("seed", range(45))
def test_identities(seed):
    settings = scenario(seed)
    wealth, pension = settings["household.wealth"], settings["household.pension"]
    ours = welfare(settings)
    value = ours["pooling_value"]
    assert value > 0 and ours["marginal_value"] > 0
    assert ours["error"] < 1e-8 * (1 + value)
    assert (ours["depletion_years"] == math.inf) == (pension == 0)
    assert welfare(settings | {"household.pension": 2 * pension + 1})["pooling_value"] < value
    assert welfare(settings | {"annuity.loading": 0.1})["pooling_value"] < value

    scaled = welfare(settings | {"household.wealth": 7 * wealth, "household.pension": 7 * pension})
    assert abs(scaled["pooling_value"] - value) <= scaled["error"] + ours["error"]
    one = welfare(settings | {"annuity.share": 1 / wealth})
    assert wealth * one["pooling_value"] == pytest.approx(ours["marginal_value"], rel=1e-7)

    results = evaluate(model(settings), ["break_even", "profiles", "pricing"])
    loading = results["break_even"]["break_even"].item()
    fair = welfare(settings | {"annuity.loading": loading})
    assert fair["pooling_value"] == pytest.approx(0, abs=1e-5)
    if pension == 0:
        assert loading == pytest.approx(value, rel=1e-5)
    assert results["diagnostics"]["plan_residual"] < 1e-11

    held, spent = (results["profiles"][name].values for name in ("liquid_wealth", "consumption"))
    assert held[0] == pytest.approx(wealth, rel=1e-10)
    assert (held >= 0).all() and (np.diff(spent) <= 0).all()
    if settings["mortality"]["kind"] == "life_table":
        saved = (held + pension - spent) * (1 + settings["market.rate"])
        np.testing.assert_allclose(saved, [*held[1:], 0], atol=1e-10 * wealth)


@pytest.mark.parametrize("reach", [0.01, 7, 90, math.inf])
@pytest.mark.parametrize(("rate", "risk_aversion"), [(0.03, 0.2), (0, 1), (-0.004, 6)])
def test_quadrature_matches_the_closed_form(rate, risk_aversion, reach):
    exact = ExponentialLifetime(0.05, rate, risk_aversion)
    summed = ContinuousLifetime(lambda years: 0.05 * years, rate, risk_aversion, 20)
    assert summed.shape(reach) == pytest.approx(exact.shape(reach), rel=1e-10)
    if reach > 5:
        assert summed.reserve(5, reach) == pytest.approx(exact.reserve(5, reach), rel=1e-10)


@pytest.mark.parametrize("risk_aversion", [0.1, 3, 10, 100])
def test_the_error_covers_an_adaptive_integral(risk_aversion):
    def factor(divisor):
        def integrand(t):
            return math.exp(-0.025 * t - math.exp(-16 / 11.5) * math.expm1(t / 11.5) / divisor)

        return quad(integrand, 0, 200, epsabs=0, epsrel=1e-13, points=range(10, 200, 10))[0]

    truth = (factor(1) / factor(risk_aversion)) ** (risk_aversion / (1 - risk_aversion)) - 1
    ours = welfare({"mortality": {"kind": "gompertz"}, "preferences.risk_aversion": risk_aversion})
    assert abs(ours["pooling_value"] - truth) <= ours["error"] < 1e-10


@pytest.mark.parametrize(
    "settings",
    [
        *({"mortality": {"kind": k}, "household.pension": p} for k in KINDS for p in (0, 3)),
        {"mortality": {"kind": "life_table"}, "method": "scaled_q"},
    ],
)
def test_nothing_jumps_next_to_log_utility(settings):
    def value(step):
        return welfare(settings | {"preferences.risk_aversion": 1 + step})["pooling_value"]

    # The approximation has a small step at 1, where its extra payment begins.
    jump = 1e-5 if "method" in settings else 1e-13
    for step in (2e-16, 1e-12, 1e-9, 0.9e-6, 1.1e-6, 1e-4):
        assert -1e-13 < value(step) - value(0) < step + 1e-13
        assert -jump < value(0) - value(-step) < step + jump


@pytest.mark.parametrize("kind", KINDS)
def test_little_or_no_wealth(kind):
    settings = {"mortality": {"kind": kind}, "household.pension": 3}
    little = welfare(settings | {"household.wealth": 0.9})
    assert math.isnan(little["marginal_value"]) and little["pooling_value"] >= -little["error"]
    none = settings | {"household.wealth": 0}
    assert math.isnan(welfare(none)["pooling_value"])
    assert (welfare(none)["depletion_years"], welfare(none)["initial_consumption"]) == (0, 3)
    assert evaluate(model(none), ["break_even"])["break_even"]["status"] == "indeterminate"
    with pytest.raises(NumericalError, match=r"household\.wealth"):
        welfare(settings | {"household.wealth": 1e-14})


def test_a_rate_at_or_below_zero():
    assert welfare({"market.rate": 0})["pooling_value"] == pytest.approx(3)
    assert welfare({"market.rate": -0.02})["pooling_value"] == pytest.approx(35)
    results = evaluate(model({"market.rate": -0.02}), ["break_even"])
    assert results["break_even"]["break_even"].item() == pytest.approx(35)
    settings = {"market.rate": -0.03, "household.pension": 3}
    assert 0 < welfare(settings)["pooling_value"] < math.inf
    assert model(settings).pricing()["adjusted_annuity_factor"] == math.inf


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ("household.wealth=0", "nothing to consume"),
        ("market.rate=-0.025", "above -0.025"),
        ("mortality=cbd", "shock_scale=0"),
        ("mortality=lee_carter mortality.shock_scale=0", "last_age to 110"),
        ("household.last_age=100", "no limit"),
        ("mortality=iam_1983 household.age=117", "household.age"),
        ("mortality=iam_1983 mortality.first_age=65 mortality.q=[0.1,0.2]", "last_age=66"),
        ("method=scaled_q", "life table"),
        ("method=scaled_q mortality=iam_1983 household.pension=1", "method=exact"),
    ],
)
def test_refusals(overrides, words):
    with pytest.raises(lifesweep.InputError, match=words):
        lifesweep.solve("pooling", overrides.split())


def test_infinity_survives_the_store_and_every_format(tmp_path):
    store, overrides = tmp_path / "store", ["cluster=inline", "household.pension=0,3"]
    results = lifesweep.run("pooling", overrides, store, progress=False)
    assert results["welfare"]["depletion_years"].sel(pension=0) == math.inf
    tables = {format: render(store, "welfare", format) for format in FORMATS}
    assert float(next(csv.DictReader(io.StringIO(tables["csv"])))["depletion_years"]) == math.inf
    assert float(json.loads(tables["json"])[0]["depletion_years"]) == math.inf
    assert all("inf" in table.lower() for table in tables.values())


def test_numba_is_never_imported():
    code = "import sys, lifesweep; lifesweep.solve('pooling'); assert 'numba' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
