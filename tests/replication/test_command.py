"""`lifesweep replicate`, from the command line to its files."""

import csv

import pytest

from lifesweep.cli import main
from lifesweep.cli.replicate import _sweeps
from lifesweep.models.pooling.model import Pooling
from lifesweep.replication.studies import STUDIES
from lifesweep.replication.study import Run


def replicate(folder, *words):
    return main(["replicate", *words, "cluster=inline", "--out", str(folder)])


def comparison(folder):
    return list(csv.DictReader((folder / "comparison_pooling.csv").read_text().splitlines()))


@pytest.fixture
def one_sweep(monkeypatch):
    """Only Table 2 is solved, which saves writing three stores."""
    study = STUDIES["pooling"]
    monkeypatch.setitem(STUDIES, "pooling", study._replace(runs=(Run("pooling_gompertz"),)))


def table_2(folder):
    return [row for row in comparison(folder) if row["table"] == "Table 2"]


def test_pooling_end_to_end(tmp_path, capsys):
    assert replicate(tmp_path, "pooling", "simulation.lives=100") == 0
    rows = comparison(tmp_path)
    assert len(rows) == 79
    assert {row["verdict"] for row in rows} == {"agrees", "close"}
    last = table_2(tmp_path)[-1]
    assert (last["published"], last["verdict"]) == ("2.050", "close")
    assert float(last["ours"]) == pytest.approx(2.0463, abs=5e-5)
    page = (tmp_path / "comparison_pooling.md").read_text()
    assert page.count(" close |") - 1 == sum(row["verdict"] == "close" for row in rows)
    assert capsys.readouterr().out.splitlines()[-1].split()[:2] == ["all", "79"]


def test_a_run_resumes_and_compares_only_its_own_scenarios(tmp_path, capsys, one_sweep):
    assert replicate(tmp_path, "pooling") == 0
    first = table_2(tmp_path)
    assert replicate(tmp_path, "pooling", "annuity.loading=0.2") == 0
    assert "with annuity.loading=0.2" in (tmp_path / "comparison_pooling.md").read_text()
    assert {row["verdict"] for row in table_2(tmp_path)} == {"differs"}
    assert replicate(tmp_path, "pooling") == 0
    assert capsys.readouterr().err.count("Nothing to solve") == 1
    assert table_2(tmp_path) == first


def test_a_failed_scenario_is_reported_and_not_dropped(tmp_path, monkeypatch, one_sweep):
    def fail(self):
        raise ArithmeticError("no plan")

    monkeypatch.setattr(Pooling, "welfare", fail)
    assert replicate(tmp_path, "pooling") == 1
    rows = table_2(tmp_path)
    assert [(row["verdict"], row["ours"]) for row in rows] == 4 * [("not computed", "")]
    assert all("no plan" in row["reason"] for row in rows)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["poling"], "Did you mean pooling?"),
        (["numerics=draft,fine"], "Give numerics one value"),
        (["pooling", "outputs=[profiles]"], "Remove it"),
        (["pooling", "mortality.hazard=0.1"], "pooling_gompertz"),  # the second sweep
    ],
)
def test_a_mistake_gets_one_message_before_any_work(tmp_path, capsys, words, message):
    assert replicate(tmp_path / "out", *words) == 2
    captured = capsys.readouterr()
    assert (captured.out, captured.err.count("\n")) == ("", 1)
    assert message in captured.err
    assert not (tmp_path / "out").exists()


def test_out_must_be_a_folder_and_no_store(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert replicate(tmp_path / "file", "pooling") == 2
    assert main(["run", "pooling", "cluster=inline", "--out", str(tmp_path / "store")]) == 0
    assert replicate(tmp_path / "store", "pooling") == 2
    assert "is a store" in capsys.readouterr().err


def planned(folder, *overrides):
    studies = {model: STUDIES[model] for model in ("vilda", "pla")}
    sweeps = _sweeps(studies, [*overrides, "cluster=inline"], folder)
    return {store.stem: sweep.scenarios[0].parameters for store, (sweep, _) in sweeps.items()}


@pytest.mark.slow
def test_a_reading_keeps_its_own_keys_and_waits_for_its_file(tmp_path, capsys):
    table = tmp_path / "table.csv"
    rows = "".join(f"{age},0.05,0.05,0.01,0.01\n" for age in range(122))
    table.write_text(f"age,q_male,q_female,trend_male,trend_female\n{rows}")
    assert "pla_cases_frozen_table" not in planned(tmp_path)
    found = planned(tmp_path, f"annuity.table={table}")
    assert found["pla_cases_frozen_table"]["annuity"]["table_year"] == 2013
    assert found["pla_cases"]["annuity"]["table_year"] is None
    table.write_text("age,q\n" + "".join(f"{age},0.05\n" for age in range(122)))
    assert "pla_cases_frozen_table" not in planned(tmp_path, f"annuity.table={table}")
    assert "frozen_table is left out" in capsys.readouterr().err

    sweeps = _sweeps({"vilda": STUDIES["vilda"]}, ["market.stock_sd=0.25"], tmp_path)
    sds = {k.stem: s.scenarios[0].parameters["market"]["stock_sd"] for k, (s, _) in sweeps.items()}
    assert (sds["profiles"], sds["profiles_stock_sd_18"]) == (0.25, 0.18)
