"""Run a sweep or a search on SLURM with its driver as a batch job, so that you can log out."""

import os
import shlex
from argparse import ArgumentParser, Namespace
from functools import partial

from lifesweep.cli.options import add_sweep
from lifesweep.cli.search import add_question, question, question_words


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)
    add_question(parser)


def execute(args: Namespace) -> int:
    from lifesweep.clusters.slurm.driver.submit import compose_for_slurm, submit
    from lifesweep.scenarios.folders import store_path
    from lifesweep.sweep.progress import count

    if asked := question_words(args):
        from lifesweep.studies.question import compose_search

        compose = partial(compose_search, question=question(args))
        sweep, site = compose_for_slurm(args.sweep, args.overrides, compose)
    else:
        sweep, site = compose_for_slurm(args.sweep, args.overrides)
    store = store_path(sweep.name, args.out)
    words = [args.sweep, *args.overrides, *asked, "--out", str(store), *["--reuse"] * args.reuse]
    again = f"cd {shlex.quote(os.getcwd())} && lifesweep submit {shlex.join(words)}"
    receipt, quoted = submit(sweep, site, store, args.reuse, again), shlex.quote(str(store))
    results = f"lifesweep search {shlex.join(words)}" if asked else f"lifesweep table {quoted}"
    if receipt is None:
        print(f"Nothing to solve: {store} holds it all. See `{results}`.")
        return 0
    work = "search" if asked else f"solve {count(receipt.scenarios, 'scenario')}"
    print(
        f"Submitted job {receipt.job} to {work}. You can log out.\n"
        f"Log       {receipt.log}\n"
        f"Progress  lifesweep status {quoted}\n"
        f"Results   {results}\n"
        f"To stop   lifesweep cancel {quoted}"
    )
    return 0
