"""Show what a sweep still needs in time, memory and disk, without running it."""

from argparse import ArgumentParser, Namespace

from lifesweep.cli.options import add_sweep


def arguments(parser: ArgumentParser) -> None:
    add_sweep(parser)


def execute(args: Namespace) -> int:
    from lifesweep.scenarios.compose import compose
    from lifesweep.scenarios.folders import store_path
    from lifesweep.sweep.plan import plan_sweep

    sweep = compose(args.sweep, args.overrides)
    plan = plan_sweep(sweep, store_path(sweep.name, args.out))
    print(plan.describe())
    if plan.jobs:
        from lifesweep.clusters.slurm.script import example_script
        from lifesweep.clusters.slurm.settings import SlurmSettings

        script = example_script(SlurmSettings.model_validate(sweep.cluster), plan.jobs, plan.store)
        print(f"\nJob script\n\n{script}", end="")
    return 0
