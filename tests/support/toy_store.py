"""Small stores with values that can be worked out from their labels."""

import hashlib
import itertools
import json
from typing import NamedTuple

import numpy as np
import xarray as xr

from lifesweep import store
from lifesweep.store.code import Code

CODE = Code(
    "code", dict.fromkeys(["break_even", "welfare", "solution", "panel", "diagnostics"], "1")
)
CODES = {"toy:Toy": CODE}
FRACTION = {"units": "fraction", "description": "Break-even loading"}
DEFAULTS = {"preferences.risk_aversion": 5.0, "annuity.air": 0.03, "break_even.ages": [40, 60]}


class Scenario(NamedTuple):
    id: str
    model: str
    parameters: dict
    choices: dict
    carried: dict = {}  # noqa: RUF012


def scenario(choices, salt=""):
    parameters = {}
    for key, value in {**DEFAULTS, **choices}.items():
        section, _, name = key.partition(".")
        if name:
            parameters.setdefault(section, {})[name] = float(value) if type(value) is int else value
    if salt:
        parameters["salt"] = salt
    text = json.dumps([parameters, salt], sort_keys=True)
    return Scenario(hashlib.sha256(text.encode()).hexdigest()[:16], "toy:Toy", parameters, choices)


def crossed(risk_aversion=(2, 5), air=(0.02, 0.04), salt="", **fixed):
    return [
        scenario({"preferences.risk_aversion": r, "annuity.air": a, **fixed}, salt)
        for r, a in itertools.product(risk_aversion, air)
    ]


def level(scenario):
    parameters = scenario.parameters
    return parameters["preferences"]["risk_aversion"] + parameters["annuity"]["air"]


def break_even(scenario):
    ages, wealth = np.array(scenario.parameters["break_even"]["ages"]), np.array([2.0, 3.0])
    values = (level(scenario) / ages[:, None] / wealth)[..., None]
    dims = ("age", "wealth", "holding")
    variables = {
        "break_even": (dims, values, FRACTION),
        "error": (dims, values / 1000, FRACTION),
        "status": (dims, np.full(values.shape, "ok")),
    }
    return xr.Dataset(variables, {"age": ages, "wealth": wealth, "holding": [0.0]})


def welfare(scenario):
    return xr.Dataset({"gain": ((), level(scenario), {"units": "fraction"}), "steps": 3})


def solution(scenario):
    ages = scenario.parameters["break_even"]["ages"]
    value = -level(scenario) * np.outer(ages, [1.0, 2.0, 4.0])
    return xr.Dataset(
        {"value": (("age", "cash"), value, {"units": "utility"}), "price": ("age", ages)},
        {"age": ages, "cash": [1.0, 2.0, 4.0]},
    )


def panel(scenario, lives=10, block=4):
    for start in range(0, lives, block):
        life = np.arange(start, min(start + block, lives))
        consumption = level(scenario) + life[:, None, None] + np.zeros((2, 3))
        yield xr.Dataset(
            {
                "consumption": (("life", "contract", "age"), consumption),
                "alive": (("life", "age"), life[:, None] % 3 >= np.arange(3)),
            },
            {"life": life, "contract": ["scenario", "benchmark"], "age": [20, 21, 22]},
        )


def run(path, scenarios, outputs=("break_even",), code=CODE, fail=(), skip=(), **makers):
    """Compute what is missing, as a driver would, and return the closed writer."""
    by_id = {scenario.id: scenario for scenario in scenarios}
    with store.Writer(
        path, scenarios, outputs, {s.model: code for s in scenarios}, name="toy"
    ) as writer:
        results = []
        for key, names in writer.missing.items():
            if by_id[key] in fail:
                results.append(store.failure(key, "ValueError: no luck", "Traceback: line 1"))
            elif by_id[key] not in skip:
                made = {name: (globals() | makers)[name](by_id[key]) for name in names}
                results.append(store.save(path, key, made, 1.5))
        writer.record(result._replace(host="node1") for result in results)
    return writer


def flip(file, position):
    data = bytearray(file.read_bytes())
    data[position] ^= 1
    file.write_bytes(data)
