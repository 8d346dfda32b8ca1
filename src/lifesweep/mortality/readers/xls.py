"""The sheets of a workbook in Excel's binary format of 1997 to 2003."""

import io
from collections.abc import Iterator

Cell = tuple[object, str]  # its value and its number format


def read_xls(data: bytes) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def read(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            value = int(cell.value) if cell.value.is_integer() else cell.value
            return value, (style and style.format_str) or ""
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode), ""
        # Errors and truth values are stored as small numbers, and must not be read as such.
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR"), ""
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, ""

    for sheet in book.sheets():
        yield sheet.name, ([read(cell) for cell in row] for row in sheet.get_rows())
