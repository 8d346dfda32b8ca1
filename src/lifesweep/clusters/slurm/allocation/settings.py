"""The settings of `cluster=allocation`."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt

from lifesweep.clusters.slurm.settings import JobSettings, Memory


class AllocationSettings(JobSettings):
    kind: Literal["allocation"] = "allocation"
    nodes: Annotated[StrictInt, Field(ge=1, le=10_000)] | None = None
    """The most nodes. By default `submit` asks for one, and `run` uses all of its allocation."""
    cores: Annotated[StrictInt, Field(ge=1, le=1024)] | None = None  # type: ignore[assignment]
    """The most cores of one node, each with one worker. By default `submit` asks for four, and
    `run` uses all of its allocation."""
    memory: Memory | None = None
    """Memory of one node, such as 16GB. By default `submit` asks for twice the estimate, 1 GB a
    core at least, and 2 GB more for the driver; `run` plans with what its allocation has."""
    successors: Annotated[StrictInt, Field(ge=0, le=1000)] = 10
    """How many further jobs may carry on a submitted sweep, after a walltime or a failure."""
