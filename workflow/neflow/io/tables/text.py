"""Files as text, whatever their encoding and line ends."""

import codecs
import re
from pathlib import Path

from neflow.errors import InputError, Problem
from neflow.io.files import read_bytes

DOUBTFUL_ENCODING = "Windows-1252 (doubtful)"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = bytes(error.object[error.start : error.start + 1])
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("neflow.cp1252", _as_windows_1252)


def _decode(data: bytes, declared: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if not marked and head.count(0) > len(head) // 4:
        marked = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if marked and marked != "utf-8":
        return data.decode(marked), marked.upper()
    if declared and not marked:
        return data.decode(declared), declared
    try:
        return data.decode("utf-8"), "UTF-8"
    except UnicodeDecodeError:
        if marked or re.search(rb"\xc3[\x80-\xbf]", data):  # rows appended by another program
            return data.decode("utf-8", "neflow.cp1252"), "UTF-8 mixed with Windows-1252"
        # Western words have few accents in a row; other scripts' code pages give little else.
        name = (
            DOUBTFUL_ENCODING if re.search(rb"[\x80-\xff]{4}", data) else "Windows-1252 or Latin-1"
        )
        return data.decode("cp1252", "neflow.cp1252"), name


def decode(path: Path, data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text with \\n line ends, and the name of the encoding that it had."""
    try:
        text, name = _decode(data, encoding)
    except (UnicodeError, LookupError):
        message = "the text is damaged or in another encoding. Set `reading.encoding` (--encoding)."
        raise InputError(Problem(str(path), message)) from None
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\0" in text:
        raise InputError(Problem(str(path), "this is not a text table. Save it as CSV or xlsx."))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, name


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(path, read_bytes(path), encoding)[0]
