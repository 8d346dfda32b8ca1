"""Files for other programs: CSV, JSON, Excel, Stata and Parquet."""

import csv
import io
import itertools
import json
import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifesweep.errors import InputError
from lifesweep.tables.data import Data

Say = Callable[[str], None]

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]\d+(\.\d+)?")
_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_575, 16_384
_STATA_NAME, _STATA_LABEL, _STATA_COLUMNS = 32, 80, 32_767
_STATA_WORDS = "_all _b byte _coef _cons double float if in int long _n _N _pi _pred _rc _se _skip"
_STATA_RESERVED = re.compile(rf"{_STATA_WORDS.replace(' ', '|')}|str\d+|strL|using|with|\d.*")


def as_csv(data: Data) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for rows in itertools.chain([[tuple(data.header)]], data.blocks):
        writer.writerows(map(_csv_cell, row) for row in rows)
        if buffer.tell() > 1 << 16:
            yield buffer.getvalue()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue()


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run this as a formula; the apostrophe marks it as text.
        return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value
    return "NaN" if value != value else value


def as_json(data: Data) -> Iterator[str]:
    separator = "\n"
    yield "["
    for rows in data.blocks:
        records = (dict(zip(data.header, map(_json_cell, row), strict=True)) for row in rows)
        yield separator + ",\n".join(map(json.dumps, records))
        separator = ",\n"
    yield "\n]\n"


def _json_cell(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else json.dumps(value)  # JSON has no such numbers
    return value


def excel(frame: pd.DataFrame, path: Path, say: Say) -> None:
    from openpyxl.utils.exceptions import IllegalCharacterError

    _check_size(frame, "An Excel sheet", _EXCEL_ROWS, _EXCEL_COLUMNS)
    with path.open("wb") as file, pd.ExcelWriter(file, engine="openpyxl") as writer:
        try:
            frame.to_excel(writer, sheet_name="table", index=False, freeze_panes=(1, 0))
        except IllegalCharacterError:
            raise InputError(
                "A label holds a control character, which Excel cannot. Use .csv or .parquet."
            ) from None
        for column in writer.sheets["table"].iter_cols():
            width = max(len(str(column[0].value)) + 2, 12)
            writer.sheets["table"].column_dimensions[column[0].column_letter].width = width
            for cell in column:
                if cell.data_type in "fe":  # openpyxl took a label for a formula or an error
                    cell.data_type, cell.quotePrefix = "s", True
                elif isinstance(cell.value, float):  # it would write only 16 digits
                    cell.value = repr(float(cell.value))
                    cell.data_type = "n"


def stata(frame: pd.DataFrame, path: Path, say: Say) -> None:
    from pandas.io.stata import StataWriterUTF8

    _check_size(frame, "A Stata file", 2**31 - 1, _STATA_COLUMNS)
    frame = _of_one_type(frame)
    for name in frame:
        if frame[name].dtype.kind == "f" and (infinite := np.isinf(frame[name])).any():
            frame[name] = frame[name].mask(infinite)
            say(f"Stata has no infinity, so {name} is missing in {infinite.sum():,} of the rows.")
        elif frame[name].dtype.kind == "O":
            frame[name] = frame[name].astype(object).fillna("")
    names = _stata_names(list(frame.columns))
    if renamed := [f"{old} is {new}" for old, new in names.items() if old != new]:
        more = ", and so on" if len(renamed) > 3 else ""
        say(f"In Stata, {', '.join(renamed[:3])}{more}. Each variable's label has its full name.")
    labels = {new: old[:_STATA_LABEL] for old, new in names.items()}
    frame = frame.rename(columns=names)

    class Writer(StataWriterUTF8):
        def _check_column_names(self, data: pd.DataFrame) -> pd.DataFrame:
            return data  # pandas would rename words that only Mata reserves, among them `case`

    Writer(path, frame, write_index=False, variable_labels=labels, version=118).write_file()


def _stata_names(columns: list[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    taken: set[str] = set()
    for column in columns:
        name = re.sub(r"\W+", "_", column.replace("=-", "=m").removesuffix("]"))
        stem = f"_{name}" if _STATA_RESERVED.fullmatch(name) else name
        if len(stem) > _STATA_NAME:  # the end tells a pivot's columns apart
            stem = f"{stem[: _STATA_NAME - 13]}_{stem[-12:]}"
        name = stem
        for copy in itertools.count(2):
            if name not in taken:
                break
            name = f"{stem[: _STATA_NAME - 1 - len(str(copy))]}_{copy}"
        names[column] = name
        taken.add(name)
    return names


def parquet(frame: pd.DataFrame, path: Path, say: Say) -> None:
    _of_one_type(frame).to_parquet(path, index=False)


def _of_one_type(frame: pd.DataFrame) -> pd.DataFrame:
    """A column that mixes numbers and text becomes text, and true or false with gaps 1 or 0."""
    frame = frame.copy()
    for name in frame:
        if frame[name].dtype == object:
            if pd.api.types.infer_dtype(frame[name]) == "boolean":
                frame[name] = frame[name].astype(float)
            else:
                frame[name] = frame[name].map(str, na_action="ignore")
    return frame


def _check_size(frame: pd.DataFrame, what: str, rows: int, columns: int) -> None:
    if len(frame) > rows or frame.shape[1] > columns:
        raise InputError(
            f"{what} holds {rows:,} rows and {columns:,} columns, and this table has "
            f"{len(frame):,} and {frame.shape[1]:,}. Use --select, or write .parquet or .csv."
        )
