"""Writing many numbers as text, which is most of the work of a text format."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats

DIGITS = 4  # after the point, of a length on a page
MESH_DIGITS = 6  # and of a point of a mesh
ROWS_AT_A_TIME = 5000  # enough to be quick, and few enough to take little memory


def format_rows(row: str, table: NDArray[Any]) -> str:
    """Fill in the %-format `row` for each row of a table. In blocks, this is several times as fast as a loop."""
    texts = []
    for start in range(0, len(table), ROWS_AT_A_TIME):
        block = table[start : start + ROWS_AT_A_TIME]
        values = tuple(block.ravel().tolist())
        texts.append((row * len(block)) % values)
    return "".join(texts)


def fill_in(form: str, lengths: Floats, *, trimmed: bool) -> str:
    """The `form` with a length in each %s. These have DIGITS after the point, less any last zeros if `trimmed`.

    The parts before and after the point are looked up in tables, which is twice as fast as formatting floats.
    """
    steps = np.rint(lengths.ravel() * 10**DIGITS).astype(np.int64)
    wholes, fractions = np.divmod(abs(steps), 10**DIGITS)
    count = 1 << int(wholes.max(initial=0)).bit_length()  # a power of two, so that pages share a table
    before = _wholes(count)[wholes + count * (steps < 0)]
    numbers = np.strings.add(before, _fractions(trimmed)[fractions])
    return (form.encode() % tuple(numbers.tolist())).decode()


@cache
def _wholes(count: int) -> NDArray[np.bytes_]:
    """So many whole numbers from 0, and then each again with a minus sign."""
    return np.array([f"{sign}{whole}" for sign in ("", "-") for whole in range(count)], bytes)


@cache
def _fractions(trimmed: bool) -> NDArray[np.bytes_]:
    """Every text that can follow a whole number, from .0000 to .9999."""
    texts = np.strings.add(b".", np.strings.zfill(np.arange(10**DIGITS).astype(f"S{DIGITS}"), DIGITS))
    return np.strings.rstrip(texts, b".0") if trimmed else texts
