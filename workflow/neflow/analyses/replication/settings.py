"""The top-level key of the config that asks for the replication."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class RunSettings(Block):
    KEY = "run"

    replication: bool
