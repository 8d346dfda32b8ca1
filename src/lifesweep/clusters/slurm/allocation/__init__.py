"""A sweep within one SLURM job of several nodes, which holds its driver too. Private."""
