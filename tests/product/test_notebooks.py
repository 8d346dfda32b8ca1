"""Each notebook runs from top to bottom in an empty folder."""

import os
import re
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

import lifesweep

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
# `!lifesweep ...` does not stop a notebook when it fails.
STRICT_SHELL = "get_ipython().system_raise_on_error = True; _exit_code = 0"
# What each notebook's text relies on, checked in its kernel afterwards.
CLAIMS = {
    "1": "(welfare.pooling_value.diff('pension') < 0).sel(pension=[2, 5]).all()",
    "2": "set(one['break_even'].status.values.flat) == {'ok', 'no_root', 'indeterminate'}",
    "3": "panel.consumption.data.npartitions > 1"
    " and (abs(comparison.panel / comparison.profiles - 1) < 0.03).all()",
    "4": "answer.break_even < 0 and (gir['welfare'].wealth_forgone.diff('gir') > 0).all()",
    "5": "abs(fit['drift'] - steps.mean()) < 0.02 and abs(fit['sd'] - steps.std(ddof=1)) < 0.1",
}
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def test_every_notebook_is_found():
    assert [path.name[0] for path in NOTEBOOKS] == list(CLAIMS)


@each_notebook
def test_it_is_kept_without_outputs_and_uses_only_public_names(path):
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            assert not cell.outputs and cell.execution_count is None
            assert set(re.findall(r"\blifesweep\.(\w+)", cell.source)) <= set(lifesweep.__all__)


@each_notebook
def test_it_runs_and_shows_its_plots(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    for name in "IPYTHONDIR", "JUPYTER_RUNTIME_DIR":
        monkeypatch.setenv(name, str(tmp_path / ".jupyter"))
    notebook = nbformat.read(path, 4)
    last = f"assert _exit_code == 0 and {CLAIMS[path.name[0]]}"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(STRICT_SHELL))
    notebook.cells.append(nbformat.v4.new_code_cell(last))
    # With no folders to search, the kernel is this interpreter, whatever the user has installed.
    kernel = AsyncKernelManager(
        ip="127.0.0.1", kernel_spec_manager=KernelSpecManager(kernel_dirs=[])
    )
    NotebookClient(notebook, kernel).execute(cwd=str(tmp_path), cleanup_kc=True)
    nbformat.write(notebook, tmp_path / path.name)

    for cell in notebook.cells:
        if cell.cell_type == "code" and "lifesweep.plot." in cell.source:
            images = [output for output in cell.outputs if "image/png" in output.get("data", ())]
            assert len(images) == (0 if "InputError" in cell.source else 1), cell.source
