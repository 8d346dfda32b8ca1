"""The README and the tutorial work as they are written, block by block, in an empty folder.

A `sh` or `python` block is run, and a `text` block is what the one before it printed. Any other
block is a file, named by the comment in its first line.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
DECIMAL = re.compile(r"\d+\.\d+")
# Installing needs a network, so the environment that runs the tests stands in for a new one.
INSTALL = "python3 -m venv .venv\n. .venv/bin/activate\npip install .\n"
MAKE = ["make", "--no-print-directory", "-f", str(ROOT / "Makefile"), f"BIN={BIN}", "INSTALLED="]


def run(command, folder):
    path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        command, cwd=folder, env=os.environ | path, capture_output=True, text=True
    )
    assert done.returncode == 0, f"{command[-1]}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def follow(page, folder):
    printed = ""
    for language, text in BLOCK.findall((ROOT / page).read_text("utf-8")):
        if language == "sh" and text != INSTALL:
            make = f'make() {{ command {shlex.join(MAKE)} "$@"; }}\n'
            printed = run(["sh", "-ec", make + text], folder)
        elif language == "python":
            printed = run([sys.executable, "-c", text], folder)
        elif language == "text":
            assert_reads_as(printed, text)
        elif language != "sh":
            (folder / re.match(r"[#%] (\S+)\n", text)[1]).write_text(text)


def assert_reads_as(printed, shown):
    """On another processor, a figure may round the other way."""
    assert DECIMAL.sub("#", printed).split() == DECIMAL.sub("#", shown).split()
    for found, figure in zip(DECIMAL.findall(printed), DECIMAL.findall(shown), strict=True):
        last_digit = 10 ** -len(figure.partition(".")[2])
        assert float(found) == pytest.approx(float(figure), abs=1.01 * last_digit), printed


def test_the_readme(tmp_path):
    follow("README.md", tmp_path)
    assert "Break-even annuity loading" in (tmp_path / "runs/first.html").read_text("utf-8")


def test_the_tutorial(tmp_path):
    follow("docs/tutorial.md", tmp_path)
    assert (tmp_path / "runs/study.html").exists() and (tmp_path / "loadings.pdf").exists()
    assert r"\label{tab:loadings}" in (tmp_path / "loadings.tex").read_text()
    if not shutil.which("pdflatex"):
        pytest.skip("all but the last step passed, which needs pdflatex")
    run(["pdflatex", "-interaction=nonstopmode", "paper.tex"], tmp_path)
