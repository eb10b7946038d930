"""What a job has made. It is all written at once, when the job has succeeded."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Made:
    """`tables` names the tables that have rows, and `messages` are for the closing summary."""

    files: dict[Path, bytes] = field(default_factory=dict)
    tables: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)
