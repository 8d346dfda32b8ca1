"""The Society of Actuaries' XTbML: q by age, or by age and calendar year."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lifesweep.errors import InputError
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.readers.sheet import Row, Sheet, tidy
from lifesweep.mortality.readers.words import parse_year, sex_in

# The same format holds lapse rates, improvement scales and much else.
_MORTALITY = re.compile("mortality|life|cso|cet")
_OTHER = re.compile("projection|scale|improvement|factor")


def refuse_entities(path: Path, text: str) -> None:
    if re.search("<!ENTITY", text, re.IGNORECASE):
        raise InputError(
            f"{path} has XML entity declarations, which no mortality table needs and which can "
            "exhaust memory. Remove them, or save the table as CSV."
        )


def read_xtbml(path: Path, text: str, options: Options) -> Sheet:
    root = _parse(path, text)
    content = _text(root, ".//contenttype").lower()
    if content and (_OTHER.search(content) or not _MORTALITY.search(content)):
        raise InputError(f"{path} holds {content!r}, not death rates. Give a mortality table.")
    table = _choose(path, root.findall("table"), options)
    if _text(table, ".//scalingfactor").strip("0.") and options.unit is None:
        raise InputError(
            f"{path} has a ScalingFactor, so its unit is in doubt. Name it with "
            f"{options.say('unit', 'fraction', 'per_mille')}."
        )
    axes, cells = table.findall(".//axisdef"), _cells(table)
    if len(axes) not in (1, 2) or not cells or any(len(row) != len(axes) + 1 for row in cells):
        raise InputError(f"{path} must hold values by age, or by age and year. Check the file.")
    header = [_role(path, axis, [row[n] for row in cells]) for n, axis in enumerate(axes)]
    sex = sex_in(_text(root, ".//tablename")) or sex_in(_text(table, ".//tabledescription"))
    rows = [[sex or "XTbML"], [*header, "q"], *cells]
    return Sheet(path, [Row(0, row) for row in rows])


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


def _choose(path: Path, tables: list[Element], options: Options) -> Element:
    numbers = [str(number + 1) for number in range(len(tables))]
    if not tables:
        raise InputError(f"{path} holds no table. Check that it is the right file.")
    if options.sheet in numbers or (options.sheet is None and len(tables) == 1):
        return tables[int(options.sheet or 1) - 1]
    raise InputError(
        f"{path} holds {len(tables)} table(s); select rates usually come first, and ultimate "
        f"rates last. Choose with {options.say('sheet', *numbers)}."
    )


def _cells(table: Element) -> list[list[str]]:
    return [
        [tidy(cell) for cell in (outer.get("t"), y.get("t", ""), y.text or "") if cell is not None]
        for outer in table.findall("values/axis")
        for y in outer.iter("y")
    ]


def _role(path: Path, axis: Element, labels: list[str]) -> str:
    name = _text(axis, "axisname") or axis.get("id", "")
    for end in (_text(axis, "minscalevalue"), _text(axis, "maxscalevalue")):
        if end and end not in labels:
            raise InputError(
                f"{path} says that its {name} axis reaches {end}, but has no values there. "
                "Download it again."
            )
    # Some tables call their calendar years "Duration".
    if all(map(parse_year, labels)):
        return "cohort" if "birth" in name.lower() else "year"
    if "age" in name.lower():
        return "age"
    raise InputError(
        f"{path}: this table runs by {name!r}, as select rates do. Give one by age, or by age and "
        "calendar year."
    )
