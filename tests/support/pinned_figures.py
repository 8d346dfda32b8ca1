"""The figures that hold each output to its declared version. To record them again:

    python tests/support/pinned_figures.py [MODEL ...]

A pin stays as first recorded for as long as its version does, so small moves cannot add up.
"""

import importlib.util
import math
import random
import sys
from functools import cache
from pathlib import Path

import numpy as np
import xarray as xr
import yaml

import lifesweep
from lifesweep.models import versions

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "tests/models/figures"
SCENARIOS = yaml.safe_load((FOLDER / "scenarios.yaml").read_text())
CLASSES = {"search": versions.SEARCH} | {
    path.stem: yaml.safe_load(path.read_text())["class"]
    for path in sorted((ROOT / "conf/model").glob("*.yaml"))
}
COMMAND = "python tests/support/pinned_figures.py"

_HEADER = f"# Written by `{COMMAND}`. Each figure is [value, how far it may move].\n"
_CELLS = 4  # pinned of each variable, beside the mean size of all its cells
_MEAN_SIZE = "(mean size)"
# Promised for welfare figures. It stands in where a figure states no error.
_ACCURACY = {"draft": 0.05, "standard": 0.01, "fine": 0.002}
_PLA_ACCURACY = _ACCURACY | {"standard": 0.005}
# What another processor may change, as a share of a variable's typical size: rounding, and in a
# figure that states no error, such as a share near 0, the point at which a search stops.
_ROUNDING, _STOPPING = 1e-9, 1e-5


class Refused(Exception):
    """Figures moved, and their version did not rise."""


def declared(model):
    """The version of each output. `diagnostics` follows the others, and has no figures."""
    reasons = versions.corrections(CLASSES[model])
    return {name: 1 + len(each) for name, each in reasons.items() if name != "diagnostics"}


def read(model):
    path = FOLDER / f"{model}.yaml"
    return yaml.safe_load(path.read_text()) if path.exists() else {}


def measure(model):
    """By output, then scenario, then variable: the values, and how far each may move."""
    measured = {output: {} for output in declared(model)}
    for name, text in SCENARIOS[model].items():
        overrides = text.split()
        tree = lifesweep.solve(_example() if model == "search" else model, overrides)
        level = dict(each.split("=", 1) for each in overrides).get("numerics", "standard")
        accuracy = (_PLA_ACCURACY if model == "pla" else _ACCURACY)[level]
        for output in measured.keys() & tree.children.keys():
            measured[output][name] = dict(_variables(tree[output].to_dataset(), accuracy))
    return measured


def moves(model, output, pins, measured):
    """The figures that have left their pins, as text."""
    found = []
    for name, figures in _standing(model, pins).items():
        for variable, cells in figures.items():
            values, _ = measured.get(name, {}).get(variable, (None, None))
            for cell, (pinned, allowed) in cells.items():
                now = _at(values, cell)
                if not _agree(now, pinned, allowed):
                    where = f"{model} {output}, scenario {name}: {variable} {cell}"
                    found.append(f"{where} was {pinned} within {allowed}, and is {now}")
    return found


def check(model, recorded, measured):
    """What is wrong, each with its remedy; nothing if every output keeps to its version."""
    faults, record_again = [], f"Run `{COMMAND} {model}`."
    for output, version in declared(model).items():
        pins = recorded.get(output)
        if refusal := _refusal(model, output, pins, measured[output]):
            faults.append(refusal)
        elif not pins or pins["version"] != version:
            faults.append(f"{model} {output} has no figures for version {version}. {record_again}")
        elif _names(_standing(model, pins)) != _names(measured[output]):
            faults.append(f"{model} {output} has new scenarios or variables. {record_again}")
    return faults


def record(model, recorded, measured):
    """The new contents of a model's file. Raises Refused rather than cover up a move."""
    refusals = [_refusal(model, name, recorded.get(name), each) for name, each in measured.items()]
    if any(refusals):
        raise Refused("\n".join(filter(None, refusals)))
    contents = {}
    for output, version in declared(model).items():
        pins = recorded.get(output)
        kept = _standing(model, pins) if pins and pins["version"] == version else {}
        scenarios = {
            name: {
                "overrides": SCENARIOS[model][name],
                "figures": {
                    variable: kept.get(name, {}).get(variable) or _sample(variable, *arrays)
                    for variable, arrays in variables.items()
                },
            }
            for name, variables in measured[output].items()
        }
        contents[output] = {"version": version, "scenarios": scenarios}
    return contents


def _refusal(model, output, pins, measured):
    version = declared(model)[output]
    if not measured:
        return f"No scenario computes {model} {output}. Add one to {FOLDER / 'scenarios.yaml'}."
    if pins and pins["version"] > version:
        return f"{model} {output} fell from version {pins['version']}. Restore its corrections."
    if pins and pins["version"] == version and (found := moves(model, output, pins, measured)):
        return "\n".join(
            [
                *found[:5],
                f"{len(found)} figures of {model} {output} moved, and its version is still "
                f"{version}. If that is meant, add a correction in lifesweep/models/versions.py, "
                f"and run `{COMMAND} {model}`.",
            ]
        )
    return None


def _standing(model, pins):
    """The pins of the scenarios that are still defined as they were."""
    return {
        name: each["figures"]
        for name, each in pins["scenarios"].items()
        if each["overrides"] == SCENARIOS[model].get(name)
    }


def _names(scenarios):
    return {name: set(variables) for name, variables in scenarios.items()}


def _variables(output, accuracy):
    """Each variable that is not itself an error or a flag, with a tenth of its error."""
    for name, values in output.data_vars.items():
        if name == "error" or name.endswith(("_error", "_flag")):
            continue
        if "statistic" in values.dims:
            errors = [each for each in values.statistic.values if each.endswith("error")]
            stated = values.sel(statistic=["standard_error", "numerical_error"]).sum("statistic")
            mean = values.sel(statistic="mean", drop=True)
            yield f"{name} mean", _allowing(mean, stated, _ROUNDING)
            quantiles = values.drop_sel(statistic=["mean", *errors])
            yield f"{name} quantiles", _allowing(quantiles, accuracy * abs(quantiles), _STOPPING)
        elif values.dtype.kind != "f":
            yield name, (values, xr.zeros_like(values, float))
        else:
            # A bare `error` belongs to the first variable.
            error = "error" if name == next(iter(output)) and "error" in output else f"{name}_error"
            if error in output:
                yield name, _allowing(values, output[error], _ROUNDING)
            else:
                yield name, _allowing(values, accuracy * abs(values), _STOPPING)


def _allowing(values, error, noise):
    values = values.astype(float)
    sizes = np.abs(values.values[np.isfinite(values.values) & (values.values != 0)])
    typical = np.median(sizes) if sizes.size else 0.0
    # A share or a gain is computed from figures of size 1, however small it is itself.
    least = noise * max(typical, values.attrs.get("units") == "fraction")
    allowed = np.fmax(error / 10, least).where(np.isfinite(values), 0.0)
    return values, allowed.transpose(*values.dims)


def _sample(variable, values, allowed):
    cells = np.arange(values.size)
    pins = {}
    if values.size > _CELLS:
        if values.dtype.kind == "f" and (finite := np.isfinite(values.values)).any():
            cells = np.flatnonzero(finite)
            pins[_MEAN_SIZE] = _rounded(_at(values, _MEAN_SIZE), allowed.values[finite].mean())
        cells = cells[
            sorted(random.Random(variable).sample(range(cells.size), min(_CELLS, cells.size)))
        ]
    for cell in cells:
        index = np.unravel_index(cell, values.shape)
        labels = (f"{d}={_labels(values, d)[i]}" for d, i in zip(values.dims, index, strict=True))
        key = " ".join(labels) or "()"
        pins[key] = _rounded(_at(values, key), allowed.values[index])
    return pins


def _rounded(value, allowed):
    """Without the digits that mean nothing."""
    if allowed:
        value = round(value, 3 - math.floor(math.log10(allowed)))
    return [value, float(f"{allowed:.3g}")]


def _labels(values, dimension):
    return [f"{x:g}" if isinstance(x, float) else str(x) for x in values[dimension].values.tolist()]


def _at(values, cell):
    """A figure by its labels; None if there is no longer such a figure."""
    if values is None:
        return None
    if cell == _MEAN_SIZE:
        finite = values.values[np.isfinite(values.values)]
        return float(np.abs(finite).mean()) if finite.size else None
    labels = dict(each.split("=") for each in cell.split() if each != "()")
    if set(labels) != set(values.dims) or any(
        x not in _labels(values, d) for d, x in labels.items()
    ):
        return None
    return values.isel({d: _labels(values, d).index(x) for d, x in labels.items()}).item()


def _agree(now, pinned, allowed):
    if isinstance(now, float) and isinstance(pinned, float):
        return bool(np.isclose(now, pinned, rtol=0, atol=allowed, equal_nan=True))
    return now == pinned


@cache
def _example():
    """The documented model, under a module name that no other test uses."""
    spec = importlib.util.spec_from_file_location(
        "pinned_example", ROOT / "examples/two_periods.py"
    )
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.TwoPeriods


def main(models):
    if unknown := set(models) - CLASSES.keys():
        sys.exit(f"There is no model {min(unknown)}. Choose from {', '.join(CLASSES)}.")
    refusals = []
    for model in models or CLASSES:
        try:
            contents = record(model, read(model), measure(model))
        except Refused as refusal:
            refusals.append(f"{refusal}\nNothing was recorded for {model}.")
            continue
        text = yaml.safe_dump(contents, sort_keys=False, default_flow_style=None, width=100)
        (FOLDER / f"{model}.yaml").write_text(_HEADER + text)
        print(f"Recorded {model}.")
    if refusals:
        sys.exit("\n".join(refusals))


if __name__ == "__main__":
    main(sys.argv[1:])
