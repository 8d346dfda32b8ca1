"""Reading #SBATCH lines, and writing ones in which every value stays text."""

import math
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lifesweep.errors import InputError

_LONG_NAMES = {
    "A": "--account",
    "a": "--array",
    "c": "--cpus-per-task",
    "d": "--dependency",
    "J": "--job-name",
    "M": "--clusters",
    "N": "--nodes",
    "n": "--ntasks",
    "p": "--partition",
    "q": "--qos",
    "t": "--time",
    "W": "--wait",
    "w": "--nodelist",
    "x": "--exclude",
}
_FLAGS = "hHOQsvVW"  # short options with no value, which another may follow, as in -HJname
# sbatch takes any beginning of a name that no other option shares. These are the ones read here.
_KNOWN = (
    *_LONG_NAMES.values(),
    *("--exclusive", "--mem", "--mem-per-cpu", "--ntasks-per-node"),
    *("--signal", "--test-only", "--wrap"),
)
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
    """The full name of a line's first option."""
    return next(iter(parse([option])), option)


def parse(lines: Iterable[str]) -> dict[str, str]:
    """The options of these lines by their full names, with their last values."""
    options: dict[str, str] = {}
    for line in lines:
        try:
            words = shlex.split(line)
        except ValueError:
            words = line.split()
        for word, following in zip(words, [*words[1:], ""], strict=False):
            apart = "" if following.startswith("-") else following
            if word.startswith("--"):
                name, equals, value = word.partition("=")
                options[_in_full(name)] = value if equals else apart
            elif word.startswith("-"):
                for end, letter in enumerate(word[1:], 2):
                    name = _LONG_NAMES.get(letter, f"-{letter}")
                    options[name] = "" if letter in _FLAGS else word[end:] or apart
                    if letter not in _FLAGS:
                        break
    return options


def options_of(script: str) -> dict[str, str]:
    """What a batch script asks for."""
    return parse(re.findall(r"^#SBATCH (.*)", script, re.MULTILINE))


def bytes_of(memory: str) -> float:
    """An amount as SLURM writes it, such as 4G. A bare number counts megabytes."""
    if not (match := re.fullmatch(r"([\d.]+)([KMGTP]?)B?", memory.upper())):
        raise ValueError(f"{memory!r} is no amount of memory")
    return float(match[1]) * float(1024 ** (1 + "KMGTP".index(match[2] or "M")))


def _in_full(name: str) -> str:
    longer = [known for known in _KNOWN if known.startswith(name)]
    return longer[0] if len(longer) == 1 else name


def _quoted(value: str) -> str:
    if re.search(r"[\r\n]", value):
        raise InputError(f"{value!r} cannot go in a job script. Remove its line break.")
    if re.fullmatch(r"[\w.,:@+/=%-]+", value):
        return value
    return '"' + re.sub(r'(["\\])', r"\\\1", value) + '"'
