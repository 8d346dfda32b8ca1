"""The mean and a 95% interval across one dimension, with an account of what was left out."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lifesweep.errors import InputError
from lifesweep.store.grid import UNSET
from lifesweep.tables.blocks import ERROR, STATUS
from lifesweep.tables.selection import known_name, label
from lifesweep.tables.sheet import OK, SCENARIO, STATE, Part, Sheet, groups

LOW, HIGH, COUNT, LEFT_OUT = "/low/", "/high/", "/count/", "/left_out"
_LEVELS = {LOW: 0.025, HIGH: 0.975}
_FEW = 40  # with fewer values, each end of the interval lies between the two most extreme
_GROUP = "/group"


def summarise(sheet: Sheet, word: str) -> Sheet:
    """Each figure's column holds its mean. Its notes name whatever a mean leaves out."""
    cells = sheet.cells
    over = known_name("--over", word, [*sheet.axes, *cells.dims], cells.keys)
    axes = [axis for axis in sheet.axes if axis != over]
    carried = {name: along for name, along in sheet.carried.items() if set(along) <= set(axes)}
    notes: list[str] = []
    frames = [sheet.missing, *(part.frame for part in sheet.parts)]
    scenarios = pd.concat(f.filter([*sheet.axes, SCENARIO, STATE]) for f in frames)
    scenarios = scenarios.drop_duplicates(SCENARIO).set_index(SCENARIO).fillna({STATE: "done"})
    if over in sheet.axes and (unset := scenarios[over].map(label) == UNSET).any():
        # Another sweep into the same store made these. They are not among the draws.
        notes.append(f"Scenarios with no {over} are left out: {unset.sum():,}.")
        scenarios = scenarios[~unset]
    scenarios[_GROUP] = groups(scenarios, axes if over in sheet.axes else sheet.axes)
    states = {group: Counter(s) for group, s in scenarios.groupby(_GROUP)[STATE]}

    parts = []
    for part in sheet.parts:
        frame = part.frame[part.frame[SCENARIO].isin(scenarios.index)]
        numbers = [name for name in part.figures() if part.shape.fields[name].dtype.kind != "U"]
        if over not in (*sheet.axes, *part.shape.dims):
            numbers = []
        if others := [name for name in part.figures() if name not in numbers]:
            notes.append(f"No mean across {over} can be taken of {', '.join(others)}.")
        if numbers and len(frame):
            frame = frame.assign(**{_GROUP: frame[SCENARIO].map(scenarios[_GROUP])})
            summary = _Summary(part._replace(frame=frame), over, numbers)
            parts.append(summary.part([*axes, *carried], states if over in sheet.axes else None))
    if sheet.parts and not parts:
        raise InputError(f"--over {word}: no number of `{cells.output}` lies along it.")

    # Where no scenario has a result, there is no cell to say so.
    missing = sheet.missing[sheet.missing[SCENARIO].isin(scenarios.index)]
    group = missing[SCENARIO].map(scenarios[_GROUP])
    missing = missing[~group.duplicated() & group.map(lambda g: "done" not in states[g])]
    if over in sheet.axes:
        lost = [states[g] for g in group[missing.index]]
        missing = missing.assign(**{STATE: [_account(each, each.total()) for each in lost]})
        notes = [*_about_missing(scenarios[STATE]), *notes]
    notes = [*_about_cells(parts), *dict.fromkeys(notes)]
    missing = missing[[*axes, *carried, SCENARIO, STATE]]
    return sheet._replace(
        axes=axes, carried=carried, parts=parts, missing=missing, over=over, notes=tuple(notes)
    )


class _Summary:
    def __init__(self, part: Part, over: str, numbers: list[str]) -> None:
        self._source, self._over, self._numbers = part, over, numbers
        self._dims = [dim for dim in part.shape.dims if dim != over]
        frame = part.frame
        self._cell = groups(frame, [_GROUP, *self._dims])
        self._status = frame[STATUS] if STATUS in frame else pd.Series(OK, frame.index)

    def part(self, labels: list[str], states: Mapping[Any, Counter[str]] | None) -> Part:
        shape, frame = self._source
        first = frame[~self._cell.duplicated()].reset_index(drop=True)
        columns = {name: first[name] for name in [*labels, *self._dims, SCENARIO]}
        fields = {}
        for name in self._source.coordinates():
            field = shape.fields[name]
            if self._over not in field.dims and field.dtype.kind != "U":
                values = frame[name].astype(float).groupby(self._cell)
                columns[name] = first[name].where(values.nunique() <= 1, values.mean())
                fields[name] = field
        for name in self._numbers:
            columns |= self._figure(name)
            fields[name] = shape.fields[name]
        columns[LEFT_OUT] = self._left_out(first[_GROUP], columns, states)
        attrs = {name: shape.attrs[name] for name in [*self._dims, *fields]}
        errors = {name: error for name, error in shape.errors.items() if name in fields}
        shape = shape._replace(dims=tuple(self._dims), attrs=attrs, fields=fields, errors=errors)
        return Part(shape, pd.DataFrame(columns).astype(object))

    def _figure(self, name: str) -> dict[str, pd.Series]:
        frame = self._source.frame
        values = frame[name].astype(float).where(self._status == OK)
        grouped = values.groupby(self._cell)
        found = {name: grouped.mean(), COUNT + name: grouped.count()}
        for end, level in _LEVELS.items():
            found[end + name] = grouped.quantile(level)
            if np.isinf(values).any():  # nothing lies between a number and infinity
                outer = grouped.quantile(level, "lower" if end == LOW else "higher")
                found[end + name] = found[end + name].where(np.isfinite, outer)
        if ERROR + name in frame:
            # Scenarios share their grids and their draws, so errors need not cancel in a mean.
            errors = frame[ERROR + name].astype(float).where(values.notna())
            found[ERROR + name] = errors.groupby(self._cell).mean()
        return found

    def _left_out(
        self,
        group: pd.Series,
        columns: Mapping[str, pd.Series],
        states: Mapping[Any, Counter[str]] | None,
    ) -> list[str]:
        sizes = self._cell.value_counts(sort=False).sort_index().tolist()
        reasons: list[Counter[str]] = [Counter() for _ in sizes]
        unsound = self._status != OK
        for cell, status in zip(self._cell[unsound], self._status[unsound], strict=True):
            reasons[cell][status] += 1
        counts = {name: columns[COUNT + name].tolist() for name in self._numbers}
        accounts = []
        for cell, (size, lost) in enumerate(zip(sizes, reasons, strict=True)):
            sound = size - lost.total()
            for name, count in counts.items():
                if count[cell]:  # a figure that never applies has lost nothing
                    lost[f"NaN in {name}"] = sound - count[cell]
            if states is not None:
                scenarios = states[group[cell]]
                lost.update({state: n for state, n in scenarios.items() if state != "done"})
                lost["without this cell"] = scenarios["done"] - size
                size = scenarios.total()
            accounts.append(_account(lost, size))
        return accounts


def _account(lost: Mapping[str, int], total: int) -> str:
    return "; ".join(f"{count} of {total} {why}" for why, count in lost.items() if count)


def _about_missing(states: pd.Series) -> list[str]:
    counts = Counter(states[states != "done"])
    if not counts:
        return []
    causes = ", ".join(f"{count:,} {state}" for state, count in counts.items())
    return [f"{counts.total():,} of {len(states):,} scenarios have no result: {causes}."]


def _about_cells(parts: list[Part]) -> list[str]:
    notes = []
    accounts = [text for part in parts for text in part.frame[LEFT_OUT] if text]
    if accounts:
        worst = max(accounts, key=lambda text: sum(int(x.split()[0]) for x in text.split("; ")))
        where = "1 cell" if len(accounts) == 1 else f"{len(accounts):,} cells"
        notes.append(f"Values are left out of {where}, which can bias them; at worst, {worst}.")
    counts = [n for part in parts for name in part.figures() for n in part.frame[COUNT + name]]
    if (fewest := min(filter(None, counts), default=_FEW)) < _FEW:
        notes.append(f"With only {fewest} value{'s' * (fewest > 1)}, a 95% interval is rough.")
    return notes
