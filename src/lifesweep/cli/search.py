"""Find the values of some keys at which a figure is largest, smallest, or meets a target."""

import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from lifesweep.cli.options import add_sweep
from lifesweep.cli.printing import add_format, exit_status, print_answer
from lifesweep.cli.starting import loading
from lifesweep.errors import InputError

if TYPE_CHECKING:
    from lifesweep.studies.question import Question

_OPTIONS = {
    "vary": ("KEY=LOW:HIGH", "a key to search over, with its bounds; may be repeated"),
    "maximise": ("FIGURE", "such as 'profiles.consumption[age=65,statistic=mean]'"),
    "minimise": ("FIGURE", "such as welfare.consumption_gain"),
    "match": ("FIGURE=VALUE", "a target; may be repeated"),
}


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser, "runs/<sweep name>-search.zarr")
    add_question(parser)
    add_format(parser)


def add_question(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("a search")
    for name, (form, meaning) in _OPTIONS.items():
        spellings = dict.fromkeys([f"--{name}", f"--{name}".replace("ise", "ize")])
        group.add_argument(*spellings, metavar=form, action="append", default=[], help=meaning)


def question_words(args: Namespace) -> list[str]:
    """The search's options, as they were typed; none if there is no search."""
    return [word for name in _OPTIONS for x in getattr(args, name) for word in (f"--{name}", x)]


def question(args: Namespace) -> "Question":
    from lifesweep.studies.question import Question

    if len(args.maximise) + len(args.minimise) + bool(args.match) != 1 or not args.vary:
        raise InputError(
            "A search needs --vary KEY=LOW:HIGH, and one goal: --maximise FIGURE, "
            "--minimise FIGURE, or any number of --match FIGURE=VALUE."
        )
    vary = {key: bounds.split(":") for key, bounds in _pairs("vary", args.vary).items()}
    if short := [text for text in args.vary if text.count(":") != 1]:
        raise InputError(f"--vary {short[0]} needs two bounds. Write KEY=LOW:HIGH.")
    return Question.of(
        vary, "".join(args.maximise), "".join(args.minimise), _pairs("match", args.match)
    )


def _pairs(option: str, texts: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name or value.endswith("]"):
            raise InputError(f"Cannot read --{option} {text}. Write {_OPTIONS[option][0]}.")
        if name in pairs:
            raise InputError(f"--{option} names {name} twice. Give it once.")
        pairs[name] = value
    return pairs


def execute(args: Namespace) -> int:
    with loading(args, to_solve=True):
        from lifesweep.clusters.kinds import site_of
        from lifesweep.scenarios.folders import store_path
        from lifesweep.studies import display
        from lifesweep.studies.question import compose_search
        from lifesweep.sweep.run import run_sweep
        from lifesweep.sweep.stopping import RunStopped

    asked = question(args)
    sweep = compose_search(args.sweep, args.overrides, asked)
    out = store_path(sweep.name, args.out)
    try:
        result = run_sweep(sweep, site_of(sweep.cluster), out, reuse=args.reuse)
    except RunStopped as error:
        print(f"lifesweep: {error}", file=sys.stderr)
        return 1
    assert result.search
    table = result.search.table()
    print_answer(args.format, table, [display.answers(table, str(asked))])
    return exit_status(result, "trials")
