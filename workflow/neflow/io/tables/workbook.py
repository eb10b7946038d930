"""The sheets of an xlsx workbook as rows of text, after checking that it is safe to open."""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from neflow import limits
from neflow.errors import InputError, Problem

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
# calamine gives these two as empty cells, which would pass for missing values.
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*t="e"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
NO_VALUE = "#FORMULA WITH NO STORED VALUE"
MOST_INFLATION = 200
_DAMAGE = (zipfile.BadZipFile, zlib.error, CalamineError, RuntimeError, EOFError, KeyError)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    """No more than the declared size, which the checksum then confirms."""
    with archive.open(name) as stream:
        return stream.read(archive.getinfo(name).file_size + 1)


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(_read(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"]) for link in links}
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[value])[1:]
        for sheet in ElementTree.fromstring(_read(archive, "xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        )
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _span(xml: bytes) -> int:
    """Cells in the rectangle that holds a sheet's contents, all of which calamine allocates."""
    rows, letters = 0, {b"A"}
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    return rows * max(map(_column_number, letters))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    return str(cell)


class Workbook:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self._broken: dict[str, dict[tuple[int, int], str]] = {}
        self._rows: dict[str, list[list[str]]] = {}
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                self._inspect(archive, len(data))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except (*_DAMAGE, ElementTree.ParseError):
            raise self._refusal(
                "this is not a sound xlsx workbook. Save it as xlsx or CSV."
            ) from None
        self.sheets: list[str] = self._book.sheet_names

    def _refusal(self, message: str) -> InputError:
        return InputError(Problem(str(self._path), message))

    def _inspect(self, archive: zipfile.ZipFile, packed: int) -> None:
        inflated = sum(member.file_size for member in archive.infolist())
        if inflated > min(limits.WORKBOOK_INFLATED_BYTES, max(MOST_INFLATION * packed, 20_000_000)):
            raise self._refusal(
                f"the workbook inflates from {packed:,} to {inflated:,} bytes, past the limit "
                f"({limits.WORKBOOK_INFLATED_BYTES:,} bytes, or {MOST_INFLATION} times). Save the "
                "sheet as CSV."
            )
        if archive.testzip():
            raise zipfile.BadZipFile
        for name, member in _sheet_members(archive).items():
            xml = _read(archive, member)
            if (cells := _span(xml)) > limits.WORKBOOK_CELLS:
                raise self._refusal(
                    f"sheet '{name}' spans {cells:,} cells, past the limit of "
                    f"{limits.WORKBOOK_CELLS:,}. Delete stray cells, or save it as CSV."
                )
            found = [(*cell, NO_VALUE.encode()) for cell in _UNCALCULATED.findall(xml)]
            self._broken[name] = {
                (int(row) - 1, _column_number(letters) - 1): text.decode()
                for letters, row, text in found + _ERROR.findall(xml)
            }

    def rows(self, sheet: str) -> Iterator[list[str]]:
        if sheet not in self._rows:
            try:
                cells = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            except CalamineError:
                raise self._refusal(f"sheet '{sheet}' is damaged. Save it again.") from None
            rows = self._rows[sheet] = [[_text(cell) for cell in row] for row in cells]
            for (row, column), text in self._broken.get(sheet, {}).items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
        return iter(self._rows[sheet])
