"""Writing many numbers as text, which is most of the work of a text format."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats

DIGITS = 4  # after the point, of a length on a page
ROWS_AT_A_TIME = 5000  # enough to be quick, and few enough to take little memory


def format_rows(row: str, table: NDArray[Any]) -> str:
    """Fill in the %-format `row` for each row of a table. In blocks, this is several times as fast as a loop."""
    texts = []
    for start in range(0, len(table), ROWS_AT_A_TIME):
        block = table[start : start + ROWS_AT_A_TIME]
        values = tuple(block.ravel().tolist())
        texts.append((row * len(block)) % values)
    return "".join(texts)


def decimals(lengths: Floats, *, trimmed: bool) -> tuple[str, ...]:
    """Each length with DIGITS after the point; or, if `trimmed`, without the zeros at its end.

    The parts before and after the point are looked up in tables, since Python is slow to format a float.
    """
    steps = np.rint(lengths.ravel() * 10**DIGITS).astype(np.int64)
    wholes, fractions = np.divmod(abs(steps), 10**DIGITS)
    distinct, places = np.unique(wholes, return_inverse=True)
    texts = distinct.astype(str).astype(object)[places] + _fractions(trimmed)[fractions]
    texts[steps < 0] = "-" + texts[steps < 0]
    return tuple(texts.tolist())


@cache
def _fractions(trimmed: bool) -> NDArray[np.object_]:
    """Every text that can follow a whole number, from .0000 to .9999."""
    texts = [f".{fraction:0{DIGITS}}" for fraction in range(10**DIGITS)]
    if trimmed:
        texts = [text.rstrip(".0") for text in texts]
    return np.array(texts, object)
