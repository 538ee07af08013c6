"""TIFF's directory of tags, which Exif uses too, and the one tag of a photo that we keep: its orientation."""

import contextlib
import re
import struct
from typing import NamedTuple

EXIF_MARK = b"Exif\0\0"
ORIENTATION_TAG = 274
UPRIGHT = 1
ORIENTATIONS = range(1, 9)
SHORT = 3  # the type of a 16-bit number
BIG_TIFF = 43  # the version whose offsets have 64 bits
# By a tag's type: the bytes in one value, and the struct code of those that are whole numbers.
VALUE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 16: 8}
NUMBER_CODES = {1: "B", 3: "H", 4: "I", 8: "h", 9: "i", 16: "Q"}
_IN_XMP = re.compile(rb"""tiff:Orientation(?:=["']|>)([1-8])""")


class Tag(NamedTuple):
    kind: int
    entry: slice  # where it stands in the directory
    values: slice  # within the entry, if they fit there


class Directory:
    """The tags of a file's first picture. A tag that is cut short, or of an unknown type, is left out."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._order = "<" if data.startswith(b"II") else ">"
        is_big = struct.unpack_from(f"{self._order}H", data, 2) == (BIG_TIFF,)
        self.offset = struct.Struct(self._order + ("Q" if is_big else "I"))
        self.count = struct.Struct(self._order + ("Q" if is_big else "H"))
        self.header = slice(0, 2 * self.offset.size)  # it ends with the directory's offset
        [self.start] = self.offset.unpack_from(data, self.offset.size)
        self.tags = self._read_tags()

    def numbers(self, number: int) -> list[int]:
        """The whole numbers in a tag; none if it is missing or holds something else."""
        tag = self.tags.get(number)
        if tag is None or tag.kind not in NUMBER_CODES:
            return []
        return [value for [value] in struct.iter_unpack(self._order + NUMBER_CODES[tag.kind], self._data[tag.values])]

    def short_entry(self, number: int, value: int) -> bytes:
        """An entry for this directory: a tag with one 16-bit value."""
        tag_and_type = struct.pack(f"{self._order}HH", number, SHORT)
        values = struct.pack(f"{self._order}H", value).ljust(self.offset.size, b"\0")
        return tag_and_type + self.offset.pack(1) + values

    def _read_tags(self) -> dict[int, Tag]:
        entry = struct.Struct(self._order + "HH" + 2 * self.offset.format[-1])
        [count] = self.count.unpack_from(self._data, self.start)
        first = self.start + self.count.size
        count = min(count, (len(self._data) - first) // entry.size)
        tags = {}
        for start in range(first, first + count * entry.size, entry.size):
            number, kind, value_count, values_at = entry.unpack_from(self._data, start)
            end = start + entry.size
            length = value_count * VALUE_BYTES.get(kind, 0)
            if length <= self.offset.size:
                values_at = end - self.offset.size
            if length and values_at + length <= len(self._data):
                tags[number] = Tag(kind, slice(start, end), slice(values_at, values_at + length))
        return tags


def orientation_in(metadata: list[bytes]) -> int:
    """The orientation that these blocks of Exif and XMP give. Exif counts first, and what is unreadable not at all."""
    found = []
    for block in metadata:
        exif = block.removeprefix(EXIF_MARK)
        if exif.startswith((b"II", b"MM")):
            with contextlib.suppress(struct.error, OverflowError):
                found += Directory(exif).numbers(ORIENTATION_TAG)
    for block in metadata:
        found += map(int, _IN_XMP.findall(block))
    return next((number for number in found if number in ORIENTATIONS), UPRIGHT)


def exif_for(orientation: int) -> bytes:
    """Exif that holds this orientation and nothing else."""
    header = b"MM\0*\0\0\0\x08"  # big-endian, with the directory straight after these 8 bytes
    entry = struct.pack(">HHIH2x", ORIENTATION_TAG, SHORT, 1, orientation)
    no_next_directory = bytes(4)
    return header + struct.pack(">H", 1) + entry + no_next_directory
