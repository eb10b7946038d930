"""Pixels as a PNG file.

Pillow tries several filters on every row, which takes most of its time and gains nothing on a
figure that is mostly white. So the rows are stored unfiltered here.
"""

import struct
import zlib

import numpy as np

from neflow.arrays import Array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
BITS = 8  # for each of a pixel's colours
RGB, METRE = 2, 1  # the format's codes for the kind of colour, and for the unit of density
METRES_PER_INCH = 0.0254


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def as_png(pixels: Array, dpi: int) -> bytes:
    """The file's content. `pixels` are bytes, as (height, width, 3) for red, green and blue."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 3 * width), dtype=np.uint8)  # Each starts with its filter, 0.
    rows[:, 1:] = pixels.reshape(height, -1)
    density = round(dpi / METRES_PER_INCH)
    chunks = {
        b"IHDR": struct.pack(">2I5B", width, height, BITS, RGB, 0, 0, 0),
        b"pHYs": struct.pack(">2IB", density, density, METRE),
        b"IDAT": zlib.compress(rows.data, 1),
        b"IEND": b"",
    }
    return SIGNATURE + b"".join(_chunk(kind, data) for kind, data in chunks.items())
