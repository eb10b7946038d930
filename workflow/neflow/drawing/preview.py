"""A figure as the report shows it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Preview:
    webp: bytes
    size: tuple[int, int]
    file: str  # its name in results/figures, without the format's suffix
