"""The fits recover what they simulated, and remake the shipped parameters."""

from pathlib import Path

import numpy as np
import pytest

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality import shipped
from lifesweep.mortality.fitting.lee_carter import fit_lee_carter
from lifesweep.mortality.fitting.remake_shipped import AGES, YEARS, remake
from lifesweep.mortality.fitting.renshaw_haberman import fit_renshaw_haberman
from lifesweep.mortality.rates import Rates
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options

USA = Path(__file__).parents[3] / "shared/data/samples/USA.Mx_1x1.txt"
needs_usa = pytest.mark.skipif(not USA.exists(), reason="the HMD's US rates are not shipped")
HEAD = "Utopia, Death rates (period 1x1)\n\n Year Age Female Male Total\n"


def read_hmd_rates(file, sex):
    return read_mortality([file], Options(sex=sex), "m").rates()


def simulated(noise):
    random = np.random.default_rng(3)
    a, b = np.linspace(-5, -2, 25), np.linspace(3, 1, 25) / 50
    k = np.cumsum(random.normal(-0.6, 1, 40))
    k -= k.mean()
    cohort = np.arange(40) - np.arange(25)[:, None] + 24
    effect = random.normal(0, 0.08, 64)
    effect -= np.polyval(np.polyfit(cohort.ravel(), effect[cohort].ravel(), 1), np.arange(64))
    logs = a[:, None] + np.outer(b, k) + effect[cohort] + random.normal(0, noise, cohort.shape)
    return Rates(range(60, 85), range(1960, 2000), np.exp(logs)), (a, b, k, effect)


def test_exact_rates_give_back_their_parameters():
    rates, truth = simulated(0)
    fit = fit_renshaw_haberman(rates)
    for found, true in zip((fit.a, fit.b, fit.k, fit.cohort_effect), truth, strict=True):
        np.testing.assert_allclose(found, true, atol=1e-5)
    assert fit.cohorts == range(1876, 1940)


def test_noisy_rates_give_cohort_effects_within_their_errors():
    rates, (*_, effect) = simulated(0.02)
    fit = fit_renshaw_haberman(rates)
    assert 0.6 < np.std((fit.cohort_effect - effect) / fit.cohort_se) < 1.5
    assert fit.rms_error < 0.02 < fit_lee_carter(rates).rms_error


def test_an_unfinished_fit_says_so():
    with pytest.raises(NumericalError, match="did not converge"):
        fit_renshaw_haberman(simulated(0.02)[0], most_iterations=1)


@pytest.mark.parametrize("rate", [0, np.nan])
def test_a_rate_without_a_log_is_not_filled_in(rate):
    rates, _ = simulated(0)
    rates.m[2, 3] = rate
    with pytest.raises(InputError, match="age 62 in 1963"):
        fit_lee_carter(rates)


def test_the_reader_keeps_missing_cells_missing(tmp_path):
    (file := tmp_path / "rates.txt").write_text(HEAD + "2000 109 0.5 0.6 0.55\n2000 110+ 1.7 . 1.7")
    rates = read_hmd_rates(file, "male")
    np.testing.assert_array_equal(rates.m, [[0.6], [np.nan]])
    with pytest.raises(InputError, match="ages 109 to 110"):
        rates.within(range(100, 111), rates.years)


def test_deaths_are_not_taken_for_rates(tmp_path):
    file = tmp_path / "deaths.txt"
    file.write_text(HEAD.replace("Death rates", "Deaths") + "2000 60 5 6 11")
    with pytest.raises(InputError, match="death rates"):
        read_hmd_rates(file, "male")


@needs_usa
@pytest.mark.parametrize(
    ("sex", "drift", "sd"), [("male", -0.534, 1.334), ("female", -0.893, 1.178)]
)
def test_lee_carter_gives_the_shipped_calibration(sex, drift, sd):
    fit = fit_lee_carter(read_hmd_rates(USA, sex).within(AGES, YEARS))
    table = shipped.columns(f"lee_carter_us_{sex}")
    found, expected = [*fit.a, *fit.b, fit.k[-1]], [*table["a"], *table["b"], table["k_2007"][0]]
    np.testing.assert_allclose(found, expected, atol=1e-7)
    assert (fit.drift, fit.sd) == pytest.approx((drift, sd), abs=5e-4)


@needs_usa
def test_the_script_remakes_the_shipped_cohorts(tmp_path):
    remake(USA, tmp_path)
    files = list(tmp_path.iterdir())
    assert len(files) == 4
    for file in files:
        made, kept = (
            np.loadtxt(folder / file.name, delimiter=",", skiprows=1)
            for folder in (tmp_path, shipped.FOLDER)
        )
        np.testing.assert_allclose(made, kept, atol=2e-5)
