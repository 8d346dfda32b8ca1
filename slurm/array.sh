#!/usr/bin/env bash
# A sweep as a job array, whose tasks need no network. Copy it, edit it, and run, for example:
#
#   sbatch --array=1-10 array.sh 10 parts break_even preferences.risk_aversion=2,5,8
#   lifesweep merge parts/* --out runs/first        # once the array has ended
#
# The arguments are the number of parts, a folder for their stores, and those of `lifesweep run`.
# To finish parts 3 and 7, give the same arguments with --array=3,7: each solves what it lacks.

#SBATCH --job-name=lifesweep-part
#SBATCH --output=lifesweep-%A-%a.log
##SBATCH --partition=short
##SBATCH --account=my_project

# Each for one part, which runs one worker a core. See `lifesweep plan --part 1/10`.
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=01:00:00

# After a node's failure or pre-emption SLURM starts the task again, and its part resumes.
#SBATCH --requeue
#SBATCH --open-mode=append

set -e

if [[ $# -lt 3 || -z $SLURM_ARRAY_TASK_ID ]]; then
    echo "usage: sbatch --array=1-N array.sh N FOLDER SWEEP [OVERRIDE ...]" >&2
    exit 2
fi
# Not SLURM_ARRAY_TASK_COUNT, which is smaller when only some parts are run again.
parts=$1 folder=$2
shift 2

# The job inherits the environment in which you ran sbatch. If that lacks lifesweep, load it here.
# module load python
# . "$HOME/lifesweep/.venv/bin/activate"

# With exec, SLURM's signals reach lifesweep and not this shell.
exec lifesweep run "$@" cluster=local "cluster.workers=${SLURM_CPUS_PER_TASK:-1}" \
    --part "$SLURM_ARRAY_TASK_ID/$parts" --out "$folder/$SLURM_ARRAY_TASK_ID"
