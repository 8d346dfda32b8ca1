"""Each notebook runs from top to bottom in an empty folder."""

import os
import re
import sys
from functools import partial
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
    "1": "(table.filter(like='break_even').diff(axis=1).iloc[:, 1:] > 0).all(axis=None)"
    " and 0.004 < loadings.break_even.sel(risk_aversion=5).max() < 0.006"
    " and gain > 0.02",
    "2": "(indices.total.argmax(), indices.total.argmin()) == (0, 3)"
    " and best.share.round(1).tolist() == [1, 0.9, 0.7, 0.2] and best.status[0] == 'on_bound'"
    " and fits.risk_aversion.round().tolist() == [1, 2, 5, 10] and fits.status[3] == 'unmet'",
    "3": "percent.loc[55].round(2).tolist()[::2] == [0.08, 0.11]"
    " and refits['sd at 85'].corr(refits.break_even) > 0.9",
}
each_notebook = partial(pytest.mark.parametrize, "path", ids=lambda path: path.stem)


def test_every_notebook_is_found():
    assert [path.name[0] for path in NOTEBOOKS] == list(CLAIMS)


def kinds_of_output(cell):
    """What a cell shows, apart from warnings and messages."""
    shown = (output for output in cell.get("outputs", ()) if output.get("name") != "stderr")
    return {kind for output in shown for kind in output.get("data", [output.output_type])}


@each_notebook(NOTEBOOKS)
def test_it_is_kept_small_with_its_outputs_and_uses_only_public_names(path):
    assert path.stat().st_size < 150_000
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert set(re.findall(r"\blifesweep\.(\w+)", cell.source)) <= set(lifesweep.__all__)
        texts = [out.get("text") or out.get("data", {}).get("text/plain") for out in cell.outputs]
        assert texts and all(texts) and not re.search(r"(?<![\w.<])/\w+/", " ".join(texts))


@each_notebook([NOTEBOOKS[0], *(pytest.param(x, marks=pytest.mark.slow) for x in NOTEBOOKS[1:])])
def test_it_runs_and_shows_what_it_was_kept_with(path, tmp_path, monkeypatch):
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

    for kept, cell in zip(nbformat.read(path, 4).cells, notebook.cells[1:-1], strict=True):
        assert kinds_of_output(cell) == kinds_of_output(kept), cell.source
