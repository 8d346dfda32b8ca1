"""Run a sweep on SLURM with its driver as a batch job, so that you can log out."""

import os
import shlex
from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_sweep


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)


def execute(args: Namespace) -> int:
    from lifesweep.clusters.slurm.driver.submit import compose_for_slurm, submit
    from lifesweep.scenarios.folders import store_path
    from lifesweep.sweep.progress import count

    sweep, site = compose_for_slurm(args.sweep, args.overrides)
    store = store_path(sweep.name, args.out)
    words = ["lifesweep", "submit", args.sweep, *args.overrides, "--out", str(store)]
    again = f"cd {shlex.quote(os.getcwd())} && {shlex.join(words + ['--reuse'] * args.reuse)}"
    receipt, quoted = submit(sweep, site, store, args.reuse, again), shlex.quote(str(store))
    if receipt is None:
        print(f"Nothing to solve: {store} holds it all. See `lifesweep table {quoted}`.")
        return 0
    print(
        f"Submitted job {receipt.job} to solve {count(receipt.scenarios, 'scenario')}. "
        "You can log out.\n"
        f"Log       {receipt.log}\n"
        f"Progress  lifesweep status {quoted}\n"
        f"Results   lifesweep table {quoted}\n"
        f"To stop   lifesweep cancel {quoted}"
    )
    return 0
