"""Show what a sweep still needs in time, memory and disk, without running it."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_sweep


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)


def execute(args: Namespace) -> int:
    from lifesweep.clusters.kinds import site_of
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.folders import store_path
    from lifesweep.sweep.plan import explain, plan_sweep

    sweep = compose(args.sweep, args.overrides)
    site = site_of(sweep.cluster)
    plan = plan_sweep(sweep, site, store_path(sweep.name, args.out), args.reuse)
    print(plan.describe(), *explain(sweep, plan), sep="\n")
    if plan.demand.scenarios:
        print(site.preview(plan.demand, plan.store), end="")
    return 0
