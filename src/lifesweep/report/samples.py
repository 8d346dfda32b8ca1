"""The parts of a report on a sample, or on the trials of a search: which keys drive an output."""

import itertools

import numpy as np
import pandas as pd
import xarray as xr

from lifesweep.errors import InputError
from lifesweep.plots import indices, labels
from lifesweep.plots.scatter import scatter
from lifesweep.plots.series import results, usual_position
from lifesweep.report import html
from lifesweep.report.gallery import MOST_VARIABLES, Picture, finished
from lifesweep.store.index import SCENARIO_STATUS, Index
from lifesweep.studies import display
from lifesweep.studies.sensitivity import NotSaltelli, sensitivity

_MOST_KEYS = 4


def drivers(index: Index, output: str, revision: int | str | None) -> str:
    """Empty for a sample of another method."""
    try:
        found = sensitivity(index, output, revision)
    except NotSaltelli:
        return ""
    except InputError as error:
        return html.remarks([str(error)])
    table, remarks = found.table, []
    if "statistic" in table and (means := table["statistic"] == "mean").any():
        table = table[means]
    pictures, shown = [], []
    for name, rows in itertools.islice(table.groupby("variable", sort=False), MOST_VARIABLES):
        cells = list(display.cells(rows))
        step = -(-len(cells) // indices.MOST_CELLS)
        if step > 1:
            remarks.append(f"Of the {len(cells):,} cells of {name}, one in {step} is shown.")
        shown += [cell for _, cell in cells[::step]]
        if drawn := [(where, cell) for where, cell in cells[::step] if cell["total"].notna().any()]:
            pictures.append(Picture(indices.sensitivity(drawn[0][1]), drawn[0][0]))
        if len(drawn) > 1:
            pictures.append(
                Picture(indices.sensitivity(pd.concat(c for _, c in cells[::step])), "")
            )
    spreads = display.spreads(found, pd.concat(shown))
    statuses = dict.fromkeys(row[-1] for row in spreads.rows if row[-1] != "ok")
    remarks += [f"{status}: {display.MEANINGS[status]}." for status in statuses]
    remarks.append(f"`lifesweep sensitivity STORE {output}` prints every index with its interval.")
    gaps = "".join(html.element("p", gap, "warning") for gap in found.gaps[:3])
    return gaps + html.pictures(pictures) + html.tables([spreads]) + html.remarks(remarks)


def scattered(data: xr.Dataset, dim: str) -> list[Picture]:
    """The first figure against the keys along `dim` that move with it most."""
    status = data[SCENARIO_STATUS]
    others = [str(other) for other in status.dims if other != dim]
    at = next(finished(status == "done", others), None)
    if at is None or not (names := results(data)):
        return []
    values = data[names[0]]
    at |= {str(d): usual_position(data[d]) for d in values.dims if d not in status.dims}
    values = values.isel(at).astype(float).compute()
    values = values.isel({dim: (values[SCENARIO_STATUS] != "absent").values})
    keys = [
        str(name)
        for name, key in values.coords.items()
        if name != dim and key.dims == (dim,) and labels.is_numeric(key)
    ]
    if not np.isfinite(values.values).any():
        return []
    ranks = pd.DataFrame({name: values[name].values for name in keys} | {"": values.values})
    closeness = ranks.corr("spearman")[""].drop("").abs().sort_values(ascending=False)
    return [
        Picture(scatter(values, key), labels.place(data, at))
        for key in closeness.index[:_MOST_KEYS]
    ]
