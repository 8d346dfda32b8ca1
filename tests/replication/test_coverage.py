"""No published figure is left out, and each is looked up in the case that the paper describes."""

import csv
from collections import Counter
from importlib.resources import files
from statistics import NormalDist

import pytest

from lifesweep.replication.comparison import compare
from lifesweep.replication.results import Results
from lifesweep.replication.studies import STUDIES
from lifesweep.scenarios.compose import compose

FIGURE_COLUMNS = {
    "longevity_bond_gains.csv": ["gain_dollars", "gain_pct_of_wealth"],
    "pla_profiles.csv": ["value"],
    "pla_welfare.csv": ["wealth_forgone_pct"],
    "pooling_exponential.csv": [
        "depletion_years",
        "initial_consumption",
        "marginal_value",
        "pooling_value_pct",
    ],
    "vilda_break_even.csv": ["loading_pct"],
    "vilda_profiles.csv": ["q05", "mean", "q95"],
}


def test_every_published_cell_appears_once_for_each_reading():
    expected = Counter()
    for path in (files("lifesweep.replication") / "published").iterdir():
        if path.name.endswith(".csv"):
            readings = ["as_printed", "as_variances"] if "bond" in path.name else [""]
            for line, row in enumerate(csv.DictReader(path.read_text().splitlines()), 2):
                expected.update(
                    (f"{path.name}:{line}", reading, row[column])
                    for column in FIGURE_COLUMNS[path.name]
                    for reading in readings
                )
    rows = compare(STUDIES, Results())
    plain = [r for r in rows if r.source and r.reading not in STUDIES[r.model].readings]
    assert Counter((r.source, r.reading, r.published) for r in plain) == expected
    assert expected.total() == 2 * 280 + 192 + 8 + 60 + 16 + 189
    assert len({row[:5] for row in rows}) == len(rows)
    assert all(row.verdict == "not computed" and "not run" in row.reason for row in rows)


def test_every_figure_names_its_place_in_the_paper():
    tables = {row.table for row in compare(STUDIES, Results())}
    assert {table.split()[0] for table in tables} == {"Table", "Figure", "Section", "Text"}


class Matching(Results):
    """Solves nothing, but finds each case among the sweeps' scenarios."""

    def __init__(self, study):
        self.sweeps = {
            run.name: compose(run.sweep, () if run.needs else run.overrides) for run in study.runs
        }
        self.found = []

    def value(self, case, output, name, **at):
        sweep = self.sweeps[case.run]
        (scenario,) = (s for s in sweep.scenarios if case.choices.items() <= s.choices.items())
        assert output in sweep.outputs
        self.found.append(scenario)
        return 1.0


@pytest.mark.parametrize("model", STUDIES)
def test_every_figure_has_exactly_one_scenario(model):
    rows = compare({model: STUDIES[model]}, Matching(STUDIES[model]))
    assert not [row for row in rows if row.verdict == "not computed"]


def test_the_rows_of_the_pooling_table_meet_their_own_parameters():
    text = (files("lifesweep.replication") / "published/pooling_exponential.csv").read_text()
    rows, results = list(csv.DictReader(text.splitlines())), Matching(STUDIES["pooling"])
    for figure in filter(lambda figure: figure.source, STUDIES["pooling"].figures()):
        figure.ours(results)
        row, found = rows[int(figure.source.partition(":")[2]) - 2], results.found[-1].parameters
        assert found["household"]["wealth"] == float(row["wealth"])
        assert found["household"]["pension"] == float(row["pension"])
        assert found["mortality"]["hazard"] == float(row["hazard"])


def test_the_life_expectancy_sweep_has_the_quartiles_of_k():
    scenarios = compose("bond_life_expectancy").scenarios
    later = [s for s in scenarios if not s.choices["case"].endswith("2007")]
    assert len(later) == 36
    for scenario in later:
        mortality = scenario.build().parameters.mortality
        start = mortality.model_copy(update={"k": None}).calibration().k
        drift, sd = mortality.drift_and_sd()
        in_37_years = NormalDist(start + 37 * drift, sd * 37**0.5)
        # Life expectancy falls as k rises.
        level = 1 - int(scenario.choices["case"][-2:]) / 100
        assert mortality.k == pytest.approx(in_37_years.inv_cdf(level), abs=1e-4)
