"""Command-line overrides, in Hydra's grammar."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple

from hydra.core.override_parser import types
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from lifesweep.errors import InputError
from lifesweep.inputs.keys import flatten

_TEXT = r"""[^,()\[\]{}'"=]+"""
_FILE_NAME = r"""[^,\[{'"=][^,"=]*\.[A-Za-z]\w{1,3}"""  # as in: Ann's tables (1).xlsx


class Override(NamedTuple):
    key: str
    values: Sequence[Any]
    action: Literal["set", "add", "sweep", "delete"]


class DecimalRange(Sequence[float]):
    """A range counted in decimals, as typed: in binary, 0.1 + 0.1 + 0.1 is not 0.3.

    It is lazy, so that a huge one is refused before it is expanded.
    """

    def __init__(self, start: float, stop: float, step: float) -> None:
        self.start, self.step = Decimal(repr(start)), Decimal(repr(step))
        self.steps = range(math.ceil((Decimal(repr(stop)) - self.start) / self.step))

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: Any) -> Any:
        return float(self.start + self.steps[index] * self.step)


def listed(texts: Sequence[str | Override]) -> list[str | Override]:
    if isinstance(texts, str):
        raise InputError(f"overrides must be a list of strings: write [{texts!r}].")
    return list(texts)


def parse_overrides(
    texts: Sequence[str | Override], options: Callable[[str], list[str]]
) -> list[Override]:
    """The overrides, with mappings flattened. `options` lists a group's options, for `glob`."""
    overrides: list[Override] = []
    for text in listed(texts):
        override = text if isinstance(text, Override) else parse_override(text, options)
        if override.action in ("set", "add") and isinstance(override.values[0], dict):
            settings = flatten({override.key: override.values[0]})
            if not settings:
                raise InputError(f"{text} changes nothing. To drop settings write ~{override.key}.")
            overrides += [Override(key, [value], "set") for key, value in settings.items()]
        else:
            overrides.append(override)
    seen = set()
    for key in (override.key for override in overrides if override.action != "delete"):
        if key in seen:
            raise InputError(f"{key} is given twice. Give it once; to sweep it write {key}=A,B.")
        seen.add(key)
    return overrides


def parse_override(text: str, options: Callable[[str], list[str]]) -> Override:
    if not isinstance(text, str):
        raise InputError(f"The override {text!r} must be a string of the form KEY=VALUE.")
    if law := re.fullmatch(r"\+{0,2}(sampled\.keys\.[\w.]+)=(\w+ *\(.*\))", text):
        return Override(law[1], [law[2]], "set")  # Hydra would look for a function of that name
    try:
        parsed = _parser().parse_overrides([text])[0]
    except HydraException:
        # The grammar has no place for accents or many signs, though a file's name may hold them.
        if plain := re.fullmatch(rf"\+{{0,2}}([\w.]+)=({_TEXT}|{_FILE_NAME})", text):
            return Override(plain[1], [plain[2]], "set")
        raise InputError(
            f"Cannot read the override {text!r}. Write KEY=VALUE, KEY=A,B,C, KEY=[A,B] or "
            "KEY=range(START,STOP,STEP), with no spaces, and quote text that holds punctuation."
        ) from None
    key = parsed.key_or_group
    if parsed.package is not None:
        raise InputError(f"{text}: a group cannot be moved. Remove @{parsed.package}.")
    if parsed.is_delete():
        return Override(key, [], "delete")
    if not parsed.is_sweep_override():
        return Override(key, [parsed.value()], "add" if parsed.is_add() else "set")
    return Override(key, _swept_values(text, parsed, options), "sweep")


def _swept_values(
    text: str, parsed: types.Override, options: Callable[[str], list[str]]
) -> Sequence[Any]:
    sweep: Any = parsed.value()
    if isinstance(sweep, types.RangeSweep):
        return _range(text, sweep)
    if isinstance(sweep, types.ChoiceSweep):
        return [types.Override._convert_value(value) for value in sweep.list]
    if isinstance(sweep, types.Glob):
        if matches := sweep.filter(options(parsed.key_or_group)):
            return matches
        raise InputError(f"{text} matches no option of a group. `lifesweep list` shows them.")
    raise InputError(f"{text} has no list of values. Write range(START,STOP,STEP).")


def _range(text: str, sweep: Any) -> Sequence[Any]:
    if re.search(r"sort\s*\(", text):
        # Hydra reverses a range by moving its bounds, in binary, which can change its values.
        raise InputError(f"{text}: remove sort(). A store keeps numbers in ascending order.")
    bounds = sweep.start, sweep.stop, sweep.step
    if sweep.step == 0 or not all(abs(bound) < math.inf for bound in bounds):
        raise InputError(f"{text} never ends. Give finite bounds and a step that is not 0.")
    whole = all(isinstance(bound, int) for bound in bounds)
    values = range(*bounds) if whole else DecimalRange(*bounds)
    try:
        count = len(values)
    except OverflowError:
        raise InputError(f"{text} has too many values to count. Take a larger step.") from None
    if count == 0:
        raise InputError(
            f"{text} is an empty range. In range(START,STOP,STEP), STOP is left out, and must be "
            "above START unless STEP is negative."
        )
    return values


@cache
def _parser() -> OverridesParser:
    return OverridesParser.create()
