"""Writing #SBATCH lines in which every value stays text."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from lifesweep.errors import InputError

_LONG_NAMES = {
    "-A": "--account",
    "-c": "--cpus-per-task",
    "-N": "--nodes",
    "-n": "--ntasks",
    "-p": "--partition",
    "-q": "--qos",
    "-t": "--time",
}
# Jobs are found by their name, and their failures explained from their log. A driver's standby
# would start at once without its dependency.
_NEEDED = ("--job-name", "--output", "--dependency")


def directives(
    options: Mapping[str, object], skip: Sequence[str] = (), extra: Sequence[str] = ()
) -> list[str]:
    """Lines for options such as {"--time": "01:00:00"}. None leaves one out; True is a flag."""
    skipped = {long_name(option) for option in skip}
    if any(long_name(option).startswith("--mem-per-") for option in extra):
        skipped.add("--mem")  # sbatch refuses the two together
    own = {
        option: option if value is True else f"{option}={_quoted(str(value))}"
        for option, value in options.items()
        if value is not None and (option not in skipped or option in _NEEDED)
    }
    # The last mention of an option counts.
    needed = [own.pop(option) for option in _NEEDED if option in own]
    return [f"#SBATCH {line}" for line in (*own.values(), *extra, *needed)]


def megabytes(memory: float) -> str:
    """Bytes, as --mem takes them."""
    return f"{math.ceil(memory / 2**20)}M"


def log_pattern(folder: Path, name: str) -> str:
    """The --output that puts a job's log in `folder`, as NAME-ID.log."""
    if "\\" in str(folder):  # it would switch off the %j
        raise InputError(
            f"SLURM cannot write logs to {folder}, which has a backslash. "
            "Set cluster.logs to another folder."
        )
    return f"{str(folder).replace('%', '%%')}/{name}-%j.log"


def long_name(option: str) -> str:
    name = re.split(r"[=\s]", option)[0]
    return _LONG_NAMES.get(name, name)


def _quoted(value: str) -> str:
    if re.search(r"[\r\n]", value):
        raise InputError(f"{value!r} cannot go in a job script. Remove its line break.")
    if re.fullmatch(r"[\w.,:@+/=%-]+", value):
        return value
    return '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'
