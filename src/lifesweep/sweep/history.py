"""What has gone wrong with scenarios so far. One submission's drivers pass it on."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class History:
    """By scenario id."""

    blamed: Counter[str] = field(default_factory=Counter)  # workers that died under it
    unlucky: Counter[str] = field(default_factory=Counter)  # those lost for other causes
    heavy: list[str] = field(default_factory=list)  # these seem to have run out of memory
    failed: list[str] = field(default_factory=list)  # these are stored as failures

    def __post_init__(self) -> None:
        self.blamed, self.unlucky = Counter(self.blamed), Counter(self.unlucky)  # from JSON
