"""Imports run one way, and each package knows only its own business."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "src/lifesweep"
# Each package or module of the root, and those directly below it. It may import all that they may.
ABOVE = {
    "errors": [],
    "numerics": [],
    "inputs": ["errors"],
    "mortality": ["inputs", "numerics"],
    "models": ["mortality"],
    "store": ["errors", "numerics.uncollected"],
    "scenarios": ["models", "store"],
    "studies": ["scenarios", "tables"],
    "sweep": ["scenarios", "studies.search"],
    "clusters": ["sweep"],
    "tables": ["store", "inputs"],
    "plots": ["tables", "inputs"],
    "plot": ["plots"],
    "report": ["plots", "studies.sensitivity", "studies.display"],
    "replication": ["tables"],
    "cli": ["clusters", "report", "replication", "studies"],
    "__init__": ["clusters", "plot", "studies"],
    "__main__": ["cli"],
}
CLUSTERS = {"distributed", "dask_jobqueue"}
MACHINERY = CLUSTERS | {"dask", "hydra", "omegaconf", "zarr"}
MAY_NOT_USE = dict.fromkeys(["inputs", "numerics", "mortality", "models"], MACHINERY)


def allowed(layer):
    return {layer}.union(*map(allowed, ABOVE.get(layer, ())))


def sources(layer):
    return list((PACKAGE / layer).rglob("*.py")) or [PACKAGE / f"{layer}.py"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_every_package_has_its_place():
    found = {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in sources("")}
    assert found == set(ABOVE)


@pytest.mark.parametrize("layer", ABOVE)
def test_imports_run_one_way(layer):
    below = tuple(f"{name}." for name in allowed(layer))
    # Others may use dask.array, for lazy reading, but no scheduler or cluster.
    barred = MAY_NOT_USE.get(layer, () if layer == "clusters" else CLUSTERS)
    for path in sources(layer):
        for top, *rest in imports(path):
            assert top not in barred, f"{path} imports {top}"
            if top == "lifesweep" and rest:
                name = ".".join(rest)
                assert f"{name}.".startswith(below), f"{path} imports {name}"


@pytest.mark.parametrize("layer", ["scenarios", "sweep", "store", "models"])
def test_slurm_is_not_named_in_code(layer):
    for path in sources(layer):
        tree = ast.parse(path.read_text())
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = ""  # a docstring
        assert not re.findall(r"(?i).*(?:slurm|sbatch|squeue|scancel).*", ast.unparse(tree)), path


@pytest.mark.parametrize("layer", ["scenarios", "studies", "sweep", "clusters", "store"])
def test_no_model_is_named(layer):
    models = {path.stem for path in (ROOT / "conf/model").glob("*.yaml")}
    assert {"vilda", "pooling"} <= models
    name = re.compile(rf"(?<![a-z])({'|'.join(models).replace('_', '_?')})(?![a-z])", re.I)
    lines = [
        f"{path.name}: {line.strip()}"
        for path in sources(layer)
        for line in path.read_text().splitlines()
        if name.search(line)
    ]
    assert not lines
