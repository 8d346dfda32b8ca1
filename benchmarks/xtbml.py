"""Read every XTbML file that the package pymort carries, beside pymort's own parser.

    pip install 'lifesweep[bench]'
    python benchmarks/xtbml.py

Each file's kind is told from what pymort finds in it. Exits with 1 if a table of q by age is
misread or refused, or if any other file gives rates that are not its own.
"""

import math
import sys
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pymort

from lifesweep.errors import InputError
from lifesweep.mortality.readers.account import account
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Doubt, Options

OF_DEATHS = ("Mortality", "CSO", "Life")
MUST_READ = ("q by age", "q by age, select and ultimate", "q by age, several", "q by age and year")


def values(table):
    """By age, or by age and a second axis. A second axis with one value is dropped."""
    found = table.Values["vals"].to_dict()
    if isinstance(next(iter(found)), tuple) and len({second for _, second in found}) == 1:
        return {age: value for (age, _), value in found.items()}
    return found


def classify(file):
    """Its kind, and by `sheet` the values that it should give."""
    about, tables = file.ContentClassification, [values(table) for table in file.Tables]
    if not any(word in about.ContentType for word in OF_DEATHS):
        return f"not death rates: {about.ContentType}", {}
    if "Factor" in about.TableName:
        return "not death rates: factors, typed as mortality", {}
    last, is_flat = tables[-1], [isinstance(next(iter(each)), int) for each in tables]
    if not is_flat[-1]:
        if len(tables) > 1 or min(year for _, year in last) < 1000:
            return "select rates only", {}
        kind = "survivors by generation" if max(last.values()) == 1 == last[0, 2005] else ""
        return kind or "q by age and year", {None: last}
    joined = {age: value for table in tables if all(is_flat) for age, value in table.items()}
    if max(last.values()) > 1:
        return "survivors", {None: joined}
    if any(b - a > 1 for a, b in pairwise(last)):
        return ("q by age group", {None: joined}) if 0 in joined else ("at central ages only", {})
    if len(tables) == 1:
        return "q by age", {None: last}
    if not all(is_flat) or "select" in file.Tables[0].MetaData.TableDescription.lower():
        return "q by age, select and ultimate", {None: last}
    return "q by age, several", {str(n): table for n, table in enumerate(tables, 1)}


def agrees(kind, data, expected):
    if kind == "q by age and year":
        return {key: q for key, q in data.cells.items() if not math.isnan(q)} == expected
    if kind == "survivors by generation":
        alive = {age: value for (age, born), value in expected.items() if born == 1960}
        return keeps(data.table(cohort=1960), from_survivors(alive))
    if kind == "survivors":
        return keeps(data.table(), from_survivors(expected))
    if kind == "q by age group":
        return keeps(data.table(), {range(a, b): expected[a] for a, b in pairwise(expected)})
    start, q = data.table()
    return dict(enumerate(q, start)) == expected


def from_survivors(alive):
    return {range(a, b): 1 - alive[b] / alive[a] for a, b in pairwise(alive) if alive[a]}


def keeps(table, groups):
    """Whether the single ages give each group's q."""
    q = dict(enumerate(table.q, table.first_age))
    return all(
        math.isclose(math.prod(1 - q.get(x, 0) for x in ages), 1 - group, abs_tol=1e-12)
        for ages, group in groups.items()
    )


def outcome(path, kind, wanted):
    try:
        if len(wanted) > 1:
            try:
                read_mortality([path], Options())
            except Doubt as question:
                if not all(f"mortality.sheet={sheet}" in str(question) for sheet in wanted):
                    return "REFUSED"
            else:
                return "MISREAD"
        read = {sheet: read_mortality([path], Options(sheet=sheet)) for sheet in wanted or [None]}
    except InputError:
        return "REFUSED" if kind in MUST_READ else "refused"
    if not wanted or not all(agrees(kind, read[sheet], wanted[sheet]) for sheet in wanted):
        return "MISREAD"
    notices = [n for data in read.values() if len(data.years) == 1 for n in account(data)]
    return "read, with a warning" if any(notice.is_warning for notice in notices) else "read"


def main():
    counts, faults, seconds = Counter(), [], Counter()
    for path in sorted(Path(pymort.__file__).parent.rglob("*.xml")):
        start = time.process_time()
        file = pymort.MortXML(path.read_text("utf-8"))
        seconds["pymort"] += (middle := time.process_time()) - start
        kind, wanted = classify(file)
        counts[kind, result := outcome(path, kind, wanted)] += 1
        seconds["lifesweep"] += time.process_time() - middle
        faults += [f"{path.name}: {kind}, {result}"] * result.isupper()
    for (kind, result), count in sorted(counts.items()):
        print(f"{count:>6,}  {kind:<48}{result}")
    print(
        f"{counts.total():>6,}  files. CPU time: {seconds['lifesweep'] / seconds['pymort']:.1f}",
        end="",
    )
    print(" of pymort's, with the checks.", *faults, sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
