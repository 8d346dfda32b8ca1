"""One sheet of an Excel workbook, as rows of text cells."""

import io
import warnings
import zipfile
from pathlib import Path
from typing import Any

from lifesweep.errors import InputError
from lifesweep.inputs.text import MAX_BYTES
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.sheet import Row, Sheet, split_text, tidy
from lifesweep.mortality.readers.words import is_number
from lifesweep.mortality.readers.xtbml import refuse_entities

_MOST_CELLS = 5_000_000


def read_xlsx(path: Path, data: bytes, options: Options) -> Sheet:
    try:
        _inspect(path, data)
        sheets = _sheets(path, data)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(
            f"{path} is not a whole xlsx workbook ({type(error).__name__}). Unpack it if it is an "
            "archive, or save it again as xlsx or CSV."
        ) from None
    rows = sheets[_choose(path, sheets, options)]
    if all(not any(row.cells[1:]) for row in rows):
        # Lines of text that were pasted into the first column.
        return split_text(path, "\n".join(row.cells[0] for row in rows))
    width = max(len(row.cells) for row in rows)
    if width * len(rows) > _MOST_CELLS:
        raise _too_large(path)
    return Sheet(path, [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows])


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


def _sheets(path: Path, data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    sheets: dict[str, list[Row]] = {}
    count = 0
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        for sheet in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
            sheet.reset_dimensions()  # the stated ones can be wrong, and would hide rows
            sheets[sheet.title] = []
            for line, row in enumerate(sheet.iter_rows(), 1):
                if (count := count + len(row) + 1) > _MOST_CELLS:
                    raise _too_large(path)
                if any(cells := [_text(cell) for cell in row]):
                    sheets[sheet.title].append(Row(line, cells))
    return sheets


def _text(cell: Any) -> str:
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        if "%" in cell.number_format and not {'"', "\\"} & set(cell.number_format):
            return f"{cell.value * 100:.15g}%"
        text = repr(cell.value)
        # A fourth decimal keeps 1.234 from being taken for grouped thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if cell.value is None else tidy(str(cell.value))


def _choose(path: Path, sheets: dict[str, list[Row]], options: Options) -> str:
    if options.sheet is None:
        found = [name for name, rows in sheets.items() if _holds_numbers(rows)]
        found = found or [name for name, rows in sheets.items() if rows]
    else:
        found = [name for name in sheets if name.casefold() == options.sheet.casefold()]
    if len(found) == 1:
        return found[0]
    if not any(sheets.values()):
        raise InputError(f"{path} is empty. Check that it is the right file.")
    names = (f"'{name}'" if " " in name else name for name in found or sheets)
    raise InputError(f"{path}: which sheet holds the table? Use {options.say('sheet', *names)}.")


def _holds_numbers(rows: list[Row]) -> bool:
    return sum(sum(map(is_number, row.cells)) >= 2 for row in rows) >= 2


def _too_large(path: Path) -> InputError:
    return InputError(f"{path} has over {_MOST_CELLS:,} cells. Save just the table, as CSV.")
