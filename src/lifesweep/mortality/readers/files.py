"""Reading any mortality file. Its content decides the format, never its name.

bytes -> sheet of cells -> layout -> one column -> series by age and year -> rates
"""

from collections.abc import Sequence
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.inputs.text import UNKNOWN, decode, read_bytes
from lifesweep.mortality.readers.columns import Column, choose_column
from lifesweep.mortality.readers.destatis import flatten_destatis
from lifesweep.mortality.readers.layout import Layout, lay_out
from lifesweep.mortality.readers.measures import divide, to_rates
from lifesweep.mortality.readers.observed import Observed
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.series import Series, read_series
from lifesweep.mortality.readers.sheet import Sheet, split_text
from lifesweep.mortality.readers.xlsx import read_xlsx
from lifesweep.mortality.readers.xtbml import read_xtbml


def read_mortality(paths: Sequence[Path], options: Options, prefer: str = "q") -> Observed:
    """One file, or deaths and exposures in either order. `prefer` q or m, if a file has both."""
    if len(paths) > 2:
        raise InputError("Give one file of rates, or two of deaths and exposures, but no more.")
    source = " and ".join(map(str, paths))
    layouts = [lay_out(read_sheet(path, options)) for path in paths]
    series = [_series(layout, options, prefer) for layout in layouts]
    first = series[0]
    if len(series) == 1 and first.column.holds == "deaths" and first.layout.find("exposures"):
        series.append(_series(first.layout, options._replace(column=None), "exposures"))
    if len(series) == 2:
        if options.unit:
            raise InputError(f"{source}: counts have no {options.say('unit', options.unit)}.")
        sex = first.column.sex or series[1].column.sex
        return Observed(source, "m", divide(*series), sex, options)
    measure, cells = to_rates(first, options)
    return Observed(source, measure, cells, first.column.sex, options, _trend(first, options))


def read_sheet(path: Path, options: Options) -> Sheet:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return flatten_destatis(read_xlsx(path, data, options))
    text = decode(data, path)
    if UNKNOWN in text and text.replace(UNKNOWN, "").isascii() and b"\0" not in data:
        # Windows code pages agree on the no-break space, which pads and groups numbers.
        text = decode(data.replace(b"\xa0", b" "), path)
    if text.lstrip().startswith("<"):
        return read_xtbml(path, text, options)
    if options.sheet is not None:
        raise InputError(f"{path} has no sheets. Remove {options.say('sheet', options.sheet)}.")
    return flatten_destatis(split_text(path, text))


def _series(layout: Layout, options: Options, prefer: str) -> Series:
    return read_series(layout, choose_column(layout, options, prefer), options)


def _trend(series: Series, options: Options) -> dict[int, float] | None:
    """By age, the yearly rate of decline in a DAV 2004 R table."""
    layout, sex = series.layout, series.column.sex
    if layout.find("year") is not None or layout.find("cohort") is not None or sex is None:
        return None
    for place, heading in enumerate(layout.headings):
        if (heading.role, heading.sex) == ("trend", sex) and series.column.holds == "q":
            cells = read_series(layout, Column(place, "m", sex, heading.unit), options).cells
            if any(trend >= 0.5 for trend in cells.values()):
                raise InputError(f"{series.source}: write the trend as a fraction, such as 0.025.")
            return {age: trend for (age, _), trend in cells.items()}
    return None
