"""Show what a mortality file holds and how it is understood, and print its q by age."""

import math
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from lifesweep.cli.fit import METHODS
from lifesweep.cli.reading import add_reading, reading_options, say, span
from lifesweep.errors import InputError
from lifesweep.mortality.readers.options import Doubt, Sex

if TYPE_CHECKING:
    from lifesweep.mortality.readers.observed import Observed


def arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", type=Path, help="rates, or deaths and exposures")
    add("--sex", choices=get_args(Sex), type=str.lower, help="if the file holds several")
    add("--ages", type=span, metavar="A-B", help="to print; by default all")
    add("--year", "--years", type=span, metavar="YEAR", help="a calendar year")
    add("--cohort", type=int, metavar="YEAR", help="a year of birth")
    add("--close", type=int, metavar="AGE", help="extend the oldest ages by Kannisto's law")
    add("--method", choices=METHODS, help="likelihood reads counts, where a file has rates too")
    add("--format", choices=("text", "csv"), default="text", help="csv prints only age and q")
    add_reading(parser)


def execute(args: Namespace) -> int:
    from lifesweep.mortality.readers.account import account, contents
    from lifesweep.mortality.readers.files import read_all, understand

    files, is_text = read_all(args.files), args.format == "text"
    for columns in files if is_text else []:
        named = [c for c in columns if c.block.sheet.name.casefold() == str(args.sheet).casefold()]
        print(*contents(named or columns), "", sep="\n", flush=True)
    try:
        data = understand(
            files, reading_options(args), "deaths" if args.method == "likelihood" else "q"
        )
        year = _one_year(data, args.year)
        notices = account(data, year, args.cohort)
    except Doubt as question:
        if not is_text:
            raise
        print(question)
        return 0
    q = _rows(data, year, args)
    if is_text:
        print(notices[0].text, flush=True)
    say(notices[is_text:])
    if args.close is not None:
        print(f"The oldest ages are extended to {args.close} by Kannisto's law.", file=sys.stderr)
    print("\nage  q" if is_text else "age,q")
    for age, rate in q.items():
        if is_text:
            print(f"{age:>3}  {'missing' if math.isnan(rate) else f'{rate:.8f}'}")
        else:
            print(f"{age},{'' if math.isnan(rate) else rate}")
    return 0


def _one_year(data: "Observed", years: range | None) -> int | None:
    if years is None:
        return None
    # 2016-2018 may be the name of one period.
    held = [year for year in data.years if year in years]
    if len(held) > 1:
        raise Doubt(f"{data.source} holds {data.years_held()}: which? Use --year {held[-1]}.")
    return held[0] if held else years[0]


def _rows(data: "Observed", year: int | None, args: Namespace) -> dict[int, float]:
    from lifesweep.mortality.closing import closed_table

    start, rates = data.table(year, args.cohort)
    if args.close is not None:
        try:
            rates = closed_table(start, rates, args.close)
        except ValueError as error:
            raise InputError(str(error).replace("mortality.close=", "--close ")) from None
    q = dict(enumerate(rates, start))
    held = [age for age, rate in q.items() if not math.isnan(rate)] or [start]
    ages = args.ages or range(held[0], held[-1] + 1)
    if ages[0] not in q or ages[-1] not in q:
        raise InputError(
            f"The table covers the ages {min(q)} to {max(q)}, not {ages[0]} to {ages[-1]}. Choose "
            "--ages among them."
        )
    return {age: q[age] for age in ages}
