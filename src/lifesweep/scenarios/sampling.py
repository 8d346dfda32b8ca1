"""Random draws of keys: the part `sampled` of a sweep.

Saltelli's design takes two Sobol samples, A and B. For k keys, each of its `draws` is a block of
k + 2 scenarios: a row of A; that row with each key in turn taken from B; and the row of B.
"""

import math
import re
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from lifesweep.errors import InputError
from lifesweep.inputs.keys import show, suggest
from lifesweep.scenarios.yaml_file import read_value

DRAW = "draw"
KEYS = "sampled.keys."
_METHODS = ("sobol", "latin_hypercube", "random", "saltelli")
_DEFAULTS = {"sampled.method": "sobol", "sampled.draws": 256, "sampled.seed": 0}
_USAGE = "uniform(2, 8)"
# Of a draw, or of its key's spread if that is smaller. Machines differ in a quantile's last bits,
# and must still agree on a scenario's id.
_DIGITS = 9


class _Family(NamedTuple):
    arguments: tuple[str, ...]
    condition: str
    holds: Callable[..., bool]
    in_scipy: str
    scipy_arguments: Callable[..., tuple[float, ...]]


_FAMILIES = {
    "uniform": _Family(
        ("LOW", "HIGH"), "LOW below HIGH", lambda a, b: a < b, "uniform", lambda a, b: (a, b - a)
    ),
    "normal": _Family(
        ("MEAN", "SD"), "SD above 0", lambda _, sd: sd > 0, "norm", lambda mean, sd: (mean, sd)
    ),
    "log_uniform": _Family(
        ("LOW", "HIGH"),
        "LOW above 0 and below HIGH",
        lambda a, b: 0 < a < b,
        "loguniform",
        lambda a, b: (a, b),
    ),
    "triangular": _Family(
        ("LOW", "MODE", "HIGH"),
        "MODE from LOW to HIGH, and LOW below HIGH",
        lambda a, mode, b: a <= mode <= b and a < b,
        "triang",
        lambda a, mode, b: ((mode - a) / (b - a), a, b - a),
    ),
}


class Sample(Sequence[dict[str, float]]):
    """The settings of each draw. It is lazy, so that a huge one is refused before it is drawn."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        """`settings` are the dotted keys under `sampled`."""
        self.texts = {k.removeprefix(KEYS): v for k, v in settings.items() if k.startswith(KEYS)}
        for key in settings:
            if key not in _DEFAULTS and not key.startswith(KEYS):
                remedy = f"It takes method, draws, seed and, under keys, lines like `x: {_USAGE}`."
                raise InputError(f"{key} is no part of a sample. {suggest(key, _DEFAULTS, remedy)}")
        if not self.texts:
            raise InputError(f"sampled has no keys. Add one, as in {KEYS}KEY='{_USAGE}'.")
        self._laws = [_law(key, text) for key, text in self.texts.items()]
        given = {**_DEFAULTS, **settings}
        self._method = show(given["sampled.method"])
        if self._method not in _METHODS:
            remedy = suggest(self._method, _METHODS)
            raise InputError(f"sampled.method={self._method} is not a choice. {remedy}")
        self._draws, self._seed = (
            _whole(given, "sampled.draws", 2),
            _whole(given, "sampled.seed", 0),
        )
        if self._method == "saltelli" and self._draws.bit_count() > 1:
            above = 1 << self._draws.bit_length()
            raise InputError(
                f"sampled.draws={self._draws} must be a power of 2 for saltelli. "
                f"Take {above // 2} or {above}."
            )
        self._rows: list[dict[str, float]] = []

    def __len__(self) -> int:
        return self._draws * (len(self.texts) + 2 if self._method == "saltelli" else 1)

    def __getitem__(self, index: Any) -> Any:
        if not self._rows:
            columns = map(_quantiles, self._laws, self._points().T)
            self._rows = [dict(zip(self.texts, x, strict=True)) for x in zip(*columns, strict=True)]
        return self._rows[index]

    def _points(self) -> Any:
        """In the unit cube. Except in a Latin hypercube, more draws start with the same ones."""
        import numpy as np
        from scipy.stats import qmc

        keys, random = len(self.texts), np.random.default_rng(self._seed)
        if self._method == "random":
            return random.random((self._draws, keys))
        if self._method == "latin_hypercube":
            return qmc.LatinHypercube(keys, seed=random).random(self._draws)
        if self._method == "sobol":
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # no power of 2
                return qmc.Sobol(keys, seed=random).random(self._draws)
        a, b = np.hsplit(qmc.Sobol(2 * keys, seed=random).random(self._draws), 2)
        return np.where(taken_from_b(keys), b[:, None], a[:, None]).reshape(-1, keys)


def taken_from_b(keys: int) -> list[list[bool]]:
    """For each scenario of a block of Saltelli's design, which keys have their value in B."""
    return [[row in (key + 1, keys + 1) for key in range(keys)] for row in range(keys + 2)]


def is_saltelli(draws: Mapping[int, Mapping[str, Any]]) -> bool:
    """Judged by each draw's keys, so that no index rests on a design that is not there."""
    size = len(next(iter(draws.values()), ())) + 2
    whole = [n for n, rows in Counter(draw // size for draw in draws).items() if rows == size]
    blocks = ([list(draws[n * size + row].values()) for row in range(size)] for n in whole)
    design = taken_from_b(size - 2)
    return bool(whole) and all(
        block == [[block[-1 if b else 0][k] for k, b in enumerate(row)] for row in design]
        for block in blocks
    )


def _whole(given: Mapping[str, Any], key: str, least: int) -> int:
    value = given[key]
    if isinstance(value, str) and re.fullmatch("0|[1-9][0-9]{0,14}", value):
        value = int(value)  # in quotes, as any other key's number may be
    if type(value) not in (int, float) or not least <= value < 1e15 or value % 1:
        raise InputError(f"{key}={show(value)} must be a whole number, from {least} to 1e15.")
    return int(value)


def _law(key: str, text: Any) -> tuple[str, tuple[float, ...]]:
    """scipy's name for a distribution, and its arguments there."""
    setting = f"{KEYS}{key}={show(text)}"
    forms = ", ".join(f"{name}({', '.join(f.arguments)})" for name, f in _FAMILIES.items())
    call = re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", text) if isinstance(text, str) else None
    if not call or call[1] not in _FAMILIES:
        raise InputError(f"{setting} is not a distribution. Write one of {forms}.")
    family = _FAMILIES[call[1]]
    numbers = [read_value(word.strip(), setting) for word in call[2].split(",")]
    form = f"{call[1]}({', '.join(family.arguments)})"
    if len(numbers) != len(family.arguments) or not all(
        type(number) in (int, float) and abs(number) < 1e300 for number in numbers
    ):
        raise InputError(f"{setting} is not valid. Write {form} in plain numbers, such as 0.03.")
    if not family.holds(*numbers):
        raise InputError(f"{setting} is not valid. {form} needs {family.condition}.")
    return family.in_scipy, family.scipy_arguments(*numbers)


def _quantiles(law: tuple[str, tuple[float, ...]], points: Any) -> list[float]:
    from scipy import stats

    distribution = getattr(stats, law[0])(*law[1])
    spread = float(distribution.ppf(0.75) - distribution.ppf(0.25)) or math.inf
    return [
        round(x, _DIGITS - math.ceil(math.log10(min(abs(x), spread))))
        if 0 < abs(x) < math.inf
        else x
        for x in distribution.ppf(points).tolist()
    ]
