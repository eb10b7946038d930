"""Find a table in a file: its sheet or delimiter, its header row, and each role's column."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from neflow.errors import InputError, Problem
from neflow.io.tables.cells import Grid, Row, open_grids
from neflow.io.tables.headers import Kind, match_roles, user_headers
from neflow.names import fold, listing
from neflow.settings import Reading

TOTALS = ("total", "totals", "totalt", "sum", "grand total", "mean", "average")
COMMENT_MARKS = ("#", "```")
_UNIT = re.compile(r"[(\[].*[)\]]|[-–%]|years?|yrs?|counts?|kg|g|[cm]?m", re.IGNORECASE)


def _says_total(cell: str) -> bool:
    return fold(cell).rstrip(":") in TOTALS


class MissingColumnsError(InputError):
    """A table lacks required columns. `best` has its first rows, to guess what else it may be."""

    def __init__(self, problems: list[Problem], best: "Candidate") -> None:
        super().__init__(problems)
        self.best = best


@dataclass
class Layout:
    """Where a table's header and columns are in a file.

    `offset` is 1 when rows start with R's row names, which have no header.
    """

    grid: Grid
    kind: Kind
    header_row: int
    header: list[str]
    columns: dict[str, int]
    offset: int
    problems: list[Problem] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)

    @property
    def unread(self) -> list[str]:
        return [
            cell for i, cell in enumerate(self.header) if cell and i not in self.columns.values()
        ]

    def _shape_fault(self, cells: list[str]) -> str | None:
        width, mark = len(self.header) + self.offset, self.grid.delimiter
        if mark is None:
            return None
        if any("\n" in cell and cell.count(mark) >= width - 1 and mark != " " for cell in cells):
            return 'a cell has swallowed the rows below it. Close or remove its opening quote (").'
        needed = max(i for i, cell in enumerate(self.header) if cell) + 1 + self.offset
        if any(cells[width:]) or (len(cells) < needed and not self.kind.short_rows):
            return (
                f"the row has {len(cells)} cells where {width} are expected. Mark a missing value "
                "with NA, and put quotes around a cell that holds the separator."
            )
        return None

    def _total_for_id(self, cells: list[str]) -> bool:
        """Whether a word such as Total stands for the id. An animal named Sum would have a sex."""
        if "id" not in self.columns or "sex" not in self.columns:
            return False
        name, sex = (self.columns[role] + self.offset for role in ("id", "sex"))
        return max(name, sex) < len(cells) and not cells[sex] and _says_total(cells[name])

    def is_telling(self, column: int, cell: str) -> bool:
        """Whether `cell`, in this column of a row, may show that the row is not data.

        A row without such a cell is data, unless it repeats the header or is the first below it.
        """
        if column == 0:
            return not cell or cell.startswith(COMMENT_MARKS) or _says_total(cell)
        return column - self.offset == self.columns.get("id") and _says_total(cell)

    def not_data(self, number: int, cells: list[str]) -> str | None:
        """What a row below the header is, if it is not data. `is_telling` must foresee it."""
        filled, width = [cell for cell in cells if cell], len(self.header)
        if not filled:
            return "empty row"
        if cells[:width] == self.header:
            return "repeated header"
        named_first = 0 in (self.columns.get("id"), self.columns.get("population"))
        if len(filled) >= width and named_first:
            return None
        if cells[0].startswith(COMMENT_MARKS) and (len(cells) < width or len(filled) == 1):
            return "comment"
        if _says_total(filled[0]) or self._total_for_id(cells):
            return "row of totals"
        numeric = any(role == "age" or role.endswith(("year", "date")) for role in self.columns)
        if number == self.header_row + 1 and numeric and all(map(_UNIT.fullmatch, filled)):
            return "row of units"
        return None

    def body(self) -> Iterator[Row]:
        """Data rows, lined up with the header. Fills `problems` and `skipped` as it goes."""
        width = len(self.header)
        for number, cells in self.grid.rows():
            if number <= self.header_row:
                continue
            if reason := self.not_data(number, cells):
                self.skipped[reason] += 1
            elif fault := self._shape_fault(cells):
                self.problems.append(Problem(self.grid.label, fault, number))
            else:
                cells = cells[self.offset :]
                yield number, cells + [""] * (width - len(cells))


@dataclass
class Candidate:
    grid: Grid
    row: int
    cells: list[str]
    found: dict[str, list[int]]
    below: list[list[str]]
    missing: list[str]

    @property
    def score(self) -> tuple[int, int]:
        widths = {len(self.cells), len(self.cells) + 1}
        return -len(self.missing), len(self.found) * 2 + any(len(c) in widths for c in self.below)


def _best_header(grid: Grid, kind: Kind, mapping: dict[str, str | None]) -> Candidate | None:
    head, candidates = grid.head(), []
    for place, (number, cells) in enumerate(head[:50]):
        found = match_roles(kind, mapping, cells)
        missing = kind.missing(found)
        below = [row for _, row in head[place + 1 :] if not row[0].startswith(COMMENT_MARKS)]
        candidates.append(Candidate(grid, number, cells, found, below, missing))
    return max(candidates, key=lambda candidate: candidate.score, default=None)


def _layout(
    best: Candidate, kind: Kind, mapping: dict[str, str | None], reading: Reading
) -> Layout:
    def how(role: str) -> str:
        return f"`reading.columns: {{{role}: HEADER}}` (--column {role}=HEADER)"

    headers = listing([f"'{cell[:40]}'" for cell in best.cells if cell], 30)
    faults = [
        f"no column gives {' or '.join(need.split('|')[:3])}. The headers are {headers}. Add the "
        f"column, or name it with {how(need.split('|')[0])}."
        for need in best.missing
    ]
    for role, columns in best.found.items():
        if len(columns) > 1:
            names = listing(f"'{best.cells[column]}'" for column in columns)
            faults.append(f"columns {names} could all give {role}. Rename one, or use {how(role)}.")
    for role, name in mapping.items():
        # A mapping without a table's prefix may be meant for another kind of table.
        meant = kind.name in ("records", "animals") or f"{kind.name}.{role}" in reading.columns
        if name and meant and role not in best.found and role not in "|".join(best.missing):
            faults.append(f"no column is named '{name}', as set for {role}. There are {headers}.")
    if best.missing and best.grid.hidden:
        faults.append(
            f"hidden sheets are read only if --sheet names them: {listing(best.grid.hidden)}."
        )
    if problems := [Problem(best.grid.label, fault, best.row) for fault in faults]:
        raise MissingColumnsError(problems, best) if best.missing else InputError(problems)
    below = best.below
    row_names = (
        best.grid.sheet is None
        and all(len(cells) == len(best.cells) + 1 for cells in below)
        and any(cells[-1] for cells in below)
        and len({cells[0] for cells in below}) == len(below)
    )
    chosen = {role: columns[0] for role, columns in best.found.items()}
    return Layout(best.grid, kind, best.row, best.cells, chosen, int(row_names))


def find_layouts(path: Path, kind: Kind, reading: Reading) -> list[Layout]:
    """One layout; or, with `sheet: "*"`, one for each sheet that holds this kind of table."""
    mapping, sheet = user_headers(kind, reading), reading.sheet
    grids = open_grids(path, sheet, reading.encoding)
    candidates = [best for grid in grids if (best := _best_header(grid, kind, mapping))]
    if not candidates:
        raise InputError(Problem(str(path), "the file is empty. Give it a header row and data."))
    chosen = [each for each in candidates if each.grid.sheet is not None and not each.missing]
    chosen = [each for each in chosen if each.below] or chosen[:1]
    if len(chosen) > 1 and sheet != "*":
        message = (
            f"sheets {listing(each.grid.sheet for each in chosen)} all look like {kind.name}. "
            "Name one in `reading.sheet` (--sheet), or set it to '*' to read them all."
        )
        raise InputError(Problem(str(path), message))
    if not chosen and all(each.missing for each in candidates):
        # Split at its spaces, a header such as Birth Date would seem to be two others.
        marked = [each for each in candidates if each.grid.delimiter != " " and len(each.found) > 1]
        candidates = marked or candidates
    chosen = chosen or [max(candidates, key=lambda candidate: candidate.score)]
    return [_layout(each, kind, mapping, reading) for each in chosen]
