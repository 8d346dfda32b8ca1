"""What `fit` and `inspect` share: the options that settle a file, and saying what was read."""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING, get_args

from lifesweep.inputs.notices import Notice
from lifesweep.mortality.readers.options import Dating, Decimal, Measure, Options, Unit

if TYPE_CHECKING:
    from lifesweep.mortality.readers.observed import Observed


def add_reading(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("if the file is ambiguous").add_argument
    add("--measure", choices=get_args(Measure), help="probabilities, central rates or survivors")
    add("--unit", choices=get_args(Unit), help="of the rates")
    add("--decimal", choices=get_args(Decimal), help="the decimal mark")
    add("--column", help="the name of the column of rates, or its number from the left")
    add("--sheet", help="the name of a workbook's sheet, or the number of a table in the file")
    add("--dating", choices=get_args(Dating), help="whether its years are years of birth")


def reading_options(args: Namespace) -> Options:
    given = {name: getattr(args, name) for name in Options._fields if name != "spelling"}
    return Options(**given, spelling="--{} {}")


def read_for_fit(args: Namespace, prefer: str) -> "Observed":
    """The rates for a fit. `--year 2016-2018` becomes the year that such a period counts as."""
    from lifesweep.mortality.readers.files import read_mortality

    data = read_mortality(args.files, reading_options(args), prefer)
    if args.years and len(data.years) == 1 and data.years[0] in args.years:
        args.years = data.years
    return data


def say_what_was_read(data: "Observed", args: Namespace) -> None:
    from lifesweep.mortality.readers.account import account_of_years

    say(account_of_years(data, args.years, args.cohort))


def say(notices: Iterable[Notice]) -> None:
    for notice in notices:
        print(notice.text, file=sys.stderr)


def span(text: str) -> range:
    ends = re.fullmatch(r" *([0-9]{1,4}) *(?:(?:[-:\u2013]|\.\.) *([0-9]{1,4})\+?)? *", text)
    if not ends or int(ends[2] or ends[1]) < int(ends[1]):
        raise ArgumentTypeError(f"{text!r} is not a range from low to high, such as 30-110")
    return range(int(ends[1]), int(ends[2] or ends[1]) + 1)
