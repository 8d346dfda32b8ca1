"""What a user asks of a table, checked as far as it can be before the store is read."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from lifesweep.errors import InputError

FORMATS = ("text", "csv", "json", "markdown", "latex")
FOR_PEOPLE = ("text", "markdown", "latex")
ENDINGS = {
    ".tex": "latex",
    ".md": "markdown",
    ".txt": "text",
    ".csv": "csv",
    ".json": "json",
    ".xlsx": "xlsx",
    ".dta": "stata",
    ".parquet": "parquet",
}
_MOST_DIGITS = 15

Names = str | Sequence[str] | None


class Request(NamedTuple):
    select: Mapping[str, Sequence[Any]] = MappingProxyType({})
    variables: Sequence[str] = ()
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    over: str = ""
    digits: int | None = None
    errors: bool = False
    caption: str = ""
    label: str = ""


def request(
    select: Mapping[str, Any] | None = None,
    variables: Names = None,
    rows: Names = None,
    columns: Names = None,
    over: str | None = None,
    digits: int | None = None,
    errors: bool = False,
    caption: str | None = None,
    label: str | None = None,
) -> Request:
    """Names may be a list or one text with commas; labels a list or one label."""
    if not isinstance(select, Mapping | None):
        raise InputError(f"select={select!r} must be a mapping, such as {{'age': [65, 60]}}.")
    if digits is not None and (isinstance(digits, bool) or digits not in range(_MOST_DIGITS + 1)):
        raise InputError(f"--digits {digits} must be a whole number from 0 to {_MOST_DIGITS}.")
    if label and not re.fullmatch(r"[A-Za-z0-9_:./+-]+", label):
        raise InputError(f"--label {label} must be letters, digits and _:./+-, as in tab:loadings.")
    across = _names("--over", over)
    if len(across) > 1:
        raise InputError(f"--over {','.join(across)} names several dimensions. Name one.")
    return Request(
        {name: _labels(wanted) for name, wanted in (select or {}).items()},
        _names("--variables", variables),
        _names("--rows", rows),
        _names("--columns", columns),
        "".join(across),
        None if digits is None else int(digits),
        errors,
        caption or "",
        label or "",
    )


def _names(option: str, names: Names) -> list[str]:
    texts = [names] if isinstance(names, str) else [] if names is None else names
    found = [name.strip() for text in texts for name in str(text).split(",")]
    if "" in found:
        raise InputError(f"{option} has an empty name. Write NAME or NAME,NAME.")
    return found


def _labels(wanted: Any) -> list[Any]:
    wanted = getattr(wanted, "values", wanted)  # of xarray or pandas
    wanted = wanted.tolist() if hasattr(wanted, "tolist") else wanted
    return (
        list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]
    )


def file_format(out: Path, format: str | None, store: str | os.PathLike[str]) -> str:
    """The format of a file that can be written."""
    if out.is_dir():
        raise InputError(f"--out {out} is a folder. Name a file, such as {out / 'table.tex'}.")
    if out.resolve().is_relative_to(Path(store).resolve()):
        raise InputError(f"--out {out} is inside the store. Name a file outside it.")
    own = ENDINGS.get(out.suffix.lower())
    if own is None and format is not None:
        return format
    if own is None:
        raise InputError(f"--out {out} has no known ending. Use one of {', '.join(ENDINGS)}.")
    if format not in (None, own) and own != "text":
        raise InputError(f"--out {out} does not suit --format {format}. Drop --format.")
    if own == "parquet" and not (find_spec("pyarrow") or find_spec("fastparquet")):
        raise InputError(f"--out {out} needs the package pyarrow: pip install pyarrow")
    return format or own
