"""Likelihood, clipping, closing and the bootstrap, through `lifesweep fit` on invented counts."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import optimize, special, stats

import lifesweep
from lifesweep.cli import main
from lifesweep.errors import NumericalError
from lifesweep.mortality.fitting import bootstrap
from lifesweep.plots.fit import fit_figure

SAMPLES = Path(__file__).parents[3] / "shared/data/samples"
AGES, YEARS = np.arange(60, 68), np.arange(2000, 2009)
BORN = YEARS - AGES[:, None]
LIKELIHOOD = "--method likelihood"


def invent(lives=3e6, ages=AGES, years=YEARS, youngest=60):
    """By default the youngest age has so few lives that some of its cells have no deaths."""
    random = np.random.default_rng(4)
    k = np.cumsum(random.normal(-0.8, 0.7, len(years)))
    logs = -10 + 0.1 * ages[:, None] + np.outer(np.linspace(0.13, 0.12, len(ages)), k - k.mean())
    exposures = np.rint(lives * random.uniform(0.7, 1.3, logs.shape))
    exposures[0] = np.rint(exposures[0] * youngest / lives)
    return random.poisson(exposures * np.exp(logs)).astype(float), exposures


def write(deaths, exposures, ages=AGES, years=YEARS):
    rows = [
        f"{year},{age},{deaths[x, t]},{exposures[x, t]}\n".replace("nan", "")
        for t, year in enumerate(years)
        for x, age in enumerate(ages)
    ]
    Path("counts.csv").write_text("year,age,deaths,exposures\n" + "".join(rows))


@pytest.fixture(autouse=True)
def counts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(*invent())


@pytest.fixture
def fit(capsys):
    """The settings that a fit writes, with the figures that it prints, and all of its text."""

    def run(arguments, files=("counts.csv",)):
        model, *rest = arguments.split()
        assert main(["fit", model, *map(str, files), "--out", "fit.yaml", *rest]) == 0
        text = capsys.readouterr().out
        printed = re.findall(r"^(deviance|AIC|BIC|log-likelihood): (.*)", text, re.MULTILINE)
        settings = yaml.safe_load(Path("fit.yaml").read_text())
        return {name: float(value) for name, value in printed} | settings | {"text": text}

    return run


def kept(clip):
    return (BORN.min() + clip <= BORN) & (BORN.max() - clip >= BORN)


def least(loss, start):
    return optimize.minimize(loss, start, jac="3-point", options={"gtol": 1e-7}).x


def assert_quality(found, log_likelihoods, saturated, parameters):
    total = log_likelihoods.sum()
    expected = {
        "deviance": 2 * (saturated.sum() - total),
        "AIC": 2 * parameters - 2 * total,
        "BIC": parameters * np.log(log_likelihoods.size) - 2 * total,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize(
    ("model", "method", "clip"),
    [
        ("lee_carter", "likelihood", 0),
        ("lee_carter", "likelihood", 2),
        ("lee_carter", "least_squares", 2),
        ("renshaw_haberman", "likelihood", 2),
    ],
)
def test_one_index_against_a_general_optimiser(fit, model, method, clip):
    deaths, exposures = invent(6000, youngest=60 if method == "likelihood" else 6000)
    assert (deaths == 0).any() == (method == "likelihood")
    write(deaths, exposures)
    used = kept(clip)
    cohort = BORN[used] - BORN[used].min()
    effects = cohort.max() - 1 if model == "renshaw_haberman" else 0

    def unpack(x):
        a, b, k, effect = np.split(x, [8, 15, 23])
        b, k = np.append(b, 1 - b.sum()), np.append(k, -k.sum())
        effect = np.pad(effect, (0, cohort.max() + 1 - effects))[cohort]
        effect = effect - np.polyval(np.polyfit(cohort, effect, 1), cohort) if effects else 0
        return a, b, k, (a[:, None] + np.outer(b, k))[used] + effect

    def loss(x):
        logs = unpack(x)[3]
        if method == "least_squares":
            return 100 * np.sum((logs - np.log(deaths / exposures)[used]) ** 2)
        means = exposures[used] * np.exp(np.minimum(logs, 5))
        return special.kl_div(deaths[used], means).sum()

    start = np.r_[-10 + 0.1 * AGES, np.full(7, 1 / 8), np.linspace(3, -2, 8), np.zeros(effects)]
    a, b, k, logs = unpack(least(loss, start))
    found = fit(f"{model} --method {method} --clip-cohorts {clip}")
    assert [*found["a"], *found["b"], found["k"], found["drift"], found["sd"]] == pytest.approx(
        [*a, *b, k[-1], np.diff(k).mean(), np.diff(k).std(ddof=1)], abs=2e-5
    )
    if method == "likelihood":
        chance = stats.poisson.logpmf
        fitted = chance(deaths[used], exposures[used] * np.exp(logs))
        assert_quality(found, fitted, chance(deaths, deaths)[used], len(start))


@pytest.mark.parametrize("clip", [0, 3])
def test_binomial_cbd_against_a_general_optimiser(fit, clip):
    deaths, lives = invent()
    write(deaths, lives - deaths / 2)
    used = kept(clip)

    def chances(x):
        q = special.expit(x[:9] + np.outer(AGES - 64, x[9:]) / 10)
        return stats.binom.logpmf(deaths, lives, q)[used]

    x = least(lambda x: -chances(x).sum(), np.repeat([-3.5, 1.0], 9))
    level, slope = x[:9] - 6.4 * x[9:], x[9:] / 10
    found = fit(f"cbd {LIKELIHOOD} --clip-cohorts {clip}")
    names = ("level", "slope", "level_drift", "covariance")
    expected = level[-1], slope[-1], np.diff(level).mean(), np.cov(np.diff([level, slope]))[0, 1]
    assert [found[name] for name in names] == pytest.approx(expected, rel=1e-4)
    assert_quality(found, chances(x), stats.binom.logpmf(deaths, lives, deaths / lives)[used], 18)


@pytest.mark.parametrize("table", ["--year 1990", "--cohort 1930"])
def test_poisson_gompertz_against_a_general_optimiser(fit, table):
    ages, years, random = np.arange(30, 91), np.arange(1960, 2021), np.random.default_rng(1)

    def hazards(mode, dispersion, makeham):
        return makeham / 1e3 + np.diff(np.exp((np.arange(30, 92) - mode) / dispersion))

    exposures = np.rint(random.uniform(200, 900, (61, 61)))
    deaths = random.poisson(exposures * hazards(85, 9, 3)[:, None])
    write(deaths, exposures, ages, years)
    cells = (ages - 30, 30 if "year" in table else ages - 30)
    deaths, exposures = deaths[cells], exposures[cells]
    assert (deaths == 0).any()

    def chances(x):
        return stats.poisson.logpmf(deaths, exposures * hazards(*x))

    x = least(lambda x: -chances(x).sum(), [85, 9, 3])
    found = fit(f"gompertz {LIKELIHOOD} {table}")
    assert [found["mode"], found["dispersion"], 1e3 * found["makeham"]] == pytest.approx(x, 1e-5)
    assert_quality(found, chances(x), stats.poisson.logpmf(deaths, deaths), 3)


@pytest.mark.parametrize("method", ["least_squares", "likelihood"])
@pytest.mark.parametrize("model", ["lee_carter", "renshaw_haberman", "cbd"])
def test_clipped_cohorts_have_no_weight(fit, model, method):
    deaths, exposures = invent(youngest=3e5)
    write(deaths, exposures)
    before = fit(f"{model} --method {method} --clip-cohorts 2")
    deaths[~kept(2)] = [0, np.nan, 1, 900, 0, 2]
    write(deaths, exposures)
    assert fit(f"{model} --method {method} --clip-cohorts 2") == before


def test_a_cell_without_exposure_is_counted_and_has_no_weight(fit):
    deaths, exposures = invent()
    deaths[3, 3], exposures[3, 3] = 0, 1e-9
    write(deaths, exposures)
    nearly = fit(f"lee_carter {LIKELIHOOD}")
    exposures[3, 3] = 0
    write(deaths, exposures)
    found = fit(f"lee_carter {LIKELIHOOD}")
    assert found["b"] == pytest.approx(nearly["b"], abs=1e-6)
    assert "nobody was exposed (1 here)" in found["text"] and "in 71 cells" in found["text"]


def test_a_likelihood_without_a_maximum_writes_nothing(capsys):
    # Deaths in the year of highest k alone: that age's b can grow for ever.
    deaths, exposures = invent()
    deaths[0], deaths[1:, 0] = [5] + [0] * 8, 2 * deaths[1:, 0]
    write(deaths, exposures)
    arguments = f"fit lee_carter counts.csv {LIKELIHOOD} --out f.yaml --plot f.png --bootstrap 3"
    assert main(arguments.split()) == 1
    output, error = capsys.readouterr()
    assert "did not converge" in error and not output
    assert [path.name for path in Path().iterdir()] == ["counts.csv"]


def test_the_plot_has_the_residuals_that_make_up_the_deviance(fit, monkeypatch):
    figures = []

    def keep(*arguments):
        figures.append(fit_figure(*arguments))
        return figures[-1]

    monkeypatch.setattr("lifesweep.plots.fit.fit_figure", keep)
    found = fit(f"renshaw_haberman {LIKELIHOOD} --clip-cohorts 2 --ages 61-67 --plot fit.png")
    panels = {axes.get_title(): axes for axes in figures[0].axes}
    for title, labels in (("Residuals by age", AGES[1:]), ("Residuals by year", YEARS)):
        places, residuals = panels[title].lines[0].get_data()
        assert set(places) == set(labels)
        assert np.nansum(residuals**2) == pytest.approx(found["deviance"], abs=0.006)


def cases():
    with open("fit.cases.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    return {key: np.array([yaml.safe_load(row[key]) for row in rows]) for key in rows[0]}


@pytest.mark.parametrize("method", ["least_squares", "likelihood"])
def test_the_bootstrap_has_the_errors_of_the_data_and_of_the_walk(fit, method):
    deaths, exposures = invent(1e6, youngest=1e6)
    write(deaths, exposures)
    found = fit(f"lee_carter --method {method} --bootstrap 300")
    drawn = cases()
    assert list(drawn)[:3] == ["case", "mortality.kind", "mortality.drift"]
    drift, sd = drawn["mortality.drift"], drawn["mortality.sd"]
    assert drift.mean() == pytest.approx(found["drift"], abs=0.04)
    assert drift.std() == pytest.approx(found["sd"] / 8**0.5, rel=0.15)
    assert stats.kstest(7 * (sd / found["sd"]) ** 2, "chi2", (7,)).pvalue > 0.001
    # An age's a is about the mean of its log rates, each with a variance of 1 / deaths.
    errors = drawn["mortality.a"].std(axis=0) / (np.sqrt((1 / deaths).sum(axis=1)) / 9)
    assert np.median(errors) == pytest.approx(1, abs=0.2)


def test_the_bootstrap_of_cbd_keeps_its_covariance(fit):
    found = fit(f"cbd {LIKELIHOOD} --bootstrap 300")
    drawn = cases()
    for name in ("level_variance", "covariance", "slope_variance"):
        assert drawn[f"mortality.{name}"].mean() == pytest.approx(found[name], rel=0.1)
    deaths, lives = (column[:, -1] for column in invent())
    q = special.expit(found["level"] + found["slope"] * AGES)
    design = np.array([AGES**0, AGES])
    variance = np.linalg.inv(design * (lives + deaths / 2) * q * (1 - q) @ design.T)[1, 1]
    assert drawn["mortality.slope"].std() == pytest.approx(variance**0.5, rel=0.15)


def test_a_seed_fixes_the_cases_and_only_a_fits_own_are_replaced(fit, capsys):
    def made(seed):
        fit(f"gompertz --year 2000 {LIKELIHOOD} --bootstrap 3 --seed {seed}")
        return Path("fit.cases.csv").read_text()

    assert made(1) == made(1) != made(2)
    assert main(f"fit cbd counts.csv {LIKELIHOOD} --out fit.yaml".split()) == 0
    assert "from an earlier fit" in capsys.readouterr().err
    Path("fit.cases.csv").write_text("case,market.rate\nmine,0.02\n")
    assert main(f"fit cbd counts.csv {LIKELIHOOD} --out fit.yaml --bootstrap 3".split()) == 2
    assert "mine" in Path("fit.cases.csv").read_text()


def test_a_failed_refit_is_not_dropped(monkeypatch, capsys):
    def fail(*arguments):
        raise NumericalError("the fit did not converge")

    monkeypatch.setattr(bootstrap, "refit", fail)
    assert main(f"fit cbd counts.csv {LIKELIHOOD} --out fit.yaml --bootstrap 3".split()) == 1
    assert "refit 1 of the bootstrap failed" in capsys.readouterr().err
    assert not list(Path().glob("fit*"))


@pytest.mark.parametrize("model", ["lee_carter --close 120", "cbd"])
def test_the_cases_of_a_fit_put_an_interval_on_a_result(fit, model):
    ages = np.arange(64, 90)
    write(*invent(1e5, ages, youngest=1e5), ages)
    found = fit(f"{model} {LIKELIHOOD} --bootstrap 12")
    assert ("ages 90 to 120 follows Kannisto" in found["text"]) == ("close" in model)
    trend = ["mortality.shock_scale=0"]
    centre = lifesweep.solve("pooling", ["mortality=fit.yaml", *trend])["welfare"]["pooling_value"]
    overrides = ["cases=fit.cases.csv", "cluster=inline", *trend]
    values = lifesweep.run("pooling", overrides, "store", progress=False)["welfare"][
        "pooling_value"
    ]
    assert len(set(values.values)) == 12 and values.min() < centre.item() < values.max()


@pytest.mark.parametrize(
    ("arguments", "cells", "count", "message"),
    [
        ("lee_carter", (0, 0), 0, "--method likelihood takes cells with no deaths"),
        (f"lee_carter {LIKELIHOOD}", (0, ...), 0, "age 60 has no deaths"),
        (f"cbd {LIKELIHOOD}", (..., 2), 0, "year 2002 has no deaths"),
        (f"renshaw_haberman {LIKELIHOOD}", (0, -1), 0, "cohort 1948 has no deaths"),
        (f"lee_carter {LIKELIHOOD}", (7, 1), np.nan, "age 67 in 2001 has a missing count"),
        (f"cbd {LIKELIHOOD}", (0, 1), 200, "more deaths than its initial exposure"),
        (
            f"renshaw_haberman {LIKELIHOOD} --clip-cohorts 2 --cohort 1934",
            (1, 1),
            9,
            "1935 to 1946",
        ),
        ("cbd --clip-cohorts 7", (1, 1), 9, "Clip 6 at most"),
        ("cbd --clip-cohorts -1", (1, 1), 9, "0 or more"),
        ("gompertz --year 2000 --clip-cohorts 1", (1, 1), 9, "does not apply"),
        ("cbd --close 120", (1, 1), 9, "covers every age"),
        (f"lee_carter {LIKELIHOOD} --close 120", (1, 1), 9, "up to the age 75"),
        (f"lee_carter {LIKELIHOOD} --close 200", (1, 1), 9, "--close 200"),
        ("cbd --bootstrap 5", (1, 1), 9, "Add --out"),
        ("cbd --bootstrap 0 --out f.yaml", (1, 1), 9, "2 or more"),
        ("cbd --seed 1", (1, 1), 9, "without --bootstrap"),
    ],
)
def test_a_mistake_gets_one_message(arguments, cells, count, message, capsys):
    deaths, exposures = invent()
    deaths[cells] = count
    write(deaths, exposures)
    model, *rest = arguments.split()
    assert main(["fit", model, "counts.csv", *rest]) == 2
    output, error = capsys.readouterr()
    assert not output and message in error.splitlines()[-1]


def test_likelihood_needs_counts(capsys):
    rows = [f"{t},{x},{np.exp(x / 10 - 10 - t / 9999)}\n" for t in YEARS for x in AGES]
    Path("rates.csv").write_text("year,age,m\n" + "".join(rows))
    assert main(f"fit lee_carter rates.csv {LIKELIHOOD}".split()) == 2
    assert "needs the numbers of deaths" in capsys.readouterr().err


UK, EW = ("GBR_NP.Deaths_1x1.txt", "GBR_NP.Exposures_1x1.txt"), ("ew_male.csv",)


@pytest.mark.skipif(not SAMPLES.exists(), reason="publishers' files are not shipped")
@pytest.mark.parametrize(
    ("files", "arguments", "expected"),
    [
        (UK, "lee_carter --sex male", "drift -0.651534 sd 0.862615 deviance 12078.93"),
        (UK, "cbd --sex male", "level -11.253279 slope 0.1062016 deviance 17709.26"),
        (UK, "cbd --sex male", "level_drift -0.0401148 slope_drift 0.000288557"),
        (EW, "lee_carter", "drift -0.663604 sd 0.861260 deviance 11534.14"),
        (EW, "cbd --clip-cohorts 3", "level_drift -0.041695 AIC 34697.82"),  # StMoMo's
    ],
)
def test_reference_figures_to_a_unit_of_their_last_digit(fit, files, arguments, expected):
    paths = [SAMPLES / name for name in files]
    found = fit(f"{arguments} {LIKELIHOOD} --ages 55-89 --years 1961-2011", paths)
    for name, text in re.findall(r"(\S+) (\S+)", expected):
        digit = 10.0 ** -len(text.partition(".")[2])
        assert found[name] == pytest.approx(float(text), abs=1.001 * digit)
