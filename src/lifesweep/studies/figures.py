"""One number of a scenario's results, as in `profiles.consumption[age=65,statistic=mean]`."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lifesweep.errors import InputError
from lifesweep.inputs.keys import show, suggest
from lifesweep.scenarios.yaml_file import read_value
from lifesweep.store.agreement import stated_error
from lifesweep.store.pieces import Piece, Reader, sources

_FORM = re.compile(r"\s*(\w+)\.(\w+)\s*(?:\[(.*)\])?\s*")
_LISTED = 8


class Figure(NamedTuple):
    output: str
    variable: str
    selection: dict[str, str]

    @classmethod
    def parse(cls, text: Any) -> "Figure":
        form = _FORM.fullmatch(text) if isinstance(text, str) else None
        pairs = [part.partition("=") for part in form[3].split(",")] if form and form[3] else []
        selection = {dim.strip(): label.strip() for dim, _, label in pairs}
        if not form or not all(selection.values()) or len(selection) < len(pairs):
            raise InputError(
                f"{text!r} is not a figure. Write OUTPUT.VARIABLE, with one label for each of its "
                "dimensions, as in profiles.consumption[age=65,statistic=mean]."
            )
        return cls(form[1], form[2], selection)

    def __str__(self) -> str:
        labels = ",".join(f"{dim}={label}" for dim, label in self.selection.items())
        return f"{self.output}.{self.variable}" + (f"[{labels}]" if labels else "")

    def read(self, reader: Reader, pieces: Sequence[Piece]) -> tuple[float, float]:
        """Its value, and its numerical error or else 0. InputError if the results lack it."""
        homes = sources(pieces)
        numeric = [n for n, p in homes.items() if p.layout.fields[n].dtype.kind in "fiub"]
        if self.variable not in numeric:
            raise InputError(
                f"{self}: {self.output} has no number called {self.variable}. "
                f"{suggest(self.variable, numeric)}"
            )
        piece = homes[self.variable]
        dims = piece.layout.fields[self.variable].dims
        for dim in self.selection:
            if dim not in dims:
                remedy = suggest(dim, dims) if dims else "Remove the brackets."
                raise InputError(f"{self}: {self.variable} does not run along {dim}. {remedy}")
        at = tuple(self._position(dim, piece.layout.labels(dim).tolist()) for dim in dims)
        values = reader.read(piece, self.variable).astype(float)
        errors = stated_error((reader, piece), self.variable, (), values)
        error = abs(float(np.broadcast_to(errors, values.shape)[at]))
        return float(values[at]), 0.0 if math.isnan(error) else error

    def _position(self, dim: str, labels: list[Any]) -> int:
        if dim not in self.selection and len(labels) == 1:
            return 0
        text = self.selection.get(dim)
        wanted: Any = None if text is None else read_value(text, str(self))
        for position, label in enumerate(labels):
            is_number = isinstance(wanted, int | float) and not isinstance(label, str)
            if label == text or (is_number and math.isclose(label, wanted, rel_tol=1e-9)):
                return position
        shown = labels if len(labels) <= _LISTED else [*labels[: _LISTED - 1], "...", labels[-1]]
        problem = f"still runs along {dim}" if text is None else f"has no {dim}={text}"
        raise InputError(
            f"{self} {problem}. Select one in brackets, as in [{dim}={show(labels[0])}], from: "
            f"{', '.join(map(show, shown))}."
        )


def column_names(figures: Sequence[Figure], taken: Sequence[str]) -> list[str]:
    """The variable's name, as in a table, or the whole figure where that would clash."""
    names = [*taken, *(figure.variable for figure in figures)]
    return [f.variable if names.count(f.variable) == 1 else str(f) for f in figures]
