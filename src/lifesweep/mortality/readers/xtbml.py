"""The Society of Actuaries' XTbML, as sheets with the preamble that its CSV export has."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lifesweep.errors import InputError
from lifesweep.mortality.readers.axes import parse_year
from lifesweep.mortality.readers.sheet import Row, Sheet, tidy
from lifesweep.mortality.readers.words import sexes_in


def refuse_entities(path: Path, text: str) -> None:
    if re.search("<!ENTITY", text, re.IGNORECASE):
        raise InputError(
            f"{path} has XML entity declarations, which no mortality table needs and which can "
            "exhaust memory. Remove them, or save the table as CSV."
        )


def read_xtbml(path: Path, text: str) -> list[Sheet]:
    root = _parse(path, text)
    if not (tables := root.findall("table")):
        raise InputError(f"{path} holds no table. Check that it is the right file.")
    sheets, sexes = [], sexes_in(_text(root, ".//tablename"))
    for number, table in enumerate(tables, 1):
        cells = _cells(table)
        rows = [
            ["Table Name:", _text(root, ".//tablename")],
            ["Content Type:", _text(root, ".//contenttype")],
            ["Table Description:", _text(table, ".//tabledescription")],
            ["Scaling Factor:", _text(table, ".//scalingfactor")],
            *(["Sex:", sex] for sex in sexes if len(sexes) == 1),
            [*_axes(path, table, cells), "value"],
            *cells,
        ]
        sheets.append(Sheet(path, [Row(0, row) for row in rows], name=str(number)))
    return sheets


def _parse(path: Path, text: str) -> Element:
    refuse_entities(path, text)
    try:
        # The text is decoded already, so a declared encoding no longer applies.
        root = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*>", "", text, flags=re.IGNORECASE))
    except ElementTree.ParseError as error:
        raise InputError(
            f"{path} is not whole, valid XML ({error}). If it was cut off, download it again."
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
        element.attrib = {name.lower(): value for name, value in element.attrib.items()}
    if root.tag != "xtbml":
        raise InputError(f"{path} is XML or HTML, but not XTbML. Save the table as CSV or xlsx.")
    return root


def _text(element: Element, path: str) -> str:
    return tidy(element.findtext(path) or "")


def _cells(table: Element) -> list[list[str]]:
    return [
        [tidy(cell) for cell in (outer.get("t"), y.get("t", ""), y.text or "") if cell is not None]
        for outer in table.findall("values/axis")
        for y in outer.iter("y")
    ]


def _axes(path: Path, table: Element, cells: list[list[str]]) -> list[str]:
    """Their names. The values count for more than the declarations, which are often wrong."""
    names = [_text(axis, "axisname") or axis.get("id", "") for axis in table.iter("axisdef")]
    depths = {len(row) - 1 for row in cells}
    if len(depths) != 1 or not 1 <= (depth := depths.pop()) <= len(names) <= 2:
        raise InputError(f"{path} must hold values by age, or by age and year. Check the file.")
    names = ["age" if re.search(r"\bage", name.lower()) else name for name in names[:depth]]
    for n, name in enumerate(names):
        # Some tables call their calendar years "Duration", and some swap the two names.
        if all(parse_year(row[n]) for row in cells):
            names = ["age"] * depth if name == "age" else names
            names[n] = "cohort" if "birth" in name.lower() else "year"
    if "age" not in names:
        raise InputError(
            f"{path}: a table runs by {names[0]!r} and not by age, as select rates may. Give one "
            "by age, or by age and calendar year."
        )
    # Whatever else a table runs by is time since entry.
    is_dated = any(parse_year(cell) for cell in cells[0][:-1])
    return [name if name == "age" or is_dated else "duration" for name in names]
