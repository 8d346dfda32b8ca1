"""`mortality.multiplier` and `mortality.close`, by every route from mortality to a model."""

import math

import numpy as np
import pytest
import xarray as xr
from scipy.special import expit, logit

import lifesweep
from lifesweep.cli import main
from lifesweep.errors import InputError
from lifesweep.mortality.cbd import CBD
from lifesweep.mortality.laws import Exponential, GompertzMakeham
from lifesweep.mortality.lee_carter import LeeCarter, RenshawHaberman
from lifesweep.mortality.life_table import LifeTable
from lifesweep.mortality.quantile import quantile_price
from lifesweep.mortality.successors import successor_survival
from lifesweep.mortality.survival import along, born_earlier, from_age, period_table

KINDS = [CBD, Exponential, GompertzMakeham, LeeCarter, RenshawHaberman, LifeTable]


def listed(values):
    return "[" + ",".join(map(repr, np.asarray(values).tolist())) + "]"


def solve(model, overrides):
    return lifesweep.solve(model, overrides.split())


def assert_same(one, other, rtol=1e-9):
    for name in set(one.children) - {"diagnostics"}:
        xr.testing.assert_allclose(one[name].dataset, other[name].dataset, rtol=rtol, atol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_survival_is_raised_to_the_multiplier_in_every_view(kind):
    plain, lighter = kind().process(60, 100), kind(multiplier=0.7).process(60, 100)
    for view in (
        lambda process: process,
        lambda process: along(process, 1.5),
        lambda process: period_table(process, 67, -1),
        lambda process: from_age(process, 70),
        lambda process: born_earlier(process, 75),
    ):
        state = np.full(view(plain).factors, 0.8)
        for age in (80, 99):
            expected = view(plain).survival(age, state) ** 0.7
            assert view(lighter).survival(age, state) == pytest.approx(expected, rel=1e-12)


def test_quantile_prices_and_heirs_under_a_multiplied_cbd_against_simulation():
    process = CBD(shock_scale=2).process(65, 105)
    steps = np.random.default_rng(2).standard_normal((100_000, 40, 2))
    logits = process.trend[:-1] + np.einsum(
        "paf,af->pa", steps.cumsum(axis=1) - steps, process.exposure[:-1]
    )
    alive = np.cumprod(expit(-logits) ** 1.8, axis=1)
    heavier = CBD(shock_scale=2, multiplier=1.8).process(65, 105)
    price = quantile_price(heavier, 65, [0, 0], 0.97, 65, 0.99).price
    assert price == pytest.approx(np.quantile(1 + alive @ 0.97 ** np.arange(1, 41), 0.99), rel=2e-3)
    found = successor_survival(heavier, 0, np.zeros((1, 2)))[0, 1:]
    np.testing.assert_allclose(found, alive.mean(axis=0), atol=2e-3)


@pytest.mark.parametrize(
    ("multiplied", "same"),
    [
        ("mortality.hazard=0.06", "mortality.hazard=0.03"),
        (
            "mortality=gompertz mortality.makeham=0.004",
            f"mortality=gompertz mortality.makeham=0.002 mortality.mode={81 + 11.5 * math.log(2)}",
        ),
        (
            "mortality=iam_1983 mortality.first_age=65 mortality.q=[0.19,0.36,0.75,1]",
            "mortality=iam_1983 mortality.first_age=65 mortality.q=[0.1,0.2,0.5,1]",
        ),
    ],
)
@pytest.mark.parametrize("contract", ["household.pension=2", "annuity.pool=12"])
def test_pooling_with_half_the_force(multiplied, same, contract):
    common = f"outputs=[welfare,pricing,profiles,break_even] {contract}"
    halved = solve("pooling", f"{common} {multiplied} mortality.multiplier=0.5")
    assert_same(halved, solve("pooling", f"{common} {same}"))


def test_a_multiplier_counts_in_whether_pooling_converges():
    with pytest.raises(InputError, match="infinitely costly"):
        solve("pooling", "market.rate=-0.02 mortality.multiplier=0.5")


@pytest.mark.parametrize(
    ("model", "settings"),
    [
        ("vilda", "outputs=[welfare,pricing] annuity.kind=non_participating household.age=65"),
        ("longevity_bond", "outputs=[welfare] household.age=63 income.latest_retirement=66"),
    ],
)
def test_a_multiplier_is_a_shift_of_lee_carters_a(model, settings):
    a, b = np.linspace(-3, -1.5, 12), np.linspace(0.03, 0.01, 12)
    common = (
        f"{settings} household.last_age=70 numerics=draft mortality=lee_carter mortality.k=2 "
        f"mortality.first_age=60 mortality.b={listed(b)} mortality.drift=-1 mortality.sd=3"
    )
    multiplied = solve(model, f"{common} mortality.a={listed(a)} mortality.multiplier=1.6")
    shifted = solve(model, f"{common} mortality.a={listed(a + math.log(1.6))}")
    assert_same(multiplied, shifted, rtol=1e-6)


def test_vildas_prices_under_a_multiplied_cbd_are_those_of_its_tables():
    common = "outputs=[pricing] household.age=60 household.last_age=90"
    found = solve("vilda", f"{common} mortality=trend mortality.multiplier=0.6")["pricing"]
    cbd, ages = CBD(), np.arange(60, 91)
    for elapsed, name in ((ages - 60, "payout_mean"), (7, "payout_frozen_mean")):
        drift = cbd.level_drift + cbd.slope_drift * ages
        q = 1 - expit(-cbd.level - cbd.slope * ages - elapsed * drift) ** 0.6
        table = f"mortality=iam_1983 mortality.first_age=60 mortality.q={listed(q)}"
        expected = solve("vilda", f"{common} {table}")["pricing"]["payout_mean"]
        np.testing.assert_allclose(found[name], expected, rtol=1e-9)


def kannisto(ages):
    return expit(-11.5 + 0.11 * np.asarray(ages))


def table(last_age, *ending, **keys):
    q = -np.expm1(-kannisto(range(60, last_age + 1)))
    q[:10] *= 1.5  # the law need not hold at younger ages
    return LifeTable(first_age=60, q=(*q, *ending), **keys)


@pytest.mark.parametrize(("last_age", "ending"), [(82, ()), (100, ()), (109, (1,))])
def test_a_closed_table_keeps_its_rates_and_continues_their_law(last_age, ending):
    expected = table(119, 1).death_probabilities(60)
    found = table(last_age, *ending, close=120).death_probabilities(60)
    np.testing.assert_allclose(found, expected, rtol=1e-8)
    lighter = table(last_age, *ending, close=120, multiplier=0.8).death_probabilities(60)
    np.testing.assert_allclose(1 - lighter, (1 - expected) ** 0.8, rtol=1e-8)


def test_erratic_rates_at_the_end_hardly_move_the_law_and_a_late_gap_ends_the_table(tmp_path):
    m = dict(zip(range(60, 106), kannisto(range(60, 106)), strict=True))
    m |= {106: 2.5, 107: 0, 108: 6}
    (file := tmp_path / "m.csv").write_text("age,m\n" + "".join(f"{x},{m[x]}\n" for x in m))
    found = -np.log1p(-LifeTable(file=file, close=115).death_probabilities(106)[:-1])
    assert found == pytest.approx([2.5, *kannisto(range(107, 115))], rel=0.02)


def test_a_closed_fit_follows_the_law_as_k_moves():
    ages = np.arange(60, 91)
    b = 0.02 * (1 - kannisto(ages))  # so k adds 0.02 to the logit of m, to first order
    fit = {"first_age": 60, "a": np.log(kannisto(ages)) + 9 * b, "b": b, "k": -9, "sd": 1}
    process = LeeCarter(**fit, drift=0, close=118).process(60, 118)
    for age in (90, 91, 117):
        on_trend, moved = -np.log(process.survival(age, [[0], [0.01]]))
        assert on_trend == pytest.approx(kannisto(age), rel=1e-8)
        assert logit(moved) - logit(on_trend) == pytest.approx(0.0002, rel=1e-3)


def test_closing_lets_a_household_outlive_the_fit_and_is_never_the_default():
    trend = "mortality=lee_carter mortality.shock_scale=0 outputs=[profiles]"
    with pytest.raises(InputError, match=r"mortality\.close=120"):
        solve("pooling", trend)
    assert solve("pooling", f"{trend} mortality.close=115")["profiles"]["age"][-1] == 115


@pytest.mark.parametrize(("mortality", "last"), [("lee_carter", 110), ("iam_1983", 114)])
def test_a_sweep_says_once_which_ages_it_added(mortality, last, tmp_path, capsys):
    keys = f"mortality={mortality} mortality.close=120 mortality.shock_scale=0 market.rate=0,0.02"
    assert main(["run", "pooling", "cluster=inline", *keys.split(), f"--out={tmp_path}/s"]) == 0
    said = f"{last + 1} to 120 follows Kannisto's law, fitted to the ages 80 to {last}."
    assert capsys.readouterr().err.count(said) == 1


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("mortality.multiplier=0", "out of range"),
        ("mortality.multiplier=80", "out of range"),
        ("mortality=gompertz mortality.close=120", "every age already"),
        ("mortality=cbd mortality.shock_scale=0 mortality.close=120", "every age already"),
        ("mortality=iam_1983 mortality.close=110", "would do nothing"),
        ("mortality=iam_1983 mortality.close=120 household.last_age=125", "5 to 120"),
        ("mortality=iam_1983 mortality.first_age=65 mortality.q=[0.1] mortality.close=99", "up to"),
        (
            f"mortality=iam_1983 mortality.first_age=65 mortality.q={listed([0.1] * 30)} "
            "mortality.close=120",
            "rise as Kannisto",
        ),
    ],
)
def test_mistakes(overrides, message):
    with pytest.raises(InputError, match=message):
        solve("pooling", overrides)
