"""Each kind's process against its equations, and what it refuses."""

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy.integrate import quad

from lifesweep.mortality import shipped
from lifesweep.mortality.kinds import AnyMortality
from lifesweep.mortality.laws import Exponential, GompertzMakeham
from lifesweep.mortality.lee_carter import LeeCarter, RenshawHaberman
from lifesweep.mortality.life_table import LifeTable
from lifesweep.mortality.states import MortalityStates
from lifesweep.mortality.survival import from_age, life_expectancy, survival_curve

KINDS = ["cbd", "exponential", "gompertz", "life_table", "lee_carter", "renshaw_haberman"]
OWN_FIT = {"first_age": 60, "a": [-4, -3, -2], "b": [0.5, 0.3, 0.2], "k": 1, "drift": -1, "sd": 2}
make = TypeAdapter(AnyMortality).validate_python


@pytest.mark.parametrize("kind", KINDS)
def test_scales_switch_off_shocks_and_trend(kind):
    mortality = make({"kind": kind, "trend_scale": 0, "shock_scale": 0})
    assert mortality in {make(mortality.model_dump(mode="json"))}
    young, old = mortality.process(30, 110), mortality.process(65, 110)
    assert young.factors == 0
    assert not young.drift.any()
    np.testing.assert_allclose(young.trend[35:], old.trend)


def test_cumulative_hazard_integrates_the_hazard():
    law = GompertzMakeham(makeham=0.002)
    exact = quad(lambda x: 0.002 + np.exp((x - 81) / 11.5) / 11.5, 65.5, 90)[0]
    assert law.cumulative_hazard(65.5, 24.5) == pytest.approx(exact)
    curve = survival_curve(law.process(65, 100))
    np.testing.assert_allclose(curve, np.exp(-law.cumulative_hazard(65, np.arange(36))))
    assert Exponential().cumulative_hazard([20, 70], 10) == pytest.approx([0.5, 0.5])


def test_lee_carter_follows_its_equation_from_any_age():
    fit = shipped.columns("lee_carter_us_female")
    process = LeeCarter(sex="female").process(50, 110)
    k = fit["k_2007"][0] - 0.496 * 20 + 5.811 * 1.5
    assert process.survival(70, [1.5]) == pytest.approx(
        np.exp(-np.exp(fit["a"][40] + fit["b"][40] * k))
    )
    assert (process.step_sd == 1).all()
    assert process.drift[20] == pytest.approx(-0.496 * fit["b"][40])


@pytest.mark.parametrize("sd", [0, 1.861])
def test_an_uncertain_drift_adds_its_variance(sd):
    process = LeeCarter(sd=sd, drift_se=0.2, shock_scale=2).process(30, 110)
    unit = process.exposure[0, 0] / LeeCarter().calibration().b[0]
    assert unit**2 * process.variance(67) == pytest.approx(4 * (37 * sd**2 + (37 * 0.2) ** 2))


def test_an_own_fit_replaces_the_shipped_one():
    process = RenshawHaberman(**OWN_FIT, cohort_effect=0.1).process(61, 62)
    assert process.trend == pytest.approx([-3 + 0.3 + 0.1, -2 + 0.1])
    assert process.exposure[:, 0] == pytest.approx([0.6, 0.4])


@pytest.mark.parametrize("sex", ["male", "female"])
@pytest.mark.parametrize("projection", ["historical", "us_ssa", "uk_gad"])
def test_the_later_cohort_lives_longer(sex, projection):
    early, late = (
        RenshawHaberman(sex=sex, projection=projection, cohort=cohort).process(30, 110)
        for cohort in (1910, 1930)
    )
    assert 40 < life_expectancy(early) < life_expectancy(late) - 1 < 52
    # Women's curves cross in the nineties.
    assert (survival_curve(late) >= survival_curve(early))[: 90 - 30].all()


def test_a_shipped_cohort_is_the_same_from_any_age():
    cohort = RenshawHaberman()
    whole = from_age(cohort.process(30, 110), 65)
    np.testing.assert_allclose(cohort.process(65, 110).trend, whole.trend)


def test_certain_death_and_certain_survival_stay_finite():
    table = LifeTable(first_age=60, q=[0, 0.5, 1, 1])
    process = table.process(60, 62)
    assert np.isfinite(process.trend).all()
    assert table.death_probabilities(61).tolist() == [0.5, 1]
    assert MortalityStates(process, [], []).annuity_due(1, 62)[0] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("settings", "ages", "remedy"),
    [
        ({"kind": "life_table"}, (20, 120), "household.last_age to 115"),
        ({"kind": "life_table", "first_age": 60, "q": [0.1, 1, 1]}, (60, 62), "last_age to 61"),
        ({"kind": "lee_carter"}, (20, 110), "household.age from 30"),
        ({"kind": "gompertz", "dispersion": 2}, (20, 120), "Lower household.last_age"),
        ({"kind": "life_table", "q": [0.1]}, (0, 0), "give both"),
        ({"kind": "life_table", "q": [1], "first_age": 0, "sex": "female"}, (0, 0), "do nothing"),
        ({"kind": "lee_carter", **OWN_FIT, "sd": None}, (60, 61), "set mortality.sd"),
        ({"kind": "lee_carter", **OWN_FIT, "b": [1]}, (60, 61), "differ in length"),
        ({"kind": "lee_carter", **OWN_FIT, "sex": "female"}, (60, 61), "do nothing"),
        ({"kind": "renshaw_haberman", **OWN_FIT}, (60, 61), "set mortality.cohort_effect"),
    ],
)
def test_refusals_name_the_remedy(settings, ages, remedy):
    with pytest.raises(ValueError, match=remedy):
        make(settings).check(*ages)


def test_an_edited_file_is_read_again(tmp_path):
    file = tmp_path / "table.csv"
    for q in (0.1, 0.25):
        file.write_text(f"Age,q\n60,{q}\n61,1\n")
        assert LifeTable(file=file).death_probabilities(60).tolist() == [q, 1]


@pytest.mark.parametrize(
    "text",
    ["age,e\n60,0.1", "age,q", "age,q\n60,0,1", "age,q\n60,12", "age,q\n60,nan", "age,q\n60,"]
    + [f"age,q\n60,0.1\n{age},0.2" for age in (60, 62)],
)
def test_a_doubtful_file_is_refused(tmp_path, text):
    (file := tmp_path / "table.csv").write_text(text)
    with pytest.raises(ValueError, match=r"table\.csv"):
        LifeTable(file=file).check(60, 60)
