"""Errors that a user can act on. Anything else that is raised is a bug."""

from collections.abc import Iterable
from dataclasses import dataclass

MOST_PROBLEMS_SHOWN = 200
OUT_OF_MEMORY = (
    "The computer ran out of memory. Close other programs, use fewer cores, or lower the number of "
    "replicates, classes or loci. On a cluster, ask for more with --set-resources RULE:mem_mb=N."
)


class NeflowError(Exception):
    """The message gives the cause and the remedy."""


class EstimationError(NeflowError):
    """The input was read, but gives no valid model."""


@dataclass(frozen=True)
class Problem:
    """One fault in an input. Rows count from 1, as in a spreadsheet or an editor."""

    file: str
    message: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column is not None:
            place.append(f"column '{self.column}'")
        return f"{', '.join(place)}: {self.message}"


class InputError(NeflowError):
    """Every problem found in the input, at once."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > len(lines):
            lines.append(f"... and {len(self.problems) - len(lines):,} more problems.")
        return "\n".join(lines)


class ChangedError(Exception):
    """Something that a job depends on is no longer as it was when the run started.

    It is no NeflowError, because it must stop the job instead of becoming a stored result.
    """

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} changed during the run. Start Snakemake again.")
