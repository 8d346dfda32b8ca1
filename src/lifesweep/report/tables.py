"""A stored output as text, CSV, JSON, Markdown or LaTeX."""

import os
from collections.abc import Iterator, Sequence

from lifesweep.store.entries import Scenario

FORMATS = ("text", "csv", "json", "markdown", "latex")


def render(
    path: str | os.PathLike[str],
    output: str | None = None,
    format: str = "text",
    scenarios: Sequence[Scenario] | None = None,
) -> str:
    """One output as a table ending in a newline; only these `scenarios`, if given.

    The default output is the first small one that the latest sweep asked for.
    """
    return "".join(stream(path, output, format, scenarios))


def stream(
    path: str | os.PathLike[str],
    output: str | None = None,
    format: str = "text",
    scenarios: Sequence[Scenario] | None = None,
) -> Iterator[str]:
    """What `render` returns, in parts, so that a huge CSV or JSON table needs little memory."""
    raise NotImplementedError
