"""`lifesweep fit`, from a file of simulated rates to a sweep's mortality."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.special import expit

from lifesweep.cli import main
from lifesweep.errors import NumericalError
from lifesweep.mortality.fitting import estimate
from lifesweep.mortality.fitting.gompertz import fit_gompertz
from lifesweep.mortality.laws import GompertzMakeham
from lifesweep.mortality.rates import Rates
from lifesweep.scenarios.compose import compose
from lifesweep.scenarios.sweep_file import SweepFile

AGES = np.arange(30, 101)
FACTORS = np.array([[-10, 0.09], [-10.1, 0.091], [-10.1, 0.09], [-10.3, 0.092], [-10.4, 0.092]])


@pytest.fixture(autouse=True)
def rates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("q", expit(FACTORS @ [AGES**0, AGES]))


def write(measure, by_year):
    rows = [
        f"{year},{age},{value}\n"
        for year, values in enumerate(by_year, 2000)
        for age, value in zip(AGES, values, strict=True)
    ]
    Path("rates.csv").write_text(f"year,age,{measure}\n" + "".join(rows))


def fit(arguments):
    model, *rest = arguments.split()
    assert main(["fit", model, "rates.csv", "--out", "fit.yaml", *rest]) == 0
    return yaml.safe_load(Path("fit.yaml").read_text())


def mortalities(model, overrides):
    sweep = compose(SweepFile("test", settings={"model": model}), overrides.split())
    return [scenario.build().parameters.mortality for scenario in sweep.scenarios]


def test_cbd_recovers_its_factors():
    found = fit("cbd")
    names = ["level", "slope", "level_drift", "slope_drift", "level_variance", "covariance"]
    assert [found[name] for name in names] == pytest.approx(
        [-10.4, 0.092, -0.1, 0.0005, 0.02 / 3, -0.0001]
    )


def test_lee_carter_prints_and_records_its_estimates(capsys):
    a, b, k = AGES / 12 - 9.5, AGES / AGES.sum(), np.array([4, 3, 0, -1, -6])
    write("m", np.exp(a + np.outer(k, b)))
    found = fit("lee_carter")
    assert [found["drift"], found["sd"], found["k"]] == pytest.approx([-2.5, (11 / 3) ** 0.5, -6])
    assert found["a"] + found["b"] == pytest.approx([*a, *b])
    assert "drift: -2.5\n" in capsys.readouterr().out
    assert {"# source: rates.csv", "# ages: 30-100"} <= set(
        Path("fit.yaml").read_text().split("\n")
    )


@pytest.mark.parametrize("makeham", [0, 0.002])
def test_gompertz_recovers_its_law(makeham):
    law = GompertzMakeham(mode=87, dispersion=9.5, makeham=makeham)
    write("q", [-np.expm1(-law.cumulative_hazard(AGES, 1))])
    found = fit("gompertz")
    assert [found["mode"], found["dispersion"]] == pytest.approx([87, 9.5], rel=1e-6)
    assert found["makeham"] == pytest.approx(makeham, abs=1e-8)


def test_gompertz_says_if_it_does_not_converge():
    m = GompertzMakeham(makeham=0.002).cumulative_hazard(AGES, 1)
    with pytest.raises(NumericalError, match="did not converge"):
        fit_gompertz(Rates(range(30, 101), range(2000, 2001), m[:, None]), most_evaluations=2)


def simulate_cohorts():
    random, years = np.random.default_rng(1), np.arange(15)[:, None]
    k = np.cumsum(random.normal(-1, 2, (15, 1)), axis=0)
    effect = random.normal(0, 0.03, 85)[years - AGES + 100]
    write("m", np.exp(AGES / 12 - 9.5 + k * (120 - AGES) / 4000 + effect))
    return effect


def test_renshaw_haberman_takes_the_effect_of_the_cohort_asked_for():
    effect = simulate_cohorts()
    born = 2000 + np.arange(15)[:, None] - AGES
    line = np.polyfit(born.ravel(), effect.ravel(), 1)
    expected = effect[born == 1950][0] - np.polyval(line, 1950)
    found = fit("renshaw_haberman --cohort 1950")["cohort_effect"]
    assert found == pytest.approx(expected, abs=2e-3)


def test_a_fit_that_does_not_converge_writes_nothing(monkeypatch, capsys):
    simulate_cohorts()
    hasty = partial(estimate.fit_renshaw_haberman, most_iterations=1)
    monkeypatch.setattr(estimate, "fit_renshaw_haberman", hasty)
    assert main(["fit", "renshaw_haberman", "rates.csv", "--out", "fit.yaml"]) == 1
    assert "did not converge" in capsys.readouterr().err
    assert not Path("fit.yaml").exists()


@pytest.mark.parametrize("kind", ["cbd", "lee_carter", "renshaw_haberman", "gompertz --year 2004"])
def test_a_fit_is_the_mortality_of_every_model(kind):
    simulate_cohorts()
    found = fit(kind)
    ages = "household.age=30 household.last_age=100"
    for model, overrides in {
        "vilda": ages,
        "longevity_bond": ages,
        "pla": "",
        "pooling": "" if "gompertz" in kind else "mortality.shock_scale=0 household.last_age=100",
    }.items():
        (mortality,) = mortalities(model, f"mortality=fit.yaml {overrides}")
        assert mortality.model_dump(mode="json", include=set(found)) == found


def test_the_year_of_a_file_can_be_an_axis():
    keys = "mortality.kind=life_table mortality.file=rates.csv mortality.column=3"
    tables = mortalities("pooling", f"{keys} mortality.year=2000,2004 household.last_age=100")
    found = [table.death_probabilities(65)[0] for table in tables]
    assert found == pytest.approx(expit(FACTORS[[0, 4]] @ [1, 65]))


def test_only_a_fit_and_its_plot_are_overwritten(capsys):
    assert fit("cbd --years 2000-2003 --plot fit.png") != fit("cbd --plot fit.png")
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG")
    for flag, name in (("--out", "sweep.yaml"), ("--plot", "paper.pdf")):
        Path(name).write_text("mine")
        assert main(["fit", "cbd", "rates.csv", flag, name]) == 2
        assert "did not write it" in capsys.readouterr().err
        assert Path(name).read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cbd --ages 20-100", "cover the ages 30 to 100"),
        ("cbd --ages 90-40", "from low to high"),
        ("cbd --years 2000-2001", "at least 3 years"),
        ("cbd --cohort 1950", "does not apply"),
        ("cbd --out fit.txt", "must end in .yaml"),
        ("cbd --measure m", "--measure m"),
        ("gompertz", "--year 2004"),
        ("gompertz --years 2000-2004", "one table"),
        ("renshaw_haberman --cohort 1800", "1900 to 1974"),
    ],
)
def test_a_mistake_gets_one_message(arguments, message, capsys):
    model, *rest = arguments.split()
    assert main(["fit", model, "rates.csv", *rest]) == 2
    output, error = capsys.readouterr()
    assert (output, error.count("\n")) == ("", 1)
    assert message in error


@pytest.mark.parametrize("cell", [0, np.nan, 1])
def test_an_unusable_rate_is_named_with_the_ages_that_avoid_it(cell, capsys):
    q = expit(FACTORS @ [AGES**0, AGES])
    q[2, -3] = cell
    write("q", q)
    assert main(["fit", "cbd", "rates.csv"]) == 2
    error = capsys.readouterr().err
    assert "age 98 in 2002" in error
    assert "--ages 30-97" in error
    assert fit("cbd --ages 30-97")["level"] == pytest.approx(-10.4)
