"""Solve what the store lacks of a sweep, and print its table."""

import shlex
import sys
from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_part, add_sweep
from lifesweep.cli.printing import exit_status
from lifesweep.cli.starting import loading


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)
    add_part(parser)


def execute(args: Namespace) -> int:
    with loading(args, to_solve=True):
        from lifesweep.clusters.kinds import site_of
        from lifesweep.scenarios.compose import compose
        from lifesweep.scenarios.parts import select
        from lifesweep.scenarios.sampling import DRAW, is_saltelli
        from lifesweep.sweep.run import run_sweep
        from lifesweep.sweep.stopping import RunStopped
        from lifesweep.tables.formats import open_cells
        from lifesweep.tables.glance import glance
        from lifesweep.tables.idle import idle_axes

        sweep, out = select(compose(args.sweep, args.overrides), args.part, args.out)
        site = site_of(sweep.cluster)
    try:
        result = run_sweep(sweep, site, out, reuse=args.reuse)
    except RunStopped as error:
        print(f"lifesweep: {error}", file=sys.stderr)
        return 1
    if len(result.failures) < len(set(result.ids)):
        scenarios, outputs, revision = sweep.scenarios, sweep.outputs, result.revision
        cells = open_cells(result.contents, None, scenarios, outputs, revision)
        print(glance(cells, str(result.store)), end="", flush=True)
        if not args.part:  # an axis may matter only in another part
            draws = {s.choices[DRAW]: s.carried[DRAW] for s in scenarios if DRAW in s.carried}
            if is_saltelli(draws):
                store = shlex.quote(str(result.store))
                print(f"For the keys that matter:\n  lifesweep sensitivity {store}", flush=True)
            for warning in idle_axes(cells.index, scenarios, sweep.axes, outputs, revision):
                print(f"lifesweep: Warning: {warning}", file=sys.stderr)
    return exit_status(result, "scenarios")
