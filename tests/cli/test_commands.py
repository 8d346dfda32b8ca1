import csv
import io
import subprocess
import sys

import pytest
from toy_models import Toy

from lifesweep.cli import main
from lifesweep.sweep import fingerprint

TOY = "settings: {model: 'toy_models:Toy', cluster: inline}\naxes: {x: [1, 2]}"


@pytest.fixture
def lifesweep(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder that has one sweep file, toy.yaml."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.yaml").write_text(TOY)

    def command(line):
        return main(line.split()), *capsys.readouterr()

    return command


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "lifesweep", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "lifesweep.cli" in imported and "status" in done.stdout
    assert not imported & {"numba", "dask", "distributed", "hydra", "numpy", "xarray"}


def test_run_status_and_table(lifesweep):
    assert lifesweep("run toy.yaml")[0] == 0
    status, out, _ = lifesweep("run toy.yaml --out runs/toy.zarr x=7")
    assert status == 0 and "70" in out and "20" not in out
    status, out, _ = lifesweep("status runs/toy.zarr --verify")
    assert status == 0 and "3 done, 0 pending, 0 failed" in out
    _, out, _ = lifesweep("table runs/toy.zarr welfare --format csv")
    rows = [(float(row["x"]), float(row["gain"])) for row in csv.DictReader(io.StringIO(out))]
    assert rows == [(1, 10), (2, 20), (7, 70)]


def test_a_failed_scenario_gives_status_1(lifesweep):
    status, out, err = lifesweep("run toy.yaml fault.kind=raise fault.at=[2]")
    assert status == 1 and "10" in out and "1 of 2" in err
    status, out, _ = lifesweep("status runs/toy.zarr --tracebacks")
    assert status == 1 and "the toy broke at x=2" in out and "Traceback" in out


def test_plan_writes_nothing(lifesweep, tmp_path):
    status, out, _ = lifesweep("plan toy.yaml x=range(37)")
    assert status == 0 and "37" in out
    assert [path.name for path in tmp_path.iterdir()] == ["toy.yaml"]


def test_list_shows_sweeps_options_and_keys(lifesweep):
    _, out, _ = lifesweep("list")
    assert "break_even" in out and "standard (default)" in out
    assert "annuity.air=0.03" in lifesweep("list vilda")[1]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("run break_even preferences.risk_aversoin=2", "preferences.risk_aversion?"),
        ("run break_even preferences.risk_aversion=-2", "above 0"),
        ("run break_even annuity.air=3", "0.03"),
        ("run break_even annuity.air=range(1,0)", "empty"),
        ("run break_even --out .", "store"),
        ("run toy.yaml --out toy.yaml", "toy.yaml"),
        ("run toy", "toy.yaml?"),
        ("run", "SWEEP"),
        ("status nowhere", "nowhere"),
        ("table nowhere --format xls", "csv"),
        ("list vida", "vilda?"),
        ("", "name a command"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(lifesweep, tmp_path, line, words):
    status, out, err = lifesweep(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err
    assert [path.name for path in tmp_path.iterdir()] == ["toy.yaml"]


def test_a_sweep_of_large_outputs_alone_succeeds(lifesweep):
    assert lifesweep("run toy.yaml outputs=[solution,panel]")[0] == 0


def test_the_report_shows_the_description_as_text(lifesweep, tmp_path):
    (tmp_path / "toy.yaml").write_text(f"description: Gains <b> & losses\n{TOY}")
    assert lifesweep("run toy.yaml")[0] == lifesweep("report runs/toy.zarr")[0] == 0
    assert "<p>Gains &lt;b&gt; &amp; losses</p>" in (tmp_path / "runs/toy.html").read_text()


@pytest.mark.parametrize("command", ["run", "plan"])
def test_a_wrong_folder_is_named_even_after_the_source_was_edited(lifesweep, monkeypatch, command):
    monkeypatch.setitem(fingerprint._first_seen, Toy, "the code as it was imported")
    assert "has changed since" in lifesweep(f"{command} toy.yaml")[2]
    assert "not a lifesweep store" in lifesweep(f"{command} toy.yaml --out .")[2]
