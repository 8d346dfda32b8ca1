"""Fit a mortality model to a file of rates, for use as mortality=FIT.yaml."""

import io
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from lifesweep.cli.reading import add_reading, read_for_fit, say_what_was_read, span
from lifesweep.errors import InputError, NumericalError
from lifesweep.inputs.text import read_bytes
from lifesweep.mortality.readers.options import Sex

if TYPE_CHECKING:
    from lifesweep.mortality.fitting.estimate import Estimate

MODELS = ("lee_carter", "renshaw_haberman", "cbd", "gompertz")
METHODS = ("least_squares", "likelihood")


def arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", choices=MODELS, help=", ".join(MODELS))
    add("files", metavar="FILE", nargs="+", type=Path, help="rates, or deaths and exposures")
    add("--sex", choices=get_args(Sex), type=str.lower, help="if the file holds several")
    add("--ages", type=span, metavar="A-B", help="such as 30-110; by default all")
    add("--years", "--year", type=span, metavar="A-B", help="by default all; one for gompertz")
    add("--cohort", type=int, metavar="YEAR", help="of birth, for gompertz or renshaw_haberman")
    add("--out", type=Path, metavar="FIT.yaml", help="where to write the fit")
    add("--plot", type=Path, metavar="IMAGE", help="fitted against observed rates: .png or .pdf")
    add = parser.add_argument_group("how to fit").add_argument
    add(
        "--method",
        choices=METHODS,
        default=METHODS[0],
        help="likelihood needs deaths and exposures",
    )
    add("--clip-cohorts", type=_whole(0), default=0, metavar="N", help="the oldest and youngest N")
    add("--close", type=int, metavar="AGE", help="extend the oldest ages by Kannisto's law")
    add("--bootstrap", type=_whole(2), metavar="N", help="also write N refits to FIT.cases.csv")
    add("--seed", type=_whole(0), help="of the bootstrap; 0 by default")
    add_reading(parser)


def execute(args: Namespace) -> int:
    from lifesweep.mortality.fitting.bootstrap import HEADER, bootstrap, cases_csv, intervals
    from lifesweep.mortality.fitting.estimate import estimate
    from lifesweep.mortality.fitting.fit_file import MARK, fit_yaml, summary

    _check_target("--out", args.out, (".yaml", ".yml"), MARK)
    _check_target("--plot", args.plot, (".png", ".pdf"), MARK)
    cases_file = _cases_file(args, HEADER)
    rates = "q" if args.model in ("cbd", "gompertz") else "m"
    data = read_for_fit(args, "deaths" if args.method == "likelihood" else rates)
    try:
        result = estimate(
            args.model,
            data,
            args.ages,
            args.years,
            args.cohort,
            method=args.method,
            clip=args.clip_cohorts,
            close=args.close,
        )
        cases = bootstrap(result, args.bootstrap, args.seed or 0) if args.bootstrap else []
    except NumericalError as error:
        say_what_was_read(data, args)
        print(f"lifesweep: {error}. Nothing was written.", file=sys.stderr)
        return 1
    say_what_was_read(data, args)
    if args.out:
        _write(args.out, fit_yaml(result, data, args.files).encode())
    if cases and cases_file:
        _write(cases_file, cases_csv(cases).encode())
    if args.plot:
        names = " and ".join(file.name for file in args.files)
        title = ", ".join(filter(None, [f"{args.model} fitted to {names}", data.sex]))
        _write(args.plot, _image(result, title, args.plot.suffix[1:].lower(), MARK))
    sys.stdout.write(summary(result, data) + (intervals(cases) if cases else ""))
    if args.out:
        print(f"Wrote the fit. Use it in a sweep as mortality={args.out}", file=sys.stderr)
    if cases:
        print(f"Wrote {len(cases)} refits. Use them as cases={cases_file}", file=sys.stderr)
    elif cases_file and cases_file.exists():
        print(f"{cases_file} is from an earlier fit: --bootstrap renews it.", file=sys.stderr)
    return 0


def _whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) < least:
            raise ArgumentTypeError(f"{text!r} is not a whole number of {least} or more")
        return int(text)

    return convert


def _cases_file(args: Namespace, header: str) -> Path | None:
    """Where the refits that go with --out belong."""
    if args.seed is not None and not args.bootstrap:
        raise InputError("--seed does nothing without --bootstrap N. Add that, or remove it.")
    if args.bootstrap and not args.out:
        raise InputError("--bootstrap writes FIT.cases.csv beside the fit. Add --out FIT.yaml.")
    path: Path | None = args.out and args.out.with_suffix(".cases.csv")
    if args.bootstrap and path and path.exists():
        # A CSV has no comments to carry a mark, so the fit beside it vouches for it.
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            is_ours = args.out.exists() and file.read(len(header)) == header.encode()
        if not is_ours:
            raise InputError(
                f"--bootstrap would replace {path}, which is not that of an earlier fit. Choose "
                "another --out, or remove it."
            )
    return path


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
    from lifesweep.mortality.fitting.criteria import Likelihood
    from lifesweep.plots.fit import fit_figure

    rates, image = result.observed, io.BytesIO()
    criterion, residuals = result.criterion, None
    if isinstance(criterion, Likelihood):
        residuals = criterion.spread(criterion.residuals(result.fitted_index))
    observed = criterion.spread(rates.m[criterion.used])
    figure = fit_figure(rates.ages, rates.years, observed, result.fitted, title, residuals)
    figure.savefig(image, format=form, dpi=150, metadata={"Creator": mark})
    return image.getvalue()


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
