"""Solving on a Dask cluster that is not ours, and leaving it as it was."""
