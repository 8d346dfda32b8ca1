"""Tontines, against the published loadings, enumeration, simulation and plain integration."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import lifesweep
from lifesweep.errors import InputError

Q = [0.1, 0.25, 0.3, 0.6, 1]
TABLE = f"mortality=iam_1983 mortality.first_age=65 mortality.q={Q}".replace(", ", ",")
LAW = "mortality=gompertz mortality.mode=84 mortality.dispersion=8 household.age=70"
EVERYTHING = "outputs=[welfare,pricing,profiles,break_even]"


def solve(overrides):
    return lifesweep.solve("pooling", [EVERYTHING, *overrides.split()])


def test_the_shipped_sweep_gives_the_published_loadings(tmp_path):
    overrides = ["cluster=inline", "break_even.benchmark.annuity.pool=20,100,500"]
    store = lifesweep.run("tontine_size", overrides, tmp_path / "store", progress=False)
    found = store["break_even"]["break_even"].transpose("risk_aversion", "pool").values.ravel()
    mark_ups = "73.2 14.6 2.98 237.2 52.2 11.13 815.6 204.1 46.2"
    cuts = "72.6 14.5 2.97 231.7 51.8 11.1 753.6 199.8 45.9"  # Milevsky and Salisbury (2015)
    for ours, printed in ((found, mark_ups), (found / (1 + found), cuts)):
        for value, text in zip(1e4 * ours, printed.split(), strict=True):
            digit = 10.0 ** -len(text.partition(".")[2])
            assert value == pytest.approx(float(text), rel=0.002, abs=digit)


@pytest.mark.parametrize("schedule", ["optimal", "natural"])
@pytest.mark.parametrize("aversion", [0.4, 1, 3.5])
def test_a_pool_of_four_against_every_order_of_deaths(aversion, schedule):
    years, alive = np.arange(5), np.append(1, np.cumprod(1 - np.array(Q[:-1])))
    discount, dying = 1.04**-years, alive * Q
    last_years = np.array(list(itertools.product(years, repeat=4)))
    chances = dying[last_years].prod(axis=1)
    living = last_years[:, :, None] >= years  # by outcome, member and year
    weights = chances[:, None] * living[:, 0]

    def utility(c):
        return np.log(c) if aversion == 1 else c ** (1 - aversion) / (1 - aversion)

    def payouts(shape):
        return 100 / 1.07 * shape / (discount @ shape) * 4 / np.maximum(living.sum(axis=1), 1) / 25

    def best(value):
        found = optimize.minimize(lambda x: -value(np.exp(np.append(0, x))), np.zeros(4), tol=1e-10)
        return np.exp(np.append(0, found.x))

    def member(shape):
        return np.sum(weights * discount * utility(payouts(shape)))

    def alone(shape, wealth=100):
        return (alive * discount) @ utility(wealth * shape / (discount @ shape) / 25)

    shape, plan = alive if schedule == "natural" else best(member), best(alone)
    wealth = optimize.brentq(lambda w: alone(plan, w) - member(shape), 1, 1000)
    result = solve(
        f"{TABLE} market.rate=0.04 annuity.loading=0.07 preferences.risk_aversion={aversion} "
        f"annuity.pool=4 annuity.schedule={schedule}"
    )
    assert result["welfare"]["pooling_value"].item() == pytest.approx(wealth / 100 - 1, abs=1e-7)
    assert result["break_even"]["break_even"].item() == pytest.approx(1.07 * wealth / 100 - 1)
    assert result["pricing"]["price"].item() == pytest.approx(1.07 * discount @ shape, rel=1e-4)
    mean = 25 * np.sum(weights * payouts(shape), axis=0) / alive
    np.testing.assert_allclose(result["profiles"]["annuitised_consumption"], mean, rtol=2e-4)
    assert not result["profiles"]["annuitised_liquid_wealth"].any()
    assert math.isnan(result["welfare"]["marginal_value"].item())


def gompertz(years):
    return np.exp(-math.exp((70 - 84) / 8) * np.expm1(years / 8))


def loading(overrides):
    return solve(overrides)["break_even"]["break_even"].item()


def test_a_natural_tontine_against_simulated_lives():
    draws = np.random.default_rng(5).exponential(size=(40_000, 6))
    deaths = 8 * np.log1p(draws / math.exp((70 - 84) / 8))
    years = np.arange(0.1, 45, 0.2)
    discount, living = 0.2 * np.exp(-0.025 * years), deaths[:, :, None] > years
    survivors = living.sum(axis=1)
    # As a share of what a fair annuity pays. At a risk aversion of 1/2, utility is its root.
    payout = 6 * gompertz(years) / np.maximum(survivors, 1)
    gain = (survivors / 6 * (np.sqrt(payout) - 1)) @ discount / (discount @ gompertz(years))
    found = loading(
        f"{LAW} preferences.risk_aversion=0.5 annuity.schedule=natural "
        "break_even.benchmark.annuity.pool=6"
    )
    error = gain.std() / math.sqrt(len(gain))
    assert (1 + found) ** -0.5 - 1 == pytest.approx(gain.mean(), abs=3 * error)
    assert error < 0.03 * abs(gain.mean())


@pytest.mark.parametrize(
    ("law", "members", "aversion", "schedule"),
    [
        (LAW, 3000, 12, "optimal"),
        (LAW, 700, 0.3, "optimal"),
        (LAW, 50, 1.9, "natural"),
        ("mortality.hazard=0.08", 900, 4, "optimal"),
        ("mortality.hazard=0.08", 40, 2.2, "natural"),
    ],
)
def test_large_pools_against_the_whole_binomial_sum(law, members, aversion, schedule):
    years = np.linspace(0, 75, 1501) if law == LAW else np.linspace(0, 2500**0.5, 1501) ** 2
    alive = np.maximum(gompertz(years) if law == LAW else np.exp(-0.08 * years), 1e-280)
    others, order = np.arange(members), 1 - aversion
    moment = (
        stats.binom.pmf(others, members - 1, alive[:, None]) @ (members / (others + 1)) ** order
    )

    def present(flow):
        return integrate.simpson(np.exp(-0.025 * years) * flow, x=years)

    shape = alive if schedule == "natural" else (alive * moment) ** (1 / aversion)
    utility = present(np.exp(np.log(alive * moment) + special.xlogy(order, shape)))
    utility /= present(shape) ** order
    expected = 1 / (present(alive) * (utility / present(alive)) ** (1 / order)) - 1
    found = loading(
        f"{law} preferences.risk_aversion={aversion} annuity.schedule={schedule} "
        f"break_even.benchmark.annuity.pool={members}"
    )
    assert found == pytest.approx(expected, rel=1e-5)


def test_the_natural_schedule_at_the_edge_of_its_range():
    # At a risk aversion of 2, E[N / n] is explicit, and the integrand ends as exp(-r t) / n.
    factor = integrate.quad(lambda t: math.exp(-0.025 * t) * gompertz(t), 0, 80)[0]
    found = loading(f"{LAW} annuity.schedule=natural break_even.benchmark.annuity.pool=25")
    assert found == pytest.approx((1 / (0.025 * factor) - 1) / 25, rel=1e-7)


@pytest.mark.parametrize("mortality", ["mortality=exponential", LAW, "mortality=iam_1983"])
def test_pools_run_from_no_insurance_to_an_annuity(mortality):
    values = [
        solve(f"{mortality} preferences.risk_aversion=3 annuity.pool={members}")["welfare"]
        for members in (1, 2, 30, 1_000_000, "null")
    ]
    found = [welfare["pooling_value"].item() for welfare in values]
    assert found == sorted(found) and found[0] == pytest.approx(0, abs=1e-11)
    assert found[-2] == pytest.approx(found[-1], abs=2e-5)
    assert all(welfare["error"].item() < 1e-9 for welfare in values)


def test_nothing_is_lost_next_to_log_utility_where_the_schedules_agree():
    found = [
        loading(
            f"{LAW} preferences.risk_aversion={aversion} annuity.pool=9 annuity.schedule={kind}"
        )
        for aversion in (1 - 1e-11, 1, 1 + 1e-11)
        for kind in ("optimal", "natural")
    ]
    assert found == pytest.approx([found[2]] * 6, abs=1e-8)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("annuity.pool=0", "annuity.pool"),
        ("annuity.pool=2.5", "annuity.pool"),
        ("annuity.pool=9 household.pension=1", "tontine alone"),
        ("annuity.pool=9 annuity.share=0.5", "tontine alone"),
        ("break_even.benchmark.annuity.pool=9 household.pension=1", "tontine alone"),
        ("annuity.pool=9 mortality=iam_1983 method=scaled_q", "method=exact"),
        ("annuity.pool=9 preferences.risk_aversion=101", "too high"),
        ("annuity.schedule=natural", "describes a tontine"),
        (f"{LAW} annuity.pool=9 annuity.schedule=natural preferences.risk_aversion=2.1", "minus"),
        (f"{LAW} annuity.pool=9 annuity.schedule=natural market.rate=0", "minus infinity"),
        ("annuity.pool=9 annuity.schedule=natural preferences.risk_aversion=2.5", "minus infinity"),
    ],
)
def test_what_has_no_answer_is_refused(overrides, message):
    with pytest.raises(InputError, match=message):
        solve(overrides)
