#!/usr/bin/env bash
# The driver of a sweep as a batch job of your own. Copy it, edit it, and run, for example:
#
#   sbatch driver.sh break_even cluster=slurm preferences.risk_aversion=2,5,8 --out runs/first
#
# The arguments are those of `lifesweep run`. With cluster=slurm, or your site file, the driver
# submits worker jobs. With cluster=local it solves inside this job: raise the cores and memory.
#
# `lifesweep submit` needs no script, and also restarts the driver. This job does not restart when
# its time is up: submit it again, and it solves what is missing.

#SBATCH --job-name=lifesweep
#SBATCH --output=lifesweep-%j.log
##SBATCH --partition=long
##SBATCH --account=my_project

# The driver only hands out scenarios and records their results.
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=4G

# Long enough for the whole sweep, with the workers' wait in the queue. See `lifesweep plan`.
#SBATCH --time=01:00:00

# Three minutes before the limit, the driver cancels its workers and closes the store.
#SBATCH --signal=B:TERM@180

# After a node's failure or pre-emption SLURM starts this script again, and the sweep resumes.
#SBATCH --requeue
#SBATCH --open-mode=append

set -e

# The job inherits the environment in which you ran sbatch. If that lacks lifesweep, load it here.
# module load python
# . "$HOME/lifesweep/.venv/bin/activate"

# With exec, the signal reaches lifesweep and not this shell.
exec lifesweep run "$@"
