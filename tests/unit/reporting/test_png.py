import io

import numpy as np
import pytest
from PIL import Image

from neflow.drawing.png import as_png


def test_pillow_reads_the_same_pixels_and_resolution():
    pixels = np.random.default_rng(0).integers(256, size=(7, 9, 3), dtype=np.uint8)[:, :5]
    data = as_png(pixels, 200)
    Image.open(io.BytesIO(data)).verify()
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(image, pixels) and image.info["dpi"] == pytest.approx((200, 200), 1e-4)
