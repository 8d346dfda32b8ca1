"""The documented example of a user's own model."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

import lifesweep

ROOT = Path(__file__).parents[2]


def test_it_is_swept_stored_resumed_and_searched(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)

    def run(*overrides):
        command = [sys.executable, "-m", "lifesweep", "run", "two_periods.yaml", *overrides]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    assert "25.000" in run("cluster.workers=1").stdout
    assert re.search(r"Solved 1\b", run("cluster=inline", "survival=0.4,0.5,0.8").stderr)
    results = lifesweep.open(tmp_path / "runs/two_periods.zarr")
    loadings = results["break_even"]["break_even"].sel(survival=[0.4, 0.5, 0.8])
    np.testing.assert_allclose(loadings, [1.5, 1, 0.25], rtol=1e-7)
    worth = results["welfare"]["certainty_equivalent"].sel(survival=0.8, contract="scenario")
    np.testing.assert_allclose(worth, 100 / 1.8)


def test_it_is_short_public_and_shown_as_it_is():
    source = (ROOT / "examples/two_periods.py").read_text()
    assert len(source.splitlines()) < 60
    assert "from lifesweep" not in source
    assert set(re.findall(r"lifesweep\.(\w+)", source)) <= set(lifesweep.__all__)
    page = (ROOT / "docs/own-model.md").read_text()
    assert source in page and (ROOT / "examples/two_periods.yaml").read_text() in page


def test_the_base_classes_are_imported_only_when_used():
    code = "import sys, lifesweep; assert not {'xarray', 'pydantic'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
