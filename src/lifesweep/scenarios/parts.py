"""Cutting a sweep into parts that know nothing of each other."""

import dataclasses
import os
import re
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.scenarios.folders import store_path
from lifesweep.scenarios.scenario import Sweep
from lifesweep.store.parts import Share

_GOLDEN = 0x9E3779B97F4A7C15  # 2**64 over the golden ratio


def select(
    sweep: Sweep, part: str | None, out: str | os.PathLike[str] | None
) -> tuple[Sweep, Path]:
    """The part of a sweep that "3/10" names, or with None all of it, and the path of its store."""
    if part is None:
        return sweep, store_path(sweep.name, out)
    number, count = _parse(part)
    ids = list(dict.fromkeys(scenario.id for scenario in sweep.scenarios))
    # Every tenth scenario could be the slow value of one axis each time. Steps of the golden ratio
    # fall in with no axis, and whole numbers give the same parts on every machine.
    order = sorted(range(len(ids)), key=lambda position: position * _GOLDEN % 2**64)
    size, larger = divmod(len(ids), count)
    first, end = (parts * size + min(parts, larger) for parts in (number - 1, number))
    own = {ids[position] for position in order[first:end]}
    share = Share((s for s in sweep.scenarios if s.id in own), sweep.scenarios, number, count)
    path = store_path(f"{sweep.name}-part-{number}-of-{count}", out)
    return dataclasses.replace(sweep, scenarios=share), path


def _parse(part: object) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", part) if isinstance(part, str) else None
    if not found:
        raise InputError(
            f"--part {part!r} is not valid. Give the part and the number of parts, such as '3/10'."
        )
    number, count = map(int, found.groups())
    if not 1 <= number <= count:
        raise InputError(
            f"--part {part} does not exist. Parts count from 1 up to their number, "
            f"as in 1/{count or 10} to {count or 10}/{count or 10}."
        )
    return number, count
