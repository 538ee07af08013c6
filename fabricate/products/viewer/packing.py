"""Long arrays as base64, which shapes.js unpacks."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import steadied

LENGTH_DIGITS = 4


def packed(array: ArrayLike, dtype: str) -> str:
    return base64.b64encode(np.asarray(array).astype(dtype).tobytes()).decode()


def packed_lengths(millimetres: ArrayLike) -> str:
    return packed(steadied(millimetres, LENGTH_DIGITS), "<f4")


def packed_integers(integers: ArrayLike) -> dict[str, Any]:
    """With a sign, and in as few bytes each as the largest needs."""
    largest = int(np.abs(integers).max(initial=0))
    size = next(size for size in (1, 2, 4) if largest <= np.iinfo(f"i{size}").max)
    return {"bytes": size, "values": packed(integers, f"<i{size}")}
