"""From deaths and exposures to a break-even table with intervals, in three commands."""

import io

import numpy as np
import pandas as pd
import pytest

import lifesweep
from lifesweep.cli import main

SHORT_LIFE = [
    *("household.age=60", "household.last_age=90", "break_even.ages=[60,65]"),
    *("break_even.wealth=[3]", "numerics=draft", "cluster=inline"),
]


def test_the_uncertainty_of_a_fit_reaches_the_table(capsys):
    random = np.random.default_rng(1)
    ages, years = np.arange(60, 91), np.arange(2000, 2015)
    logits = np.cumsum(random.normal(-0.015, 0.03, years.size))[:, None] + 0.1 * ages - 10.5
    deaths = random.poisson(1e5 * np.logaddexp(0, logits).ravel())
    cells = pd.MultiIndex.from_product([years, ages], names=["year", "age"])
    pd.DataFrame({"deaths": deaths, "exposures": 1e5}, cells).to_csv("counts.csv")

    fit = "fit cbd counts.csv --method likelihood --bootstrap 8 --out fit.yaml"
    assert main(fit.split()) == 0
    assert main(["run", "break_even", "cases=fit.cases.csv", *SHORT_LIFE, "--out", "store"]) == 0
    capsys.readouterr()
    assert main(["table", "store", "--over", "case", "--format", "csv"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))

    assert table[["age", "break_even_count", "status"]].values.tolist() == [
        [60, 8, "ok"],
        [65, 8, "ok"],
    ]
    refits = lifesweep.open("store")["break_even"]["break_even"].squeeze()
    ends = refits.compute().quantile([0.025, 0.975], "case").values.T
    assert table[["break_even_low", "break_even_high"]].values == pytest.approx(ends)
    fitted = lifesweep.run("break_even", ["mortality=fit.yaml", *SHORT_LIFE], progress=False)
    centre = lifesweep.table(fitted)["break_even"]
    assert ((table["break_even_low"] < centre) & (centre < table["break_even_high"])).all()
