"""What must be known of an xlsx workbook before calamine opens it."""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

from neflow.io.tables.book import check_span, read_member

Broken = dict[str, dict[tuple[int, int], str]]  # by sheet, then row and column

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*t="e"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_STYLE_OF_HUGE = re.compile(
    rb' s="\d+"(?=[^>]*>(?:<f[^<]*(?:</f>)?)?<v>-?(?:\d{7}|[\d.]+[eE]\+?\d))'
)
NO_VALUE = "#FORMULA WITH NO STORED VALUE"


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(read_member(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"]) for link in links}
    book = ElementTree.fromstring(read_member(archive, "xl/workbook.xml"))
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[value])[1:]
        for sheet in book.iterfind(".//{*}sheet")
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


def inspect(archive: zipfile.ZipFile) -> Broken:
    """Refuse a sheet that is too large, and find the cells that hold errors or no value."""
    broken = {}
    for name, member in _sheet_members(archive).items():
        xml = read_member(archive, member)
        check_span(name, _span(xml))
        found = [(*cell, NO_VALUE.encode()) for cell in _UNCALCULATED.findall(xml)]
        broken[name] = {
            (int(row) - 1, _column_number(letters) - 1): text.decode()
            for letters, row, text in found + _ERROR.findall(xml)
        }
    return broken


def counts_from_1904(archive: zipfile.ZipFile) -> bool:
    return bool(re.search(rb'date1904="(1|true)"', read_member(archive, "xl/workbook.xml")))


def without_impossible_dates(data: bytes) -> bytes:
    """A copy in which numbers too large to be dates or durations have lost their format."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as target:
        for name in archive.namelist():
            target.writestr(name, _STYLE_OF_HUGE.sub(b"", read_member(archive, name)))
    return copy.getvalue()
