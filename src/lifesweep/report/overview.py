"""The parts of a report that describe the run: status, diagnostics and settings."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from lifesweep.plots import labels
from lifesweep.report import html
from lifesweep.store import Status
from lifesweep.store.index import Index
from lifesweep.tables.cells import Cells
from lifesweep.tables.paper import Table, label

MOST_LISTED = 20
MOST_READ = 5_000  # scenarios
MOST_SETTINGS = 300
_MEANINGS = {
    "euler_mean": "log10 of the mean relative error in consumption",
    "euler_worst": "log10 of the largest such error",
    "outside_share": "Share of simulated years beyond the grid",
    "plan_residual": "Largest relative residual of a budget or a matched value",
    "root_residual": "Largest gap in value that the break-even search left",
    "root_uncertainty": "Largest uncertainty of a root",
    "root_solves": "Solves in the search",
    "root_coarse_solves": "Coarse solves in the search",
    "root_refinements": "Times that the search went to a finer grid",
    "welfare_refinements": "Times that welfare was solved again more finely",
    "welfare_accuracy_missed": "1 if its likely error still exceeds the level's accuracy",
    "tail_depth": "Risk aversion times the larger sd of income",
    "far_tail": "1 if welfare depends on shocks beyond three standard deviations",
}


def headline(found: Status) -> str:
    counts = f"{found.done:,} of {found.total:,} scenarios done"
    if found.done == found.total and not found.damage:
        return html.element("p", f"{counts}.")
    others = {"pending": found.pending, "failed": found.failed, "damaged": found.damaged}
    counts += "".join(f", {count:,} {state}" for state, count in others.items() if count)
    return html.element("p", f"Incomplete: {counts}. Run the sweep again to finish.", "warning")


def status(found: Status, index: Index) -> str:
    attempts = [attempt for each in index.attempts.values() for attempt in each]
    levels = (dict(_flat(e.parameters.get("numerics", {}))).get("level") for e in index.entries)
    rows = [
        ["Model", _listed(entry.model for entry in index.entries)],
        ["Numerics", _listed(level for level in levels if level)],
        ["Outputs", _listed(found.outputs)],
        *([f"Axis {name}", _listed(map(label, values))] for name, values in found.axes.items()),
        ["Solving time", f"{sum(attempt.seconds for attempt in attempts):,.1f} seconds in all"],
    ]
    parts = [html.tables([Table("", ["Sweep", found.name], [r for r in rows if r[1]])], True)]
    if found.failures:
        failures = [
            [_where(failure.labels.items()), failure.host, failure.error]
            for failure in found.failures[:MOST_LISTED]
        ]
        note = _cut(len(found.failures), "failures; `lifesweep status --tracebacks` lists all")
        parts.append(
            html.tables([Table("Failures", ["Scenario", "Host", "Error"], failures, note)], True)
        )
    parts += [
        html.element("p", sentence, "warning")
        for sentence in [*found.history[-MOST_LISTED:], *found.damage[:MOST_LISTED]]
    ]
    return "".join(parts) + html.remarks([_cut(len(found.damage), "damaged places")])


def diagnostics(cells: Cells) -> str:
    seen: dict[str, list[tuple[float, Any]]] = {}
    for block in itertools.islice((block for block in cells if block.columns), MOST_READ):
        for name, (value, *_) in block.columns.items():
            if isinstance(value, int | float) and not math.isnan(value):
                seen.setdefault(name, []).append((value, block.labels))
    if not seen:
        return html.remarks(["There are none."])
    rows = []
    for name, pairs in seen.items():
        values = [value for value, _ in pairs]
        largest, where = pairs[int(np.argmax(values))]
        figures = [
            labels.number(x, False, 3) for x in (min(values), float(np.median(values)), largest)
        ]
        place = _where(zip(cells.axes, where, strict=True)) if largest > min(values) else ""
        rows.append([name, *figures, place, _MEANINGS.get(name, "")])
    header = ["Measure", "Least", "Median", "Largest", "Largest at", "Meaning"]
    note = f"Of at most the first {MOST_READ:,} scenarios done." if len(cells) > MOST_READ else ""
    return html.tables([Table("", header, rows, note)], prose=True)


def settings(index: Index) -> str:
    """Every resolved parameter, and the code that produced the results."""
    values: dict[str, dict[str, None]] = {}
    step = max(1, -(-len(index.entries) // MOST_READ))
    entries = index.entries[::step]
    for entry in entries:
        for key, value in _flat(entry.parameters):
            values.setdefault(key, {})[value] = None
    rows = [[key, _listed(seen, 6)] for key, seen in values.items()][:MOST_SETTINGS]
    half = -(-len(rows) // 2)
    found = [Table("", ["Key", "Values"], part) for part in (rows[:half], rows[half:]) if part]
    notes = [
        f"These are the values in a sample of {len(entries):,} scenarios." if step > 1 else "",
        f"Only the first {MOST_SETTINGS} keys are shown." if len(values) > MOST_SETTINGS else "",
    ]
    attempts = [attempt for each in index.attempts.values() for attempt in each]
    code = {"host": dict.fromkeys(attempt.host for attempt in attempts)}
    for run in {id(attempt.run): attempt.run for attempt in attempts}.values():
        for key, value in _flat({name: run.get(name) for name in ("fingerprint", "versions")}):
            code.setdefault(key.removeprefix("versions."), {})[value] = None
    made = Table("", ["Computed with", ""], [[key, _listed(seen)] for key, seen in code.items()])
    return (
        html.tables(found, True)
        + html.remarks(notes)
        + html.tables([made] if attempts else [], True)
    )


def _flat(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif isinstance(value, list | bool):
            text = json.dumps(value, ensure_ascii=False)
            yield prefix + key, text if len(text) <= 60 else f"{text[:40]}... (shortened)"
        elif isinstance(value, float):
            yield prefix + key, f"{value:.14g}"
        else:
            yield prefix + key, "unset" if value is None else label(value)


def _listed(texts: Iterable[str], most: int = MOST_LISTED) -> str:
    distinct = list(dict.fromkeys(texts))
    rest = f", ... ({len(distinct):,} values)" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + rest


def _where(named: Iterable[tuple[str, Any]]) -> str:
    return ", ".join(f"{name} = {label(value)}" for name, value in named)


def _cut(count: int, what: str) -> str:
    return f"The first {MOST_LISTED} of {count:,} {what}." if count > MOST_LISTED else ""
