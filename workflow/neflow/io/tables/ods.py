"""What must be known of an OpenDocument spreadsheet before calamine opens it."""

import io
import zipfile
from xml.etree import ElementTree

from neflow.io.tables.book import check_span, read_member
from neflow.io.tables.xlsx import NO_VALUE, Broken


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def inspect(archive: zipfile.ZipFile) -> Broken:
    """Refuse a sheet that is too large, and find the cells that hold errors or no value.

    A few bytes can repeat a cell or a row millions of times.
    """
    broken: Broken = {}
    sheet, row, column, width, filled = "", 0, 0, 0, False
    content = io.BytesIO(read_member(archive, "content.xml"))
    for event, element in ElementTree.iterparse(content, ("start", "end")):
        tag = element.tag.rpartition("}")[2]
        if (event, tag) == ("start", "table"):
            sheet, row, width = _attributes(element).get("name", ""), 0, 0
            broken[sheet] = {}
        elif event == "end" and tag in ("table-cell", "covered-table-cell"):
            facts, text = _attributes(element), "".join(element.itertext())
            if "error" in element.attrib.values() or ("formula" in facts and text.startswith("#")):
                broken[sheet][row, column] = text or NO_VALUE
            elif "formula" in facts and "value-type" not in facts and not len(element):
                broken[sheet][row, column] = NO_VALUE
            column += int(facts.get("number-columns-repeated", 1))
            if text or facts.keys() & {"value-type", "formula"}:
                width, filled = max(width, column), True
        elif (event, tag) == ("end", "table-row"):
            row += int(_attributes(element).get("number-rows-repeated", 1))
            check_span(sheet, row * width * filled)
            column, filled = 0, False
            element.clear()
    return broken
