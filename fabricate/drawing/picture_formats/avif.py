"""AVIF, as nested boxes (ISO/IEC 23008-12). They point at each other, so what is dropped becomes zeros in its place.

The "meta" box lists items: pictures, Exif and XMP. It also holds the orientation, which so needs no Exif.
Of an animation, the still picture is kept.
"""

import io
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

PICTURE_ITEMS = {b"av01", b"grid", b"tmap", b"sato"}
NEEDED_IN_META = {b"hdlr", b"dinf", b"pitm", b"iloc", b"iinf", b"iref", b"iprp", b"idat", b"grpl"}
UNUSED = b"free"  # readers pass over a box or an item of this kind
HEAD, LONG_HEAD = 8, 16  # bytes: a box's length and kind, and the same with a length of 64 bits
VERSION = 4  # bytes of version and flags, with which some boxes begin
SIZE = struct.Struct(">II")  # a width and a height


class Box(NamedTuple):
    kind: bytes
    start: int
    inside: int
    end: int


def stripped(data: bytes) -> bytes:
    boxes = list(_boxes(data, 0, len(data)))
    brands = boxes[0]
    meta = _first(b"meta", boxes)
    in_meta = list(_boxes(data, meta.inside + VERSION, meta.end))
    by_kind = {box.kind: box for box in in_meta}
    kept = bytearray(data)
    kept[: brands.end] = data[: brands.end].replace(b"avis", b"avif").replace(b"msf1", b"mif1")  # not an animation

    for box in boxes + in_meta:
        if box.kind in (b"mdat", b"idat"):  # the items' contents; the pictures' are put back below
            kept[box.inside : box.end] = bytes(box.end - box.inside)
        elif box not in (brands, meta) and box.kind not in NEEDED_IN_META:
            kept[box.start + 4 : box.start + HEAD] = UNUSED
            kept[box.inside : box.end] = bytes(box.end - box.inside)

    end = meta.end
    places = _places_of_items(data, by_kind)
    for item, kind_at in _items(data, by_kind[b"iinf"]):
        if data[kind_at] not in PICTURE_ITEMS:
            kept[kind_at] = UNUSED
            continue
        for place in places.get(item, []):
            kept[place] = memoryview(data)[place]
            end = max(end, place.stop)
    last = [box for box in boxes if box.start < end][-1]
    return bytes(memoryview(kept)[: last.end])


def shown_at(data: bytes, size: tuple[int, int], smaller: tuple[int, int]) -> bytes:
    """The file with a smaller size in its "ispe" boxes. libavif shrinks the picture to that before it makes it RGB.

    A picture that is a grid of parts is left as it is, since they must fit together.
    """
    meta = _first(b"meta", _boxes(data, 0, len(data)))
    in_meta = list(_boxes(data, meta.inside + VERSION, meta.end))
    if any(data[kind_at] == b"grid" for _, kind_at in _items(data, _first(b"iinf", in_meta))):
        return data
    properties = _first(b"iprp", in_meta)
    listing = _first(b"ipco", _boxes(data, properties.inside, properties.end))
    changed = bytearray(data)
    for box in _boxes(data, listing.inside, listing.end):
        if box.kind == b"ispe" and SIZE.unpack_from(data, box.inside + VERSION) == size:
            SIZE.pack_into(changed, box.inside + VERSION, *smaller)
    return bytes(changed)


def _first(kind: bytes, boxes: Iterable[Box]) -> Box:
    return {box.kind: box for box in reversed(list(boxes))}[kind]


def _boxes(data: bytes, start: int, end: int) -> Iterator[Box]:
    """The boxes in a stretch of the file, as far as they are whole."""
    while start + HEAD <= end:
        length, kind = struct.unpack_from(">I4s", data, start)
        inside = start + HEAD
        if length == 1:
            length = int.from_bytes(data[inside : start + LONG_HEAD])
            inside = start + LONG_HEAD
        box_end = start + length if length else end
        if not inside <= box_end <= end:
            return
        yield Box(kind, start, inside, box_end)
        start = box_end


def _items(data: bytes, listing: Box) -> Iterator[tuple[int, slice]]:
    """Each item's number, and where its kind is written."""
    count_length = 4 if data[listing.inside] else 2
    for entry in _boxes(data, listing.inside + VERSION + count_length, listing.end):
        number_at = entry.inside + VERSION
        number_end = number_at + (2 if data[entry.inside] == 2 else 4)
        kind_at = number_end + 2  # after the index of its protection
        yield int.from_bytes(data[number_at:number_end]), slice(kind_at, kind_at + len(UNUSED))


def _places_of_items(data: bytes, in_meta: dict[bytes, Box]) -> dict[int, list[slice]]:
    """Where in the file each item's contents lie, from the "iloc" box."""
    locations = in_meta[b"iloc"]
    fields = io.BytesIO(data[locations.inside : locations.end])

    def field(length: int) -> int:
        [digits] = struct.unpack(f"{length}s", fields.read(length))  # which refuses a box that is cut short
        return int.from_bytes(digits)

    version, _flags = field(1), field(3)
    offset_bytes, length_bytes = divmod(field(1), 16)
    base_bytes, index_bytes = divmod(field(1), 16)
    number_bytes = 4 if version == 2 else 2
    places: dict[int, list[slice]] = {}
    for _ in range(field(number_bytes)):
        item = field(number_bytes)
        is_in_meta = version > 0 and field(2) == 1
        _other_file = field(2)
        base = field(base_bytes) + (in_meta[b"idat"].inside if is_in_meta else 0)
        for _ in range(field(2)):
            _index = field(index_bytes if version else 0)
            start = base + field(offset_bytes)
            places.setdefault(item, []).append(slice(start, start + field(length_bytes)))
    return places
