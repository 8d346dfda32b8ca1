"""Workers as SLURM jobs. Private."""
