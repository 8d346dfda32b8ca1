"""What all plots share: the figure, the colours, and text that is never read as markup."""

import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, MaxNLocator
from matplotlib.transforms import ScaledTranslation

from lifesweep.plots import labels
from lifesweep.tables.markup import one_line

# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#888888")
MARKERS = "osD^vPX*"
DASHES = ("-", "--", "-.", ":")
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_MOST_TICKS = 18
_ROUNDING = 1e-11


class _Figure(Figure):
    """Unknown to pyplot, so it needs no display and no closing."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        # Publishers refuse the Type 3 fonts that matplotlib embeds by default.
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*args, **kwargs)


class _Ticks(Formatter):
    """The fewest decimals that show every tick exactly, and no offset."""

    def __init__(self, percent: bool) -> None:
        self._percent = percent

    def __call__(self, x: float, pos: int | None = None) -> str:
        return labels.number(x, self._percent)

    def format_ticks(self, values: list[float]) -> list[str]:
        shown = np.multiply(values, 100 if self._percent else 1)
        slack = 1e-4 * np.ptp(shown) if len(values) else 0
        exact = (n for n in range(12) if (abs(shown.round(n) - shown) <= slack).all())
        return labels.aligned(values, self._percent, next(exact, None))


def new_figure(width: float = 6.0) -> Figure:
    return _Figure(figsize=(width, 4.2), layout="constrained")


def axes(ax: Axes | None, title: str) -> Axes:
    if ax is None:
        ax = new_figure().add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    ax.set_title(_wrapped(title, _room(ax, 11)), fontsize=11, **PLAIN)
    return ax


def figure(ax: Axes) -> Figure:
    return ax.figure.figure  # through a subfigure, if there is one


def label_axis(axis: Axis, array: xr.DataArray, text: str | None = None) -> None:
    text = labels.title(array) if text is None else text
    parts = text.replace(" (", "\n(", 1).split("\n") if len(text) > 36 else [text]
    axis.set_label_text("\n".join(_wrapped(part, 44) for part in parts), **PLAIN)
    if labels.in_percent(array) or axis is axis.axes.yaxis:
        axis.set_major_formatter(_Ticks(labels.in_percent(array)))
    if array.dtype.kind in "iu":
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def label_values(ax: Axes, array: xr.DataArray, text: str | None = None) -> None:
    label_axis(ax.yaxis, array, text)
    ax.grid(axis="y", color="0.9")
    low, high = ax.dataLim.intervaly
    if not np.isfinite([low, high]).all():
        ax.set_yticks([])  # an empty plot must not suggest values near zero
    elif high - low < _ROUNDING * max(abs(high), labels.in_percent(array)):
        margin = 0.05 * abs(high) if abs(high) > _ROUNDING else 0.01
        ax.set_ylim(low - margin, high + margin)  # or rounding noise would fill the plot


def label_categories(ax: Axes, axis: Axis, coordinate: xr.DataArray) -> None:
    """Ticks at 0, 1, 2, ... for the labels of a dimension."""
    texts = [_wrapped(text, 24, lines=2) for text in labels.ticks(coordinate)]
    # A number that is skipped can be guessed from its neighbours; a name cannot.
    most = _MOST_TICKS if labels.is_numeric(coordinate) else 2 * _MOST_TICKS
    shown = range(0, len(texts), -(-len(texts) // most))
    longest = max(len(line) for text in texts for line in text.split("\n"))
    crowded = axis is ax.xaxis and (longest + 1) * len(shown) > _room(ax, 10)
    style: dict[str, Any] = PLAIN | ({"fontsize": 7} if len(shown) > 16 else {})
    if crowded:
        style |= {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
    axis.set_ticks(list(shown), [texts[i] for i in shown], **style)
    axis.set_label_text(_wrapped(labels.title(coordinate), 42), **PLAIN)


def footer(
    ax: Axes, entries: Sequence[tuple[Artist, str]], notes: Sequence[str], heading: str = ""
) -> None:
    """The legend and the notes, under the plot, where they hide no data."""
    above: Artist = ax.xaxis.label
    room = _room(ax, 9)
    if entries:
        texts = [_wrapped(text, room, lines=2) for _, text in entries]
        columns = max(1, min(len(texts), (room + 8) // (max(map(len, texts)) + 7)))
        columns = math.ceil(len(texts) / math.ceil(len(texts) / columns))  # evenly filled
        box = ax.xaxis.get_tightbbox()
        drop = (ax.bbox.y0 - box.y0) / figure(ax).dpi if box else 0.0
        # matplotlib would leave out a label that starts with an underscore.
        above = legend = ax.legend(
            [handle for handle, _ in entries],
            ["label"] * len(entries),
            title=_wrapped(heading, room) or None,
            alignment="left",
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + ScaledTranslation(0, -drop, figure(ax).dpi_scale_trans),
            ncols=columns,
            frameon=bool(heading),  # or the heading would read as part of the axis label
            edgecolor="0.85",
            fancybox=False,
            fontsize=9,
            title_fontsize=9,
            columnspacing=1.2,
            borderaxespad=0.5,
        )
        legend.get_title().set(**PLAIN)
        for drawn, text in zip(legend.get_texts(), texts, strict=True):
            drawn.set(text=text, **PLAIN)
    if notes:
        text = "\n".join(_wrapped(note, _room(ax, 8)) for note in notes)
        style: Mapping[str, Any] = {"ha": "center", "va": "top", "fontsize": 8, "color": "0.3"}
        ax.annotate(
            text, (0.5, 0), (0, -4), xycoords=above, textcoords="offset points", **style, **PLAIN
        )


def _room(ax: Axes, font_size: float) -> int:
    """About how many characters fit across the axes."""
    return max(20, int(ax.bbox.width / figure(ax).dpi * 72 / (0.54 * font_size)))


def _wrapped(text: str, width: int, lines: int = 3) -> str:
    text = one_line(text)
    if len(text) <= width:
        return text
    wrapped = textwrap.wrap(text, width)
    return "\n".join(wrapped[:lines]) + ("\N{HORIZONTAL ELLIPSIS}" if len(wrapped) > lines else "")
