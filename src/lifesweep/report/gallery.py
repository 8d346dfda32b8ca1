"""Which plots of an output go into a report. Their number does not grow with the sweep."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from lifesweep.errors import InputError
from lifesweep.plots import labels, life_cycle
from lifesweep.plots.curves import MOST_LINES, curves, policy, ranked, state
from lifesweep.plots.heat_map import heat_map
from lifesweep.plots.series import error_name, free, results, usual_position
from lifesweep.store.index import SCENARIO, SCENARIO_STATUS

MOST_SCENARIOS = 6
MOST_VARIABLES = 4
MOST_COMPARED = 6  # variables by age
MOST_PANELS = 8  # of results against the sweep's axes
MOST_POINTS = 200
MOST_CASH = 20

Position = dict[str, int]


class Picture(NamedTuple):
    figure: Figure
    caption: str


class Gallery:
    """The plots of one output, and sentences on what they leave out."""

    def __init__(self, output: str, data: xr.Dataset) -> None:
        self.pictures: list[Picture] = []
        self.remarks: list[str] = []
        self._data = data
        self._drawn: set[str] = set()
        status = data[SCENARIO_STATUS]
        self._axes = [str(dim) for dim in status.dims]
        self._done = status.copy(data=np.asarray(status.values == "done"))
        names = results(data)
        names.sort(key=lambda name: name != "consumption")
        own = {name: [d for d in free(data[name]) if d not in self._axes] for name in names}
        scalars = [name for name in names if set(own[name]) <= {"contract"}]
        arrays = [name for name in names if name not in scalars]

        if output == "break_even" and "break_even" in arrays:
            self._break_even(own["break_even"])
        elif output == "solution":
            self._policies(arrays)
        elif output in ("profiles", "panel") and "age" in data.dims:
            self._life_cycles([name for name in arrays if "age" in own[name]], output == "panel")
        else:
            self._against_axes(scalars[:MOST_VARIABLES])
            self._others(arrays, own)
        if self.pictures and (rest := [name for name in names if name not in self._drawn]):
            self._remark(f"Not plotted: {', '.join(rest)}.")

    def _remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def _scenarios(self, most: int, what: str) -> list[Position]:
        positions = list(itertools.islice(finished(self._done, self._axes), most))
        if len(positions) < (count := int(self._done.sum())):
            self._remark(f"{what} show {len(positions)} of {count:,} finished scenarios.")
        return positions

    def _add(
        self,
        plot: Callable[..., Figure],
        names: Sequence[str],
        at: Position,
        keep: Sequence[str],
        data: xr.Dataset | None = None,
        **options: Any,
    ) -> Figure | None:
        """Plot along `keep`. What neither it nor `at` names is held at its usual label."""
        data = self._data if data is None else data
        rest = [dim for dim in free(data[names[0]]) if dim not in (*keep, *at)]
        at = at | {dim: usual_position(data[dim]) for dim in rest}
        try:
            figure = plot(
                data.isel(at), names if plot is life_cycle.allocation else names[0], **options
            )
        except InputError as error:
            self._remark(f"{names[0]} could not be plotted: {error}")
            return None
        self.pictures.append(Picture(figure, labels.place(data, at)))
        self._drawn.update(names)
        return figure

    def _against_axes(self, names: Sequence[str], own: str | None = None) -> None:
        """Against the best two axes, or one and `own`, in a panel for each choice of the rest."""
        if not names or not self._axes:
            return
        if SCENARIO in self._axes:
            self._remark("The sweep is too sparse to plot results against its axes.")
            return
        axes = [dim for dim in ranked(self._data[names[0]]) if dim in (*self._axes, "contract")]
        if not axes:
            return
        x, by = axes[0], own or ("contract" if "contract" in axes[1:] else [*axes, None][1])
        keep, others = [x, by] if by else [x], [d for d in self._axes if d not in (x, by)]
        thinned = {x: self._thin(x, MOST_POINTS)} | ({by: self._thin(by, MOST_LINES)} if by else {})
        data, done = self._data.isel(thinned), self._done.isel(thinned, missing_dims="ignore")
        panels = list(itertools.islice(finished(done, others), MOST_PANELS + 1))
        if len(panels) > MOST_PANELS:
            panels.pop()
            self._remark(f"Plots show the first {MOST_PANELS} choices of {', '.join(others)}.")
        for name in names[: MOST_PANELS // max(1, len(panels))]:
            part = data[[key for key in (name, error_name(data, name), "status") if key in data]]
            part = part.compute() if own is None else part  # once, for all the panels
            if not np.isfinite(part[name].values).any():
                self._remark(f"{name} has no finite value to plot.")
                continue
            figures = [self._add(curves, [name], at, keep, part, x=x, by=by) for at in panels]
            _share_scale([figure for figure in figures if figure])
        if by and not own and panels and min(data.sizes[x], data.sizes[by]) > 2:
            whole = self._data.isel({dim: self._thin(dim, MOST_POINTS // 4, False) for dim in keep})
            self._add(heat_map, names[:1], panels[0], keep, whole, x=x, y=by)

    def _thin(self, dim: str, most: int, say: bool = True) -> Any:
        size = self._data.sizes[dim]
        if size <= most:
            return slice(None)
        what = "Curves" if say else "Heat maps"
        self._remark(f"{what} show {most} of the {size:,} labels of {dim}.")
        return np.linspace(0, size - 1, most).round().astype(int)

    def _break_even(self, own: list[str]) -> None:
        self._against_axes(["break_even"], own[0])
        plot = heat_map if len(own) > 1 else curves
        tables = self._scenarios(MOST_SCENARIOS, "Plots of single tables")
        figures = [f for at in tables if (f := self._add(plot, ["break_even"], at, own[:2]))]
        (_share_colours if plot is heat_map else _share_scale)(figures)

    def _policies(self, names: list[str]) -> None:
        data = self._data
        if "cash" in data.dims and 2 < (data["cash"] <= MOST_CASH).sum() < data.sizes["cash"]:
            data = data.isel(cash=np.flatnonzero(data["cash"] <= MOST_CASH))
            self._remark(f"Policies are drawn up to cash of {MOST_CASH}.")
        by_age = [name for name in names if not state(data[name]) and "age" in data[name].dims]
        self._compare_by_age(by_age[:MOST_VARIABLES])
        names = [name for name in names if state(data[name])]
        choices = [name for name in names if name not in ("value", "certainty_equivalent")]
        for at in self._scenarios(1, "Policies"):
            for name in (choices or names)[:MOST_VARIABLES]:
                x = state(data[name].isel(at))
                self._add(policy, [name], at, [x or "age", "age"], data, x=x)

    def _compare_by_age(self, names: list[str]) -> None:
        """A line for each label of the longest axis."""
        axes = [dim for dim in (*self._axes, "contract") if self._data.sizes.get(dim, 1) > 1]
        if not names or not axes or SCENARIO in axes:
            return
        by = max(axes, key=self._data.sizes.__getitem__)
        lines = {by: self._thin(by, MOST_LINES)}
        data, done = self._data.isel(lines), self._done.isel(lines, missing_dims="ignore")
        for at in itertools.islice(finished(done, [d for d in self._axes if d != by]), 1):
            for name in names:
                self._add(curves, [name], at, ["age", by, "statistic"], data, x="age", by=by)

    def _life_cycles(self, names: list[str], is_panel: bool) -> None:
        data = self._data
        names.sort(key=lambda name: (name != "consumption", "wealth" not in name))
        if not is_panel:
            self._compare_by_age(names[:MOST_COMPARED])
        for at in self._scenarios(1 if is_panel else 3, "Plots of single life cycles"):
            for name in names[: 2 if is_panel else 3]:
                self._add(
                    life_cycle.fan_chart, [name], at, ["age", "statistic", "quantile", "life"]
                )
            if not is_panel and (held := life_cycle.holdings(data)):
                self._add(life_cycle.allocation, held, at, ["age", "statistic"])

    def _others(self, names: list[str], own: dict[str, list[str]]) -> None:
        names = [name for name in names if name.removesuffix("_mean") not in set(names) - {name}]
        for at in self._scenarios(1, "Plots of arrays") if names else ():
            for name in names[: 2 * MOST_VARIABLES]:
                if {"age", "quantile"} <= set(own[name]):
                    self._add(life_cycle.fan_chart, [name], at, ["age", "quantile"])
                    continue
                x, *rest = [dim for dim in ranked(self._data[name]) if dim in own[name]]
                by = [dim for dim in rest if self._data.sizes[dim] <= MOST_LINES][:1]
                self._add(curves, [name], at, [x, *by], x=x)


def finished(done: xr.DataArray, dims: Sequence[str]) -> Iterator[Position]:
    """The positions along these dimensions at which some scenario is done."""
    anywhere = done.any([dim for dim in done.dims if dim not in dims]).transpose(*dims)
    for cell in np.argwhere(anywhere.values):
        yield dict(zip(dims, cell.tolist(), strict=True))


def _share_colours(figures: Sequence[Figure]) -> None:
    meshes = [figure.axes[0].collections[0] for figure in figures if len(figure.axes) > 1]
    limits = [limit for mesh in meshes for limit in mesh.get_clim()]
    if len({mesh.cmap.name for mesh in meshes}) == 1:
        for mesh in meshes:
            mesh.set_clim(min(limits), max(limits))


def _share_scale(figures: Sequence[Figure]) -> None:
    """Panels side by side invite comparison by eye."""
    axes = [figure.axes[0] for figure in figures if len(figure.axes[0].get_yticks())]
    limits = [limit for ax in axes for limit in ax.get_ylim()]
    for ax in axes if len(axes) > 1 else ():
        margin = 0.04 * (max(limits) - min(limits))
        ax.set_ylim(min(limits) - margin, max(limits) + margin)
