"""The sheets of an Excel workbook, as rows of text cells."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from lifesweep.errors import InputError
from lifesweep.inputs.text import MAX_BYTES
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.sheet import Row, Sheet, split_text, tidy
from lifesweep.mortality.readers.words import is_number
from lifesweep.mortality.readers.xls import Cell, read_xls
from lifesweep.mortality.readers.xtbml import refuse_entities

_MOST_CELLS = 5_000_000
_ZIP, _BINARY = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Book = Iterable[tuple[str, Iterable[list[Cell]]]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _BINARY))


def read_xlsx(path: Path, data: bytes, options: Options) -> Sheet:
    return one_sheet(path, read_workbook(path, data), options)


def read_workbook(path: Path, data: bytes) -> list[Sheet]:
    is_old = data.startswith(_BINARY)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = _rows(path, read_xls(data) if is_old else _unzipped(path, data))
    except InputError:
        raise
    except Exception as error:  # the libraries let through whatever a damaged part raises
        remedy = "Remove its password" if is_old else "Unpack it"
        raise InputError(
            f"{path} is not a whole {'xls' if is_old else 'xlsx'} workbook "
            f"({type(error).__name__}). {remedy} if it {'has one' if is_old else 'is an archive'}, "
            "or save it again as xlsx or CSV."
        ) from None
    if not any(sheets.values()):
        raise InputError(f"{path} is empty. Check that it is the right file.")
    return [_sheet(path, name, rows) for name, rows in sheets.items() if rows]


def one_sheet(path: Path, sheets: list[Sheet], options: Options) -> Sheet:
    if options.sheet is None:
        found = [sheet for sheet in sheets if _holds_numbers(sheet.rows)] or sheets
    else:
        found = [sheet for sheet in sheets if sheet.name.casefold() == options.sheet.casefold()]
    if len(found) == 1:
        return found[0]
    names = [f"'{each.name}'" if " " in each.name else each.name for each in found or sheets]
    remedy = options.say("sheet", *names) if options.spelling else "a workbook with just that one"
    raise InputError(f"{path}: which sheet holds the table? Use {remedy}.")


def _sheet(path: Path, name: str, rows: list[Row]) -> Sheet:
    if all(not any(row.cells[1:]) for row in rows):
        # Lines of text that were pasted into the first column.
        return split_text(path, "\n".join(row.cells[0] for row in rows))._replace(name=name)
    width = max(len(row.cells) for row in rows)
    if width * len(rows) > _MOST_CELLS:
        raise _too_large(path)
    padded = [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    return Sheet(path, padded, name=name)


def _inspect(path: Path, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never gives more of a part than its stated size.
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise InputError(
                f"{path} unpacks to over {MAX_BYTES // 10**6} MB. Save just the table, as CSV."
            )
        for part in archive.infolist():
            with archive.open(part) as file:
                content = file.read(part.file_size)
            refuse_entities(path, content.replace(b"\0", b"").decode("latin-1"))


def _unzipped(path: Path, data: bytes) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    import openpyxl

    _inspect(path, data)
    for sheet in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
        sheet.reset_dimensions()  # the stated ones can be wrong, and would hide rows
        yield sheet.title, ([(x.value, x.number_format) for x in row] for row in sheet.iter_rows())


def _rows(path: Path, book: Book) -> dict[str, list[Row]]:
    sheets: dict[str, list[Row]] = {}
    count = 0
    for name, rows in book:
        sheets[name] = []
        for line, row in enumerate(rows, 1):
            if (count := count + len(row) + 1) > _MOST_CELLS:
                raise _too_large(path)
            if any(cells := [_text(*cell) for cell in row]):
                sheets[name].append(Row(line, cells))
    return sheets


def _text(value: object, style: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        if "%" in style and not {'"', "\\"} & set(style):
            return f"{value * 100:.15g}%"
        text = repr(value)
        # A fourth decimal keeps 1.234 from being taken for grouped thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else tidy(str(value))


def _holds_numbers(rows: list[Row]) -> bool:
    return sum(sum(map(is_number, row.cells)) >= 2 for row in rows) >= 2


def _too_large(path: Path) -> InputError:
    return InputError(f"{path} has over {_MOST_CELLS:,} cells. Save just the table, as CSV.")
