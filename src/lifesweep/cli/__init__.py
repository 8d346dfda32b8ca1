"""The `lifesweep` command. Private.

Each command is a module with `arguments(parser)` and `execute(args) -> exit status`, and its
docstring is its help. It imports the rest of the package inside `execute`, to keep --help fast.
"""

import argparse
import atexit
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import NoReturn

from lifesweep.errors import InputError, InputWarning

COMMANDS = (
    "run",
    "plan",
    "list",
    "status",
    "table",
    "sensitivity",
    "search",
    "merge",
    "fit",
    "inspect",
    "report",
    "replicate",
    "submit",
    "cancel",
    "doctor",
)

_EXAMPLES = """examples:
  lifesweep run break_even
  lifesweep run break_even preferences.risk_aversion=2,5,8 annuity.air=0.02,0.04 --out runs/first
  lifesweep table runs/first break_even --format csv"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    """Without `argv`, this process is the command's own."""
    if argv is None:
        atexit.register(gc.freeze)  # or Python ends by searching every library for garbage
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Labels may hold characters that the terminal's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        args = _parse(sys.argv[1:] if argv is None else argv)
        with warnings.catch_warnings():
            warnings.showwarning = partial(_show, warnings.showwarning)
            args.is_program = argv is None
            status = args.execute(args)
        sys.stdout.flush()
    except InputError as error:
        print(f"lifesweep: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt as interruption:
        print(f"lifesweep: {str(interruption) or 'Interrupted.'}", file=sys.stderr)
        return 128 + getattr(interruption, "signal_number", signal.SIGINT)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        print(f"lifesweep: {error}", file=sys.stderr)
        return 1
    return status


def _show(usual: Callable[..., None], message: object, category: type, *rest: object) -> None:
    if issubclass(category, InputWarning):
        print(f"lifesweep: Warning: {message}", file=sys.stderr)
    else:
        usual(message, category, *rest)


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="lifesweep",
        description="Sweeps of life-cycle models of longevity risk.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    named = argv[0] if argv and argv[0] in COMMANDS else None
    for name in [named] if named else COMMANDS:
        module = import_module(f"{__name__}.{name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        command.set_defaults(execute=module.execute)
        module.arguments(command)
    if named:
        # Overrides may come before or after options, which argparse allows only without commands.
        return commands.choices[named].parse_intermixed_args(argv[1:])
    if not parser.parse_args(argv).version:
        parser.error(f"name a command: {', '.join(COMMANDS)}")
    return argparse.Namespace(execute=_version)


def _version(args: argparse.Namespace) -> int:
    from importlib.metadata import version

    print(f"lifesweep {version('lifesweep')}")
    return 0
