"""Show what a sweep still needs in time, memory and disk, without running it."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_part, add_sweep
from lifesweep.cli.starting import loading


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)
    add_part(parser)


def execute(args: Namespace) -> int:
    with loading(args):
        from lifesweep.clusters.kinds import site_of
        from lifesweep.scenarios.compose import compose
        from lifesweep.scenarios.parts import select
        from lifesweep.sweep.plan import explain, plan_sweep

        sweep, out = select(compose(args.sweep, args.overrides), args.part, args.out)
    site = site_of(sweep.cluster)
    plan = plan_sweep(sweep, site, out, args.reuse)
    print(plan.describe(), *explain(sweep, plan), sep="\n")
    if plan.demand.scenarios:
        print(site.preview(plan.demand, plan.store), end="")
    return 0
