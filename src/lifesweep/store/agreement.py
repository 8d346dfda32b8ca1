"""Whether two results of one scenario are the same figures, to within their stated errors."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lifesweep.store.archive import chunk_rows
from lifesweep.store.pieces import Piece, Reader

# Of a figure that states no error: what another kind of CPU may change, in single precision.
_ROUNDING = 1e-6
_ERROR = "error"
_NUMERICAL = "numerical_error"

Result = tuple[Reader, Piece]


def disagreement(one: Result, other: Result) -> str | None:
    """The first variable in which they differ beyond its error, if any."""
    first, second = one[1].layout, other[1].layout
    if first.sizes != second.sizes or first.fields.keys() != second.fields.keys():
        return "its shape"
    for dim in first.sizes:
        if not _close(first.labels(dim), second.labels(dim), 0.0):
            return dim
    if (one[1].size, one[1].crc) == (other[1].size, other[1].crc):
        return None
    for name, field in first.fields.items():
        if field.dims != second.fields[name].dims:
            return name
        if is_error(name):
            continue
        step = chunk_rows(field.shape) if one[1].offset is None else None
        rows = range(0, field.shape[0], step) if step and field.shape else ()
        boxes: list[tuple[slice, ...]] = [(slice(row, row + (step or 0)),) for row in rows]
        for box in boxes or [()]:
            values = [reader.read(piece, name, box) for reader, piece in (one, other)]
            error = np.fmax(
                stated_error(one, name, box, values[0]), stated_error(other, name, box, values[1])
            )
            if not _close(values[0], values[1], error):
                return name
    return None


def is_error(name: str) -> bool:
    return name.rpartition("_")[2] == _ERROR


def stated_error(result: Result, name: str, box: tuple[slice, ...], values: NDArray[Any]) -> Any:
    """NAME_error, the `error` of the first variable, or each statistic's numerical error."""
    reader, piece = result
    fields: Mapping[str, Any] = piece.layout.fields
    main = next(key for key, field in fields.items() if not field.is_coordinate)
    for key in [f"{name}_{_ERROR}", *([_ERROR] if name == main else [])]:
        if key in fields and fields[key].dims == fields[name].dims:
            return reader.read(piece, key, box)
    if "statistic" in fields[name].dims and not box:
        labels = piece.layout.labels("statistic").tolist()
        if _NUMERICAL in labels:
            at = [labels.index(_numerical_error(label, labels)) for label in labels]
            axis = fields[name].dims.index("statistic")
            errors = values.take(at, axis)
            # Errors are not compared, here as elsewhere.
            np.moveaxis(errors, axis, 0)[[is_error(label) for label in labels]] = np.inf
            return errors
    return 0.0


def _numerical_error(statistic: str, labels: Sequence[str]) -> str:
    own = f"{statistic}_{_NUMERICAL}"
    return own if own in labels else _NUMERICAL


def _close(one: NDArray[Any], other: NDArray[Any], error: Any) -> bool:
    if one.dtype.kind != "f" or other.dtype.kind != "f":
        return bool(np.array_equal(one, other))
    near = np.isclose(one, other, rtol=_ROUNDING, atol=1e-12, equal_nan=True)
    with np.errstate(invalid="ignore"):
        return bool((near | (np.abs(one - other) <= error)).all())
