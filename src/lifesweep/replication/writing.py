"""The comparison as a summary, as CSV and as Markdown."""

import csv
import io
import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from lifesweep.replication.comparison import Row
from lifesweep.replication.study import Study
from lifesweep.replication.verdict import RULE, VERDICTS, decimals
from lifesweep.tables import markup
from lifesweep.tables.paper import Table


def summary(rows: Sequence[Row], overrides: Sequence[str]) -> Table:
    """The count of each verdict, by table."""
    groups = [*_by_table(rows).items(), (("all", "", ""), rows)]
    counts = [
        [*key, str(len(group)), *(str(sum(row.verdict == v for row in group)) for v in VERDICTS)]
        for key, group in groups
    ]
    title = "Published figures by verdict" + (f", with {' '.join(overrides)}" if overrides else "")
    return Table(title, ["model", "table", "reading", "figures", *VERDICTS], counts)


def summaries(
    rows: Sequence[Row], studies: Mapping[str, Study], overrides: Sequence[str]
) -> Iterator[Table]:
    """The summary at our defaults, then one for each reading that departs from them."""
    yield summary([r for r in rows if r.reading not in studies[r.model].readings], overrides)
    for model, study in studies.items():
        for reading, about in study.readings.items():
            own = [row for row in rows if (row.model, row.reading) == (model, reading)]
            title = f"Counted apart: {model}, read as {reading}"
            yield summary(own, overrides)._replace(title=title, note=textwrap.fill(about, 100))


def as_csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Row._fields)
    writer.writerows([_blank_if_nan(cell) for cell in row] for row in rows)
    return text.getvalue()


def as_markdown(rows: Sequence[Row], studies: Mapping[str, Study], overrides: Sequence[str]) -> str:
    parts = ["# lifesweep beside the published figures\n", f"{RULE}\n"]
    parts += map(markup.markdown, summaries(rows, studies, overrides))
    for model, study in studies.items():
        parts.append(f"## `{model}`: {study.paper}\n")
        parts += map(markup.markdown, _tables([row for row in rows if row.model == model]))
    return "\n".join(parts)


def _by_table(rows: Sequence[Row]) -> dict[tuple[str, str, str], Sequence[Row]]:
    keys = dict.fromkeys((row.model, row.table, row.reading) for row in rows)
    return {key: [r for r in rows if (r.model, r.table, r.reading) == key] for key in keys}


def _tables(rows: Sequence[Row]) -> Iterator[Table]:
    header = ["quantity", "case", "published", "ours", "error", "verdict"]
    for (_, table, reading), group in _by_table(rows).items():
        title = f"{table}, read as {reading}" if reading else table
        yield Table(title, header, [_cells(row) for row in group])


def _cells(row: Row) -> list[str]:
    digits = decimals(row.published) + 1
    numbers = ("" if math.isnan(x) else f"{x:z.{digits}f}" for x in (row.ours, row.error))
    verdict = f"{row.verdict}: {row.reason}" if row.reason else row.verdict
    return [row.quantity, row.case, row.published, *numbers, verdict]


def _blank_if_nan(cell: object) -> object:
    return "" if isinstance(cell, float) and math.isnan(cell) else cell
