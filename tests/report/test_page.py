import csv
import io
import re
import shutil
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
import xarray as xr
from toy_store import crossed, flip, run, scenario

import lifesweep
from lifesweep.cli import main
from lifesweep.report.gallery import Gallery
from lifesweep.report.page import page
from lifesweep.tables.formats import render

LABELS = ["<script>", "a_b & 5%", "$x$", "=1+1", '"><img src=x>', "[1]--\\b{"]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(source)
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data.strip())


def test_the_page_is_self_contained_and_labels_stay_text(tmp_path):
    def welfare(s):
        return xr.Dataset({"gain": ((), 0.125, {"units": "fraction", "description": LABELS[4]})})

    run(tmp_path, [scenario({"case": label}) for label in LABELS], ["welfare"], welfare=welfare)
    found = Page(page(tmp_path))
    assert {*LABELS, "12.500", "preferences.risk_aversion", "node1"} <= set(found.texts)
    assert "script" not in found.tags and found.tags.count("img") == 1
    assert all(link.startswith(("#", "data:image/svg+xml;")) for link in found.links)
    cases = [row["case"] for row in csv.DictReader(io.StringIO(render(tmp_path, format="csv")))]
    assert cases == [f"'{label}" if label == "=1+1" else label for label in LABELS]


def test_an_unfinished_store_says_what_is_missing(tmp_path):
    scenarios = crossed()
    run(tmp_path, scenarios, fail=scenarios[:1], skip=scenarios[1:2])
    text = Page(page(tmp_path)).text
    for words in "2 of 4 scenarios done, 1 pending, 1 failed", "ValueError: no luck", "6.275":
        assert words in text


def test_a_store_with_no_results_yet(tmp_path):
    run(tmp_path, crossed(), skip=crossed())
    found = Page(page(tmp_path))
    assert "0 of 4 scenarios done, 4 pending" in found.text and "img" not in found.tags


def test_damage_is_reported_in_place(tmp_path):
    run(tmp_path, [scenario({})])
    flip(next(tmp_path.glob("_records/*.data")), 3)
    assert "is damaged" in Page(page(tmp_path)).text


def test_a_large_sweep_is_cut_and_says_so(tmp_path):
    scenarios = crossed(risk_aversion=range(1, 41), air=[i / 100 for i in range(12)])
    run(tmp_path, scenarios, fail=scenarios[-30:])
    source = page(tmp_path)
    found = Page(source)
    assert found.tags.count("img") <= 14 and len(source) < 2e6
    for words in (
        "6 of 450 finished",
        "first 300 cells",
        "first 20 of 30 failures",
        "first 8 choices",
    ):
        assert words in found.text


def test_captions_name_the_scenario_drawn_and_panels_share_their_scale(tmp_path):
    run(tmp_path, crossed(), skip=crossed()[:1])
    pictures = Gallery("break_even", lifesweep.open(tmp_path)["break_even"].to_dataset()).pictures
    meshes = {p.caption: p.figure.axes[0].collections[0] for p in pictures[-3:]}
    assert meshes["risk_aversion = 5, air = 2%"].get_array()[0, 0] == 5.02 / 80
    np.testing.assert_allclose(
        [m.get_clim() for m in meshes.values()], [[2.04 / 180, 5.04 / 80]] * 3
    )
    colour_bar = pictures[-1].figure.axes[1]
    assert "4%" in [label.get_text() for label in colour_bar.get_yticklabels()]


def test_every_output_of_a_users_model(tmp_path, capsys):
    (tmp_path / "toy.yaml").write_text("settings: {model: 'toy_models:Toy'}\naxes: {x: [1, 2]}")
    overrides = ["cluster=inline", "outputs=[break_even,welfare,profiles,solution,panel]"]
    lifesweep.run(tmp_path / "toy.yaml", overrides, tmp_path / "toy.zarr")
    assert main(["report", str(tmp_path / "toy.zarr")]) == 0
    assert capsys.readouterr().out == f"{tmp_path / 'toy.html'}\n"
    source = (tmp_path / "toy.html").read_text()
    _, _, *outputs, diagnostics, _ = source.split("<h2")
    assert [("<img" in section) for section in outputs] == [True] * 5
    assert "could not be plotted" not in source
    assert {"euler_mean", "\N{MINUS SIGN}6"} <= set(Page(diagnostics).texts)


@pytest.mark.parametrize(
    ("out", "words"), [(".", "folder"), ("s/zarr.json", "inside"), ("file/x.html", "Cannot write")]
)
def test_a_bad_place_is_refused(tmp_path, capsys, out, words):
    run(tmp_path / "s", [scenario({})], ["welfare"])
    (tmp_path / "file").touch()
    assert main(["report", str(tmp_path / "s"), "--out", str(tmp_path / out)]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_within_the_page_and_labels_stay_text(tmp_path):
    def wide(s):
        return xr.Dataset({f"a_long_name_{i}": 1000.25 + i for i in range(14)})

    scenarios = [scenario({"case": label, "n": n}) for label in LABELS for n in range(12)]
    run(tmp_path / "s", scenarios, ["welfare", "break_even"], welfare=wide)
    tables = [render(tmp_path / "s", output, "latex") for output in ("welfare", "break_even")]
    assert len(re.findall(r"10\d\d\.25", tables[0])) == 14 * len(scenarios)
    for escaped in r"\textless{}script\textgreater{}", r"a\_b \& 5\%", r"\$x\$", "-{}-":
        assert all(escaped in table for table in tables)
    document = r"\documentclass{article}\begin{document}" + "".join(tables) + r"\end{document}"
    (tmp_path / "paper.tex").write_text(document)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
