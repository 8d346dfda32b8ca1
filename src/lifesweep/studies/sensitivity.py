"""Which sampled key drives each figure of a store that holds a `saltelli` sweep."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lifesweep.errors import InputError
from lifesweep.scenarios.sampling import DRAW, is_saltelli
from lifesweep.store.agreement import is_error, stated_error
from lifesweep.store.code import DIAGNOSTICS, Corrections
from lifesweep.store.entries import Entry
from lifesweep.store.grid import Axis, Grid
from lifesweep.store.index import Index
from lifesweep.store.join import Frame, join
from lifesweep.store.pieces import Reader, sources
from lifesweep.store.results import LARGE_OUTPUTS
from lifesweep.store.revisions import cautions, shown
from lifesweep.studies.indices import Indices, estimate

OF_A_CELL = ("mean", "low", "high", "draws", "status")
COLUMNS = ("variable", "key", *Indices._fields, *OF_A_CELL)
_ROUNDING = 1e-12  # of a figure's size
_VALUES_AT_ONCE = 2_000_000


class NotSaltelli(InputError):
    pass


class Sensitivity(NamedTuple):
    output: str
    table: pd.DataFrame  # what places a cell, and then COLUMNS
    attrs: dict[str, dict[str, Any]]  # of each variable
    remarks: list[str]
    gaps: list[str]  # of scenarios that are failed or unfinished


class _Sample(NamedTuple):
    """The draws at one choice of the sweep's other axes."""

    labels: dict[str, Any]
    keys: list[str]
    entries: dict[int, Entry]  # by draw


def sensitivity(
    index: Index,
    output: str | None = None,
    revision: int | str | None = None,
    corrections: Corrections = lambda _: {},
) -> Sensitivity:
    output, grid = _chosen(index, output), index.grid()
    cells, remark = shown(index, grid, output, revision)
    asked = {cell: e for cell, e in cells.items() if index.state(e, output) != "absent"}
    samples = [sample for sample in _samples(grid, asked) if _is_saltelli(sample)]
    if not samples:
        which = " in its newest revision" if remark else ""
        raise NotSaltelli(
            f"{index.root} holds no saltelli sample of `{output}`{which}. "
            "Run a sweep that has `sampled:` with `method: saltelli`, such as `sensitivity`."
        )
    entries = [entry for sample in samples for entry in sample.entries.values()]
    remarks = [*filter(None, [remark]), *cautions(index, entries, output, corrections)]
    found = Sensitivity(output, pd.DataFrame(), {}, remarks, [])
    parts = [part for sample in samples for part in _parts(index, sample, found)]
    if not parts:
        raise InputError(" ".join([f"`{output}` has no figures to explain.", *found.gaps[:1]]))
    table = pd.concat(parts, ignore_index=True)
    return found._replace(table=table[[*table.columns.drop(list(COLUMNS)), *COLUMNS]])


def _chosen(index: Index, output: str | None) -> str:
    small = [name for name in index.outputs() if name not in LARGE_OUTPUTS]
    if output is None and small:
        known = [name for name in index.asked if name in small] + small
        return min(
            known,
            key=lambda name: (name == DIAGNOSTICS, name not in index.asked, name != "break_even"),
        )
    if output is None or output not in small:
        raise InputError(
            f"{index.root} has no output {output or ''!r} to explain. Name one of: "
            f"{', '.join(small) or 'none yet'}. Policies and panels are too large."
        )
    return output


def _samples(grid: Grid, cells: dict[tuple[int, ...], Entry]) -> list[_Sample]:
    found: dict[tuple[Any, ...], _Sample] = {}
    for cell, entry in cells.items():
        if keys := entry.carried.get(DRAW):
            others = [
                (a, i) for a, i in zip(grid.axes, cell, strict=True) if a.key not in (DRAW, *keys)
            ]
            place = (*keys, *(i for _, i in others))
            if place not in found:
                labels = {_unused(axis.name): axis.labels[i].item() for axis, i in others}
                found[place] = _Sample(labels, list(keys), {})
            found[place].entries[entry.choices[DRAW]] = entry
    return list(found.values())


def _unused(name: str) -> str:
    return f"{name}_axis" if name in COLUMNS else name


def _is_saltelli(sample: _Sample) -> bool:
    return is_saltelli({draw: entry.carried[DRAW] for draw, entry in sample.entries.items()})


def _usable(index: Index, sample: _Sample, found: Sensitivity) -> tuple[list[Entry], str]:
    """The scenarios to estimate from, or else why there are none. Notes what is lacking.

    The first 2^n draws are a sample in themselves, so an unfinished sweep has an answer. Draws that
    fail are those of some corner, and without them the keys would no longer be independent.
    """
    size = len(sample.keys) + 2
    draws = 1 << (max(sample.entries) // size).bit_length()
    states = [
        index.state(sample.entries[n], found.output) if n in sample.entries else "absent"
        for n in range(draws * size)
    ]
    lacking = Counter(state for state in states if state != "done")
    finished = next((n for n, state in enumerate(states) if state != "done"), len(states)) // size
    used = 0 if lacking["failed"] or finished < 2 else 1 << (finished.bit_length() - 1)
    if lacking:
        where = " ".join(f"{name}={label}" for name, label in sample.labels.items())
        counts = " and ".join(f"{count:,} {state}" for state, count in lacking.items())
        outcome = (
            f"Indices use the first {used:,} of {draws:,} draws" if used else "There are no indices"
        )
        found.gaps.append(
            f"Of {len(states):,} scenarios{f' at {where}' * bool(where)}: {counts}. {outcome}. "
            + (
                "`lifesweep status` shows why."
                if lacking["failed"]
                else "Run the sweep to its end."
            )
        )
    if used:
        return [sample.entries[n] for n in range(used * size)], ""
    example = [sample.entries[states.index("done")]] if "done" in states else []
    return example, "failed" if lacking["failed"] else "unfinished"


def _parts(index: Index, sample: _Sample, found: Sensitivity) -> Iterator[pd.DataFrame]:
    """The rows of each variable."""
    entries, obstacle = _usable(index, sample, found)
    if not entries:
        yield _rows(sample, "", {}, _blank(1, len(sample.keys), obstacle))
        return
    axis = Axis(DRAW, DRAW, np.arange(len(entries)))
    joined = join(
        index, Frame(Grid([axis], {(n,): e for n, e in enumerate(entries)})), found.output
    )
    for name, array in joined.arrays.items():
        if array.is_coordinate or array.dtype.kind not in "fiub" or is_error(name):
            continue
        found.attrs[name] = array.attrs
        shape, own = array.shape[1:], array.dims[1:]
        labels = [
            joined.coordinates[dim].values if dim in joined.coordinates else np.arange(size)
            for dim, size in zip(own, shape, strict=True)
        ]
        cells = list(itertools.product(*(each.tolist() for each in labels)))
        at = own.index("statistic") if "statistic" in own else None
        kept = [n for n, cell in enumerate(cells) if at is None or not is_error(str(cell[at]))]
        if obstacle:
            columns = _blank(len(kept), len(sample.keys), obstacle)
        else:
            values = array.read((slice(None),) * array.ndim).reshape(len(entries), -1)
            errors = _errors(index, entries[0], found.output, name, shape)
            blocks = values[:, kept].astype(float).reshape(-1, len(sample.keys) + 2, len(kept))
            columns = _columns(blocks, errors[kept])
        places = {_unused(dim): [cells[n][i] for n in kept] for i, dim in enumerate(own)}
        yield _rows(sample, name, places, columns)


def _errors(index: Index, entry: Entry, output: str, name: str, shape: Sequence[int]) -> Any:
    """The numerical error of each cell in one scenario; 0 where it states none."""
    piece = sources(index.held(entry, output)).get(name)
    if piece is None or piece.layout.fields[name].shape != shape:
        return np.zeros(shape).ravel()
    with Reader(index.root) as reader:
        errors = stated_error((reader, piece), name, (), reader.read(piece, name).astype(float))
    return np.broadcast_to(errors, shape).ravel()


def _blank(cells: int, keys: int, status: str) -> dict[str, NDArray[Any]]:
    columns: dict[str, Any] = {name: np.full((cells, keys), np.nan) for name in Indices._fields}
    columns |= {name: np.full(cells, np.nan) for name in ("mean", "low", "high")}
    return columns | {"draws": np.zeros(cells, int), "status": np.full(cells, status, object)}


def _columns(values: NDArray[Any], errors: NDArray[Any]) -> dict[str, NDArray[Any]]:
    draws, size, cells = values.shape
    columns = _blank(cells, size - 2, "no_value")
    exists = np.flatnonzero(np.isfinite(values).all(axis=(0, 1)))
    step = max(1, _VALUES_AT_ONCE // (draws * size))
    for start in range(0, len(exists), step):
        some = exists[start : start + step]
        independent = values[..., some][:, [0, -1]].reshape(2 * draws, -1)
        columns["mean"][some], columns["draws"][some] = independent.mean(axis=0), draws
        columns["low"][some], columns["high"][some] = np.quantile(independent, [0.025, 0.975], 0)
        varies = np.ptp(independent, axis=0) > _ROUNDING * abs(independent).max(axis=0)
        is_faint = independent.std(axis=0) < errors[some]
        columns["status"][some] = np.select([~varies, is_faint], ["constant", "within_error"], "ok")
        if varies.any():
            for name, column in estimate(values[..., some[varies]])._asdict().items():
                columns[name][some[varies]] = column
    return columns


def _rows(
    sample: _Sample, name: str, places: dict[str, list[Any]], columns: dict[str, NDArray[Any]]
) -> pd.DataFrame:
    keys, cells = len(sample.keys), len(columns["status"])
    by_cell: dict[str, Any] = {**places, **{column: columns[column] for column in OF_A_CELL}}
    return pd.DataFrame(
        sample.labels
        | {column: np.repeat(values, keys) for column, values in by_cell.items()}
        | {"variable": name, "key": sample.keys * cells}
        | {column: columns[column].ravel() for column in Indices._fields}
    )
