import re
import shutil
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from toy_store import crossed, run, scenario

import lifesweep
from lifesweep.tables import files, request

LABELS = ["=1+1", "#N/A", "a_b & 5%", "Müller", "\N{GREEK SMALL LETTER GAMMA} ≥ 2", "-3"]
READERS = {"xlsx": pd.read_excel, "dta": pd.read_stata, "parquet": pd.read_parquet}


def cases():
    return [scenario({"case": c, "annuity.air": 0.1 * i + 0.2}) for i, c in enumerate(LABELS)]


@pytest.mark.filterwarnings("ignore:The 'float_precision'")
@pytest.mark.parametrize("ending", READERS)
def test_a_file_reads_back_equal_to_the_csv(store, table, ending):
    if ending == "parquet":
        pytest.importorskip("pyarrow")
    run(store, cases(), fail=cases()[-1:])
    table("--out t.csv")
    assert table(f"--out new/t.{ending}") == (f"new/t.{ending}\n", "")
    gaps = {"keep_default_na": False, "na_values": ["", "NaN"]}
    expected = pd.read_csv("t.csv", float_precision="round_trip", **gaps)
    expected["case"] = expected.case.str.removeprefix("'")
    found = READERS[ending](f"new/t.{ending}", **(gaps if ending == "xlsx" else {}))
    assert set(found.case) == set(LABELS) and found.status.iloc[-1] == "failed"
    assert any(float(f"{x:.16g}") != x for x in found.break_even.dropna())
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, check_exact=True)


def test_a_label_is_never_a_formula(store, table):
    run(store, cases(), ["welfare"])
    table("--out t.xlsx")
    cells = openpyxl.load_workbook("t.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in LABELS]
    with zipfile.ZipFile("t.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")


def test_stata_says_what_it_cannot_hold(store, table):
    figures = xr.Dataset({"years": np.inf, "a_rather_long_name_for_a_figure": 1.5, "in": 2.5})
    run(store, crossed(air=(-0.02, 0.02)), ["welfare"], welfare=lambda _: figures)
    assert "years is missing in 4" in table("--out t.dta").err
    assert pd.read_stata("t.dta")["_in"].tolist() == [2.5] * 4
    assert "In Stata" in table("--columns air --out t.dta").err
    with pd.read_stata("t.dta", iterator=True) as reader:
        labels = reader.variable_labels()
    assert all(re.fullmatch(r"[a-z_]\w{0,31}", name) for name in labels)
    assert list(labels.values()) == list(lifesweep.table(store, columns="air"))


def test_a_missing_package_is_named(store, table, monkeypatch):
    monkeypatch.setattr(request, "find_spec", lambda _: None)
    assert "pip install pyarrow" in table("--out t.parquet", 2).err


def test_a_refusal_leaves_the_old_file(store, table, monkeypatch):
    run(store, crossed())
    table("--out t.xlsx")
    monkeypatch.setattr(files, "_EXCEL_ROWS", 10)
    assert "--select" in table("--out t.xlsx", 2).err
    assert len(pd.read_excel("t.xlsx")) == 16 and len(list(store.parent.iterdir())) == 2


def test_options_that_a_format_cannot_show_are_named(store, table):
    run(store, crossed())
    out, err = table("--format csv --digits 2 --caption Loadings")
    assert out == table("--format csv").out and "--digits or --caption" in err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_captioned_tables_compile_within_the_page(store, table, tmp_path):
    def wide(s):
        return xr.Dataset({f"a_long_name_{i}": -1000.25 - i for i in range(14)})

    scenarios = [
        scenario({"case": label, "preferences.risk_aversion": r, "annuity.air": 0.7})
        for label in LABELS
        for r in range(1, 13)
    ]
    run(store, scenarios, ["welfare", "break_even"], welfare=wide, fail=scenarios[::12])
    few = "--select risk_aversion=2,5,8"
    options = [
        f"break_even --rows age --columns risk_aversion {few} --select case=-3 --label tab:first",
        "break_even --rows age --columns risk_aversion --errors",
        "break_even --over risk_aversion --rows age,wealth --columns case",
        "break_even",
        "welfare",
    ]
    for number, each in enumerate(options):
        table(f"{each} --caption 'Loadings & 5% of $x_1$' --out t{number}.tex")
    first = (tmp_path / "t0.tex").read_text()
    for words in r"\toprule", "{Risk aversion}", "Panel B: wealth = 3", "in percent", "error: ":
        assert words in first
    assert re.search(r"40 & 3\.375 & 7\.125 & 10\.8[78]", re.sub(" +", " ", first))
    assert len(re.findall(r"-10\d\d\.25", (tmp_path / "t4.tex").read_text())) == 14 * 66

    inputs = "".join(rf"\input{{t{number}}}" for number in range(len(options)))
    preamble = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}Text. {inputs}\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and not re.search("Overfull|too large", done.stdout), done.stdout
    numbered = (tmp_path / "paper.aux").read_text()
    assert r"\newlabel{tab:first}{{1}" in numbered
    assert re.findall(r"numberline \{(\d+)\}", numbered) == list("12345")
