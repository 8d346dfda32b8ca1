"""A store as one self-contained HTML page, whose size does not grow with the sweep."""

import itertools
import math
import os
import warnings

import xarray as xr

from lifesweep.plots import labels
from lifesweep.plots.revisions import newest
from lifesweep.plots.series import NO_VALUE, results, usual_position
from lifesweep.report import html, overview, samples
from lifesweep.report.gallery import Gallery, finished
from lifesweep.store import StoreError, folder, open_store, status
from lifesweep.store.code import Corrections
from lifesweep.store.grid import REVISION, TRIAL
from lifesweep.store.index import SCENARIO_STATUS, Index
from lifesweep.store.results import LARGE_OUTPUTS
from lifesweep.store.revisions import ALL
from lifesweep.studies.sensitivity import DRAW
from lifesweep.tables import paper
from lifesweep.tables.cells import Cells

MOST_CELLS = 300
MOST_DRAWN_CELLS = 16  # of single draws or trials
MOST_AGE_TABLES = 3
_ORDER = ("break_even", "welfare", "profiles")


def page(
    path: str | os.PathLike[str],
    revision: int | str | None = None,
    corrections: Corrections = lambda _: {},
) -> str:
    """Status, each output's plots and tables, diagnostics and settings, as the store stands."""
    root = folder.existing(path)
    found, tree, index = status(root, corrections=corrections), open_store(root), Index(root)
    outputs = [name for name in tree.children if name != "diagnostics"]
    outputs.sort(key=lambda name: (name in LARGE_OUTPUTS, [*_ORDER, name].index(name)))
    parts = [("Status", overview.status(found, index))]
    for output in [*outputs, "diagnostics"]:
        try:
            if output == "diagnostics":
                body = overview.diagnostics(Cells(index, output, revision=revision))
            else:
                cells, data = Cells(index, output, revision=revision), tree[output].to_dataset()
                is_drawn = DRAW in data.coords and output not in LARGE_OUTPUTS
                drivers = samples.drivers(index, output, revision) if is_drawn else ""
                body = drivers + _output(cells, data, revision, has_indices=bool(drivers))
        except StoreError as error:
            body = html.element("p", str(error), "warning")
        parts.append((labels.words(output), body))
    parts.append(("Settings", overview.settings(index)))
    title = found.name or root.name
    about = html.element("p", index.description) if index.description else ""
    top = [html.element("h1", title), about, overview.headline(found)]
    return html.document(f"{title}: lifesweep report", [*top, html.sections(parts)])


def _output(cells: Cells, data: xr.Dataset, revision: int | str | None, has_indices: bool) -> str:
    output = cells.output
    if revision is None:
        data, _ = newest(data)
    elif revision != ALL and REVISION in data.coords:
        data = data.sel({REVISION: revision})
    if not data.data_vars:
        return html.remarks(["No scenario has this output yet."])
    with warnings.catch_warnings():
        # The tables show in full any label that the plots' font lacks a letter for.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        pictures, places, shown = [], [], data
        # Their labels only count scenarios, so a curve along them would mean nothing.
        counters = [
            dim
            for dim in (DRAW, TRIAL)
            if dim in data[SCENARIO_STATUS].dims and _carries(data, dim)
        ]
        for dim in counters:
            if not has_indices and output not in LARGE_OUTPUTS:
                pictures += samples.scattered(shown, dim)
            at = next(finished(shown[SCENARIO_STATUS] == "done", [dim]), {dim: 0})
            places.append(labels.place(shown, at))
            shown = shown.isel(at)
        gallery = Gallery(output, shown)
        pictures += [
            p._replace(caption=", ".join(filter(None, [*places, p.caption])))
            for p in gallery.pictures
        ]
        parts = [
            html.remarks([cells.remark]),
            html.pictures(pictures),
            html.remarks(gallery.remarks),
        ]
    axes = data[SCENARIO_STATUS].dims
    own = [size for dim, size in data.sizes.items() if dim not in axes]
    in_full = f"`lifesweep table STORE {output} --format csv` prints every cell."
    if output == "profiles" and "age" in data.dims:
        parts += [_by_age(data), html.remarks([in_full])]
    elif output == "break_even" or (output not in LARGE_OUTPUTS and math.prod(own) <= MOST_CELLS):
        tables, remark = paper.tables(
            cells,
            min(max(math.prod(own), MOST_DRAWN_CELLS), MOST_CELLS) if counters else MOST_CELLS,
        )
        tables = [table._replace(title="") if table.title == output else table for table in tables]
        parts += [html.tables(tables), html.remarks([remark])]
    else:
        parts.append(html.remarks([f"Too large to tabulate here. {in_full}"]))
    return "".join(parts) + html.folded("What the variables mean", _glossary(data))


def _carries(data: xr.Dataset, dim: str) -> bool:
    """A model's own key may have the same name."""
    return any(
        name != dim and dim in key.dims and "key" in key.attrs for name, key in data.coords.items()
    )


def _by_age(data: xr.Dataset) -> str:
    """The first scenarios' means, at about ten ages."""
    status = data[SCENARIO_STATUS]
    axes, done = [str(dim) for dim in status.dims], status.copy(data=status.values == "done")
    step = next((n for n in (1, 5, 10) if data.sizes["age"] <= 12 * n), data.sizes["age"] // 10)
    names = [name for name in results(data) if "age" in data[name].dims]
    data = data[names].isel(age=slice(None, None, step))
    fixed = {str(d): usual_position(data[d]) for d in data.dims if d not in (*axes, "age")}
    if "statistic" in fixed and "mean" in data["statistic"]:
        fixed["statistic"] = data["statistic"].values.tolist().index("mean")
    tables = []
    for at in itertools.islice(finished(done, axes), MOST_AGE_TABLES if names else 0):
        one = data.isel(at | fixed).compute()
        header, columns = ["age"], [labels.ticks(one["age"])]
        for name in names:
            percent = labels.in_percent(one[name])
            header.append(name)
            values = one[name].values.tolist()
            columns.append([NO_VALUE if "nan" in x else x for x in labels.aligned(values, percent)])
        rows = [list(row) for row in zip(*columns, strict=True)]
        tables.append(paper.Table(labels.place(data, at | fixed), header, rows))
    remark = f"Tables show {len(tables)} of {int(done.sum()):,} finished scenarios"
    return html.tables(tables) + html.remarks([remark + (", at some ages." if step > 1 else ".")])


def _glossary(data: xr.Dataset) -> str:
    rows = [
        [
            str(name),
            *(str(array.attrs.get(key, "")) for key in ("units", "description", "nan_means")),
        ]
        for name, array in data.data_vars.items()
    ]
    header = ["Variable", "Units", "Meaning", "NaN means"]
    return html.tables([paper.Table("", header, rows)], prose=True)
