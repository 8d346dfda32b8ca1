"""What the settings of every kind of cluster share."""

from pydantic import ByteSize, field_validator

from lifesweep.inputs.section import Section


class ClusterSettings(Section):
    memory: ByteSize | None = None
    """The memory to plan with, such as 16GB; by default the machine's."""

    @field_validator("memory")
    @classmethod
    def _has_a_unit(cls, memory: ByteSize | None) -> ByteSize | None:
        if memory is not None and memory < 1e6:
            raise ValueError("give at least 1MB, with its unit, such as 16GB")
        return memory
