"""Every published figure, with ours and a verdict."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from lifesweep.replication.results import NotComputed, Results
from lifesweep.replication.study import Figure, Study
from lifesweep.replication.verdict import Estimate, Verdict, judge


class Row(NamedTuple):
    """The fields are the columns of the CSV file."""

    model: str
    table: str
    reading: str
    quantity: str
    case: str
    published: str
    ours: float
    error: float
    verdict: Verdict
    reason: str  # why it was not computed
    source: str


def compare(studies: Mapping[str, Study], results: Results) -> list[Row]:
    return [
        _row(model, figure, results)
        for model, study in studies.items()
        for figure in study.figures()
    ]


def _row(model: str, figure: Figure, results: Results) -> Row:
    try:
        ours = figure.ours(results)
        reason = "our figure is undefined in this case" if math.isnan(ours.value) else ""
    except NotComputed as error:
        ours, reason = Estimate(math.nan, math.nan), str(error)
    about = figure.table, figure.reading, figure.quantity, figure.case
    verdict = judge(figure.published, ours)
    return Row(model, *about, figure.published, *ours, verdict, reason, figure.source)
