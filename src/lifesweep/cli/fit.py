"""Fit a mortality model to a file of rates, for use as mortality=FIT.yaml."""

import io
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from lifesweep.errors import InputError, NumericalError
from lifesweep.inputs.text import read_bytes
from lifesweep.mortality.readers.options import Decimal, Measure, Options, Sex, Unit

if TYPE_CHECKING:
    from lifesweep.mortality.fitting.estimate import Estimate

MODELS = ("lee_carter", "renshaw_haberman", "cbd", "gompertz")


def arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", choices=MODELS, help=", ".join(MODELS))
    add("files", metavar="FILE", nargs="+", type=Path, help="rates, or deaths and exposures")
    add("--sex", choices=get_args(Sex), type=str.lower, help="if the file holds several")
    add("--ages", type=_span, metavar="A-B", help="such as 30-110; by default all")
    add("--years", "--year", type=_span, metavar="A-B", help="by default all; one for gompertz")
    add("--cohort", type=int, metavar="YEAR", help="of birth, for gompertz or renshaw_haberman")
    add("--out", type=Path, metavar="FIT.yaml", help="where to write the fit")
    add("--plot", type=Path, metavar="IMAGE", help="fitted against observed rates: .png or .pdf")
    add = parser.add_argument_group("if the file is ambiguous").add_argument
    add("--measure", choices=get_args(Measure), help="probabilities, central rates or survivors")
    add("--unit", choices=get_args(Unit), help="of the rates")
    add("--decimal", choices=get_args(Decimal), help="the decimal mark")
    add("--column", help="the name or number of the column of rates")
    add("--sheet", help="the name of a workbook's sheet, or the number of an XTbML table")


def execute(args: Namespace) -> int:
    from lifesweep.mortality.fitting.estimate import estimate
    from lifesweep.mortality.fitting.fit_file import MARK, fit_yaml, summary
    from lifesweep.mortality.readers.files import read_mortality

    _check_target("--out", args.out, (".yaml", ".yml"), MARK)
    _check_target("--plot", args.plot, (".png", ".pdf"), MARK)
    options = Options(
        args.sex, args.measure, args.unit, args.decimal, args.column, args.sheet, "--{} {}"
    )
    data = read_mortality(args.files, options, "q" if args.model in ("cbd", "gompertz") else "m")
    try:
        result = estimate(args.model, data, args.ages, args.years, args.cohort)
    except NumericalError as error:
        print(f"lifesweep: {error}. Nothing was written.", file=sys.stderr)
        return 1
    if args.out:
        _write(args.out, fit_yaml(result, data, args.files).encode())
    if args.plot:
        names = " and ".join(file.name for file in args.files)
        title = ", ".join(filter(None, [f"{args.model} fitted to {names}", data.sex]))
        _write(args.plot, _image(result, title, args.plot.suffix[1:].lower(), MARK))
    sys.stdout.write(summary(result, data))
    if args.out:
        print(f"Wrote the fit. Use it in a sweep as mortality={args.out}", file=sys.stderr)
    return 0


def _span(text: str) -> range:
    ends = re.fullmatch(r" *([0-9]{1,4}) *(?:(?:[-:\u2013]|\.\.) *([0-9]{1,4})\+?)? *", text)
    if not ends or int(ends[2] or ends[1]) < int(ends[1]):
        raise ArgumentTypeError(f"{text!r} is not a range from low to high, such as 30-110")
    return range(int(ends[1]), int(ends[2] or ends[1]) + 1)


def _check_target(flag: str, path: Path | None, suffixes: tuple[str, ...], mark: str) -> None:
    if path is None:
        return
    if (path.suffix if flag == "--out" else path.suffix.lower()) not in suffixes:
        raise InputError(f"{flag} {path} must end in {' or '.join(suffixes)}. Rename it.")
    if path.exists() and not (path.is_file() and mark.encode() in read_bytes(path)):
        raise InputError(
            f"{flag} {path} exists, and `lifesweep fit` did not write it. Choose another name, or "
            "remove it."
        )


def _image(result: "Estimate", title: str, form: str, mark: str) -> bytes:
    from lifesweep.plots.fit import fit_figure

    rates, image = result.observed, io.BytesIO()
    figure = fit_figure(rates.ages, rates.years, rates.m, result.fitted, title)
    figure.savefig(image, format=form, dpi=150, metadata={"Creator": mark})
    return image.getvalue()


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
