"""Bit arrays as PBM, with what png.py shares. A comment holds the lattice point of the first set pixel.

A PBM is a header and then rows of bits from the top: as digits in the plain form (P1), or packed
eight to a byte in the binary form (P4), where each row starts on a new byte.
"""

import re
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Flags
from fabricate.project.user_files import at_home

from .. import bits as bit_array
from .. import lattice
from ..model import Tiling

ORIGIN = "fabricate-origin"
LONGEST_HEADER = 4096  # bytes
BITS_A_BYTE = 8

_GAP = rb"(?:\s|#[^\r\n]*+)++"  # spaces and comments; possessive, so that a damaged header fails quickly
_HEADER = re.compile(
    rb"P(?P<form>[14])" + _GAP + rb"(?P<columns>\d{1,9})" + _GAP + rb"(?P<rows>\d{1,9})(?:#[^\r\n]*+)?\s"
)
_SPACE_OR_COMMENT = re.compile(rb"\s+|#[^\r\n]*")
_FOUR_INTEGERS = re.compile(r"(\s*-?\d{1,11}\b){4}\s*")


class Bitmap(NamedTuple):
    """What a PBM or a PNG holds."""

    bits: Flags  # by row and column
    origin: str  # the comment that places them on the lattice, or nothing


class _Header(NamedTuple):
    binary: bool
    columns: int
    rows: int
    length: int  # in bytes


def origin_comment(tiling: Tiling) -> str:
    """The lattice coordinates of the vertex whose pixel comes first in reading order."""
    rows, columns = bit_array.pixels_of(tiling).T
    first = np.lexsort((columns, rows))[0]
    return " ".join(map(str, tiling.vertices[first]))


def tiling_in(bitmap: Bitmap, largest: bool, notes: list[str], unknown: tuple[int, int] | None) -> Tiling:
    """The tiling whose vertices are the set bits, after restoring the bit in the row and column `unknown`."""
    bits = bitmap.bits
    if unknown:
        row, column = unknown
        bits[row, column] = bit_array.restore_bit(bits, row, column)
        notes.append(f"Restored pixel x={column}, y={row} to {bits[row, column]:d}.")
    tiling = bit_array.decode(bits, largest, notes)
    if _FOUR_INTEGERS.fullmatch(bitmap.origin):
        origin = np.array(re.findall(r"-?\d+", bitmap.origin), np.int64)
        if lattice.is_vertex(origin):
            return Tiling(tiling.vertices + origin, tiling.tiles)
    return tiling


def pbm_bytes(tiling: Tiling) -> bytes:
    """The tiling's vertices as a binary PBM."""
    bits = bit_array.to_bits(tiling)
    rows, columns = bits.shape
    header = f"P4\n# {ORIGIN} {origin_comment(tiling)}\n{columns} {rows}\n"
    return header.encode() + np.packbits(bits, axis=1).tobytes()


def is_binary_pbm(data: bytes) -> bool:
    return data.startswith(b"P4") and data[2:3] in b" \t\r\n#"


def read_pbm(data: bytes) -> Bitmap:
    """The bits in a PBM of either form."""
    header = _read_header(data)
    bit_array.check_size(header.columns, header.rows)
    if header.binary:
        body = np.frombuffer(data, np.uint8, offset=header.length)
        packed = _in_rows(body, header.rows, _bytes_for(header.columns))
        bits = np.unpackbits(packed, axis=1)[:, : header.columns]
    else:
        digits = _digits(data[header.length :], header.columns)
        bits = _in_rows(digits, header.rows, header.columns)

    header_text = data[: header.length].decode("latin-1")
    _, _, after_keyword = header_text.partition(ORIGIN)
    origin, _, _ = after_keyword.partition("\n")
    return Bitmap(bits.astype(bool), origin)


def read_window(path: str | Path, left: int, top: int, width: int, height: int) -> Tiling:
    """The largest patch of whole tiles in a window of a binary PBM, in pixels. The rest of the file is not read."""
    try:
        with at_home(Path(path)).open("rb", buffering=0) as file:
            bits = _bits_in_window(file, left, top, width, height)
    except OSError as error:
        raise FabricateError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None
    return bit_array.decode(bits, True, [], (top, left))


def _bits_in_window(file: BinaryIO, left: int, top: int, width: int, height: int) -> Flags:
    header = _read_header(file.read(LONGEST_HEADER))
    right = min(left + width, header.columns)
    bottom = min(top + height, header.rows)
    within = 0 <= left < right and 0 <= top < bottom
    if not header.binary or not within:
        raise FabricateError(
            f"Give a binary (P4) PBM, and a window within its {header.columns} × {header.rows} pixels."
        )
    bit_array.check_size(right - left, bottom - top)

    row_length = _bytes_for(header.columns)
    first_byte, first_bit = divmod(left, BITS_A_BYTE)
    byte_count = _bytes_for(right) - first_byte
    packed = []
    for row in range(top, bottom):
        file.seek(header.length + row * row_length + first_byte)
        part = file.read(byte_count)
        if len(part) < byte_count:
            raise _cut_off(row, header.rows)
        packed.append(np.frombuffer(part, np.uint8))
    bits = np.unpackbits(np.array(packed), axis=1)
    return bits[:, first_bit : first_bit + right - left].astype(bool)


def _read_header(data: bytes) -> _Header:
    match = _HEADER.match(data[:LONGEST_HEADER])
    if not match:
        raise FabricateError("The PBM header is damaged or cut off. It should read P1 or P4, width, height.")
    is_binary = match["form"] == b"4"
    return _Header(is_binary, int(match["columns"]), int(match["rows"]), length=match.end())


def _bytes_for(bits: int) -> int:
    return (bits + BITS_A_BYTE - 1) // BITS_A_BYTE


def _digits(body: bytes, columns: int) -> np.ndarray:
    """The zeros and ones in the body of a plain PBM."""
    digits = _SPACE_OR_COMMENT.sub(b"", body)
    wrong = re.search(rb"[^01]", digits)
    if wrong:
        y, x = divmod(wrong.start(), max(columns, 1))
        raise FabricateError(f"The value of pixel x={x}, y={y} is neither 0 nor 1. Correct it.")
    return np.frombuffer(digits, np.uint8) - ord("0")


def _in_rows(values: np.ndarray, rows: int, row_length: int) -> np.ndarray:
    needed = rows * row_length
    if len(values) < needed:
        raise _cut_off(len(values) // row_length, rows)
    return values[:needed].reshape(rows, row_length)


def _cut_off(row: int, rows: int) -> FabricateError:
    return FabricateError(f"The file is cut off in row {row} of {rows}. Save or download it again.")
