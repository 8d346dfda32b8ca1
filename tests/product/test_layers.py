"""Imports run one way, and the sweep and the store know no model."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "src/lifesweep"
LAYERS = ("numerics", "mortality", "models", "store", "report", "sweep", "cli")
MAY_IMPORT = {
    "numerics": set(),
    "mortality": {"numerics"},
    "models": {"numerics", "mortality"},
    "store": set(),
    "report": {"store"},
    "sweep": {"numerics", "mortality", "models", "store"},
}
CLUSTERS = {"distributed", "dask_jobqueue"}
MACHINERY = CLUSTERS | {"dask", "hydra", "omegaconf", "zarr"}
# The store may use dask.array, for lazy reading, but no scheduler or cluster.
MAY_NOT_USE = {
    "numerics": MACHINERY,
    "mortality": MACHINERY,
    "models": MACHINERY,
    "store": CLUSTERS,
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    barred = set(LAYERS) - MAY_IMPORT[layer] - {layer}
    for path in (PACKAGE / layer).rglob("*.py"):
        for top, *rest in imports(path):
            assert top not in MAY_NOT_USE.get(layer, ()), f"{path} imports {top}"
            assert top != "lifesweep" or not barred & set(rest[:1]), f"{path} imports {rest[0]}"


@pytest.mark.parametrize("layer", ["sweep", "store"])
def test_no_model_is_named(layer):
    models = {path.stem for path in (ROOT / "conf/model").glob("*.yaml")}
    assert {"vilda", "pooling"} <= models
    name = re.compile(rf"(?<![a-z])({'|'.join(models).replace('_', '_?')})(?![a-z])", re.I)
    lines = [
        f"{path.name}: {line.strip()}"
        for path in (PACKAGE / layer).rglob("*.py")
        for line in path.read_text().splitlines()
        if name.search(line)
    ]
    assert not lines
