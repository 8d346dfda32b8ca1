"""What code that reads a user's file has to tell the user.

Files are read while settings are validated, in workers too, so a reader prints nothing itself.
Whoever composes a sweep listens, and shows each notice once.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Notice(NamedTuple):
    text: str
    is_warning: bool = False
    is_correction: bool = False  # an earlier release took other numbers from the same file


_heard: ContextVar[dict[Notice, None] | None] = ContextVar("heard", default=None)


def is_heard() -> bool:
    return _heard.get() is not None


def tell(*notices: Notice) -> None:
    if (heard := _heard.get()) is not None:
        heard.update(dict.fromkeys(notices))


@contextmanager
def listening() -> Iterator[dict[Notice, None]]:
    """The notices told meanwhile, in order and without repeats."""
    heard: dict[Notice, None] = {}
    token = _heard.set(heard)
    try:
        yield heard
    finally:
        _heard.reset(token)


def digest(notices: list[Notice], most: int = 10) -> list[str]:
    """Their lines, with the first few of each kind where a sweep has many."""
    lines = []
    for is_warning, kind in ((False, "line"), (True, "warning")):
        texts = [notice.text for notice in notices if notice.is_warning == is_warning]
        lines += texts[:most]
        if (left := len(texts) - most) > 0:
            lines.append(f"({left:,} more such {kind}{'s' * (left > 1)}.)")
    return lines
