"""The keys of the shared household: check values, identities, and what is refused."""

from functools import cache

import numpy as np
import pytest

import lifesweep
from lifesweep.cli import main

GIVING = "preferences.bequest=joy_of_giving"
SHORT = {
    "vilda": "household.age=78 income.retirement_age=82 household.last_age=90 household.wealth=5",
    "pla": "household.age=90",
    "longevity_bond": "household.age=62 household.last_age=76 household.wealth=50000",
}


@cache
def solved(model, overrides, outputs="welfare"):
    return lifesweep.solve(model, [*overrides.split(), f"outputs=[{outputs}]"])


def short(model, overrides="", outputs="welfare"):
    shocks = "mortality.shock_scale=2 simulation.lives=4000"
    return solved(model, f"{SHORT[model]} {shocks} {overrides}", outputs)


def equivalent(model, overrides=""):
    return short(model, overrides)["welfare"].certainty_equivalent.item()


@pytest.mark.parametrize(
    ("overrides", "gain", "certain"),
    [
        ("", 0.03206, 1.0994),
        ("preferences.eis=0.5", 0.02118, 1.1120),
        (
            f"{GIVING} preferences.bequest_weight=10 preferences.bequest_threshold=0.5",
            0.02716,
            1.1043,
        ),
        ("annuity.last_purchase_age=119", 0.03206, 1.0994),
        (
            "annuity.payout_age=85 annuity.first_purchase_age=65 annuity.last_purchase_age=65 "
            "annuity.fund_share=0 annuity.air=0.02 annuity.loading=0.1",
            0.01409,
            1.0802,
        ),
        ("household.hazard_scale=1.5 annuity.loading=0.05", 0.02264, 1.0973),
        ("income.stock_correlation=0.15", 0.03512, 1.0826),
        ("household.stock_share=[[20,0.8],[100,0]] annuity.fund_share=0.4", 0.03319, 1.0925),
        ("annuity.fee=0.005", 0.02527, 1.0922),
        (
            "household.age=64 household.wealth=6 income.retirement_age=65 "
            f"{GIVING} preferences.bequest_weight=2",
            0.09721,
            0.7476,
        ),
    ],
)
def test_a_separate_solver_gives_the_same_welfare(overrides, gain, certain):
    tree = solved("vilda", f"mortality=static {overrides}")
    assert tree["welfare"].consumption_gain.item() == pytest.approx(gain, rel=0.015)
    assert tree["welfare"].certainty_equivalent.item() == pytest.approx(certain, rel=0.002)
    assert tree["diagnostics"].euler_mean < -4


@pytest.mark.parametrize("model", SHORT)
def test_the_reciprocal_elasticity_is_crra_and_unit_elasticity_is_a_limit(model):
    own = f"preferences.risk_aversion=4 {GIVING} household.hazard_scale=1.3"
    assert equivalent(model, f"{own} preferences.eis=0.25") == equivalent(model, own)
    below, at, above = (equivalent(model, f"{own} preferences.eis={x}") for x in (0.99, 1, 1.01))
    assert below < at < above
    assert at == pytest.approx((below + above) / 2, rel=1e-5)


@pytest.mark.parametrize("model", SHORT)
def test_euler_equations_hold_with_several_keys_at_once(model):
    keys = f"preferences.eis=0.7 {GIVING} preferences.bequest_weight=4 household.hazard_scale=1.5"
    keys += " preferences.bequest_threshold=0.3"
    keys += " income.stock_correlation=0.5 annuity.fee=0.01" * (model == "vilda")
    assert short(model, keys)["diagnostics"].euler_mean < -3.5


@pytest.mark.parametrize(
    ("model", "none"),
    [("vilda", "annuity.kind=none"), ("pla", "annuity.available=false"), ("longevity_bond", "")],
)
def test_with_nothing_priced_a_private_hazard_is_the_pools(model, none):
    own, pool = (
        short(model, f"{none} mortality=lee_carter {key}=1.7", "welfare,profiles")
        for key in ("household.hazard_scale", "mortality.multiplier")
    )
    for output, name in (("welfare", "certainty_equivalent"), ("profiles", "consumption")):
        np.testing.assert_allclose(own[output][name], pool[output][name], rtol=1e-3, atol=1e-5)


@pytest.mark.parametrize("model", ["vilda", "pla"])
def test_a_rule_never_raises_the_value_and_every_output_follows_it(model):
    rule = "household.stock_share=[[80,0.9],[95,0]]"
    assert equivalent(model, rule) < equivalent(model)
    tree = short(model, f"{rule} {GIVING} numerics=draft", "solution,panel")
    shares = tree["solution"].stock_share
    expected = np.interp(shares.age, [80, 95], [0.9, 0])
    for extreme in (shares.min, shares.max):
        np.testing.assert_allclose(extreme(set(shares.dims) - {"age"}), expected, atol=1e-6)
    panel = tree["panel"]
    liquid = panel.stock_share / (panel.stock_share + panel.bond_share if model == "pla" else 1)
    np.testing.assert_allclose(liquid.max("life"), expected, atol=1e-5)


@pytest.mark.parametrize("kind", ["participating", "non_participating"])
def test_simulated_lives_have_the_utility_that_the_solver_expects(kind):
    """CRRA with a bequest, summed over each life by hand, with its estate after returns."""
    keys = (
        f"annuity.kind={kind} {GIVING} preferences.bequest_threshold=2 preferences.bequest_weight=3"
    )
    keys += " preferences.risk_aversion=3 household.hazard_scale=2 income.stock_correlation=0.8"
    keys += (
        " income.permanent_sd=0 annuity.fee=0.03 annuity.payout_age=84 annuity.last_purchase_age=87"
    )
    keys += " income.profile=[0,0,0] household.stock_share=0"
    keys += " annuity.fund_share=0.7 simulation.keep=40000"
    tree = short("vilda", keys, "welfare,panel")
    panel = tree["panel"]
    alive = panel.consumption.notnull()
    dies = alive & ~alive.shift(age=-1, fill_value=False)
    discount, estate = 0.96 ** (panel.age - 78), (2 + 1.02 * panel.liquid_wealth).where(dies)
    years = (discount * (alive + 0.96 * 3 * dies)).sum("age")
    utility = (discount * (panel.consumption**-2 + (0.96 * 3 * estate**-2).fillna(0))).sum("age")
    excess = utility - years * tree["welfare"].certainty_equivalent ** -2
    assert abs(excess.mean()) < 3 * excess.std() / 200 < 0.01 * utility.mean()
    assert (panel.payouts.sel(age=slice(None, 83)).fillna(0) == 0).all()
    assert panel.purchases.sel(age=slice(84, 87)).max() > 0
    assert (panel.purchases.sel(age=slice(88, None)).fillna(0) == 0).all()


def test_simulated_wages_have_the_correlation_asked_for():
    keys = "annuity.kind=none household.stock_share=1 income.transitory_sd=0 simulation.keep=4000"
    panel = short("vilda", f"{keys} income.stock_correlation=0.6", "panel")["panel"]
    first, second = panel.sel(age=78), panel.sel(age=79)
    logs = np.log([second.income, (second.cash - second.income) / first.liquid_wealth])
    logs = logs[:, np.isfinite(logs).all(axis=0)]
    assert np.corrcoef(logs)[0, 1] == pytest.approx(0.6, abs=0.035)
    assert logs[0].std() == pytest.approx(0.1, rel=0.04)


def test_a_fixed_annuity_pays_the_same_each_year_less_its_fee():
    keys = "annuity.kind=non_participating annuity.fund_share=0 annuity.air=0.02 annuity.fee=0.01"
    tree = short("vilda", keys, "panel,pricing")
    paid = tree["panel"].payouts.sel(age=[83, 84]).dropna("life")
    np.testing.assert_allclose(paid[:, 1], 0.99 * paid[:, 0], rtol=1e-6)
    assert paid.min() > 0
    promised = tree["pricing"].payout.sel(age=[83, 84]).transpose("age", ...)
    np.testing.assert_allclose(promised[1], 0.99 * promised[0])


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("preferences.eis", 0.4),
        ("preferences.bequest_weight", 5),
        ("preferences.bequest_threshold", 0.7),
        ("household.hazard_scale", 1.3),
        ("household.stock_share", 0.9),
        ("annuity.fund_share", 0.9),
        ("annuity.fee", 0.012),
        ("annuity.payout_age", 87),
        ("annuity.first_purchase_age", 80),
        ("annuity.last_purchase_age", 79),
        ("income.stock_correlation", 0.3),
    ],
)
def test_a_search_for_any_key_finds_the_benchmarks_own_value(key, value):
    search = f"break_even.parameter={key} break_even.benchmark={{{key}:{value}}} {GIVING}"
    search += " break_even.ages=[78] break_even.wealth=[6] numerics=draft"
    search += " break_even.range=[0.7,1]" * key.endswith("share")
    search += " break_even.range=[84,90]" * key.endswith("payout_age")
    table = short("vilda", search, "break_even")["break_even"]
    assert table["status"].item() == "ok"
    assert abs(table.break_even.item() - value) <= min(table.error.item(), 0.01 * value)


def test_a_search_for_an_age_runs_straight_between_whole_ages():
    cell = "break_even.ages=[78] break_even.wealth=[5]"
    search = "break_even.parameter=annuity.payout_age break_even.benchmark={annuity.loading:0.3}"
    root = short("vilda", f"{cell} {search}", "break_even")["break_even"].break_even.item()
    before, after = (equivalent("vilda", f"annuity.payout_age={int(root) + n}") for n in (0, 1))
    target = equivalent("vilda", "annuity.loading=0.3")
    assert root % 1 == pytest.approx((before - target) / (before - after), abs=0.15)
    assert 0.2 < root % 1 < 0.95


def income_file(folder, ages, currency, name="income.csv"):
    logs = 0.1682 * ages - 0.0323 * ages**2 / 10 + 0.002 * ages**3 / 100
    rows = [
        f"{age};{currency * np.exp(x):.6f}".replace(".", ",")
        for age, x in zip(ages, logs, strict=True)
    ]
    (folder / name).write_text("\n".join(["Wages of the cohort", "Age;Income (EUR)", *rows]))
    return f"income.file={folder / name}"


@pytest.mark.parametrize(
    ("model", "same", "flat"),
    [
        ("vilda", "", "income.profile=[0,0,0]"),
        (
            "longevity_bond",
            "income.profile=[0,0.1682,-0.0323,0.002]",
            f"income.profile=[{0.1682 * 62 - 0.00323 * 62**2 + 2e-5 * 62**3},0,0,0]",
        ),
    ],
)
def test_an_income_file_in_any_currency_replaces_the_polynomial(model, same, flat, tmp_path):
    expected = equivalent(model, same)
    assert equivalent(model, flat) != pytest.approx(expected, rel=1e-4)
    for currency in (1, 3500):
        file = income_file(tmp_path, np.arange(60, 85), currency, f"{currency}.csv")
        assert equivalent(model, f"{flat} {file}") == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("ages", "currency", "message"),
    [
        ([78, 79, 81], 1, "lacks 1 of the working ages 78 to 81, the first being 80"),
        ([78, 79, 80, 81, 81], 1, "the age 81 twice"),
        ([78, 79, 80, 81], 0, "must be above 0"),
    ],
)
def test_an_income_file_with_a_gap_is_refused(ages, currency, message, tmp_path):
    with pytest.raises(lifesweep.InputError, match=message):
        short("vilda", income_file(tmp_path, np.array(ages), currency))


@pytest.mark.parametrize(
    ("model", "overrides", "reason"),
    [
        ("pla", "annuity.fund_share=0.5", "no meaning in the model pla.*equity_share"),
        ("pla", "income.stock_correlation=0.1", "pension has no shocks"),
        ("longevity_bond", "annuity.fee=0.01", "no annuity is on sale"),
        ("longevity_bond", "household.stock_share=0.5", "no stocks"),
        ("longevity_bond", "break_even.parameter=annuity.fee", "no annuity is on sale"),
        (
            "longevity_bond",
            "preferences.bequest=altruistic preferences.bequest_threshold=1",
            "is for joy_of_giving",
        ),
        ("pooling", "preferences.eis=0.5", "no meaning in the model pooling"),
        ("vilda", "household.stock_share=60", "from 0 to 1"),
        ("vilda", "annuity.fund_share=[20,0.8]", "pairs of age and share"),
        ("vilda", "annuity.fund_share=[[60,0.8],[20,0]]", "ages must rise"),
        ("vilda", "annuity.payout_age=125", "nothing would ever be paid"),
        ("vilda", "annuity.last_purchase_age=120", "must be below household.last_age"),
        ("vilda", "annuity.first_purchase_age=70", "is 66, but purchases start at 70"),
    ],
)
def test_what_has_no_meaning_is_refused_with_the_reason(model, overrides, reason):
    with pytest.raises(lifesweep.InputError, match=reason):
        solved(model, overrides)


@pytest.mark.parametrize(
    ("overrides", "warned"),
    [
        ("preferences.bequest_weight=5,10", "bequest_weight has no effect in any scenario: set"),
        ("preferences.bequest_weight=5 preferences.bequest=none,joy_of_giving", ""),
        ("annuity.kind=none annuity.fee=0.01", "annuity.fee has no effect"),
        ("annuity.kind=none,participating annuity.fee=0.01", ""),
        ("market.stock_sd=0 income.stock_correlation=0.2", "market.stock_sd is 0"),
    ],
)
def test_a_key_that_no_scenario_uses_gets_a_warning(overrides, warned, capsys, tmp_path):
    out = str(tmp_path / "store")
    assert main(["plan", "loadings", "annuity.loading=0", *overrides.split(), "--out", out]) == 0
    said = capsys.readouterr().err
    assert warned in said
    assert ("lifesweep: Warning:" in said) == bool(warned)
