"""TIFF's parts point at each other, so those that are kept stay in their places, and the rest becomes zeros."""

from .exif import ORIENTATION_TAG, ORIENTATIONS, UPRIGHT, Directory

PROFILE_TAG = 34675
# For strips and for tiles: the tags of their offsets and of their lengths.
PIXEL_TAGS = ((273, 279), (324, 325))
SIZE_TAGS = (256, 257, 278, 282, 283, 296, 322, 323)  # of the picture, its strips, its pixels and its tiles
COLOUR_TAGS = (258, 262, 277, 284, 320, 332, 338, 339, 529, 530, 531, 532)  # channels, their bits and their meaning
COMPRESSION_TAGS = (259, 266, 292, 293, 317, 347)
KEPT_TAGS = {ORIENTATION_TAG, PROFILE_TAG, *PIXEL_TAGS[0], *PIXEL_TAGS[1], *SIZE_TAGS, *COLOUR_TAGS, *COMPRESSION_TAGS}
ROLE_TAG, PREVIEW = 254, 1
INNER_PICTURES_TAG, DNG_TAG, SONY_RAW_TAG = 330, 50706, 50740


class RawPhoto(Exception):
    """A camera's raw file is a TIFF too, but its first picture is only a small preview."""


def stripped(data: bytes) -> bytes:
    """The first page alone."""
    directory = Directory(data)
    if _is_raw(directory):
        raise RawPhoto
    tags = [tag for number, tag in sorted(directory.tags.items()) if number in KEPT_TAGS]
    parts = [directory.header, *(tag.values for tag in tags if tag.values.start not in _span(tag.entry))]
    for offsets, lengths in PIXEL_TAGS:
        for offset, length in zip(directory.numbers(offsets), directory.numbers(lengths)):
            parts.append(slice(offset, offset + length))

    entries = b"".join(data[tag.entry] for tag in tags)
    listing = directory.count.pack(len(tags)) + entries + directory.offset.pack(0)  # no page follows
    listing_end = directory.start + len(listing)
    end = max(listing_end, *(part.stop for part in parts))
    kept = bytearray(min(end, len(data)))
    for part in parts:
        kept[part] = memoryview(data)[part]
    kept[directory.start : listing_end] = listing
    return bytes(kept)


def without_orientation(data: bytes) -> tuple[bytes, int]:
    """The file marked as upright, and the orientation that it had."""
    directory = Directory(data)
    orientation = next(iter(directory.numbers(ORIENTATION_TAG)), UPRIGHT)
    if orientation == UPRIGHT or orientation not in ORIENTATIONS:
        return data, UPRIGHT
    entry = directory.tags[ORIENTATION_TAG].entry
    upright = directory.short_entry(ORIENTATION_TAG, UPRIGHT)
    whole = memoryview(data)
    return b"".join([whole[: entry.start], upright, whole[entry.stop :]]), orientation


def _span(part: slice) -> range:
    return range(part.start, part.stop)


def _is_raw(directory: Directory) -> bool:
    is_preview = directory.numbers(ROLE_TAG) == [PREVIEW] and INNER_PICTURES_TAG in directory.tags
    return is_preview or DNG_TAG in directory.tags or SONY_RAW_TAG in directory.tags
