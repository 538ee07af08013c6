"""Reading users' files, however they were saved."""

import codecs
from pathlib import Path

from fabricate.errors import FabricateError

SNIFFED_BYTES = 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def at_home(path: Path) -> Path:
    """The path with a leading ~ read as the home folder. A name such as ~cat.jpg, which is no user's, stays."""
    try:
        return path.expanduser()
    except (RuntimeError, ValueError):
        return path


def read_bytes(path: Path, most_mb: int) -> bytes:
    path = at_home(path)
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > most_mb * 10**6
            data = b"" if too_large else file.read(most_mb * 10**6)
    except OSError as error:
        raise FabricateError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None
    except ValueError:
        raise FabricateError(f"Cannot read {str(path)!r}: no file can have this name. Check the name.") from None
    if too_large:
        raise FabricateError(f"{path} is over the limit of {most_mb} MB. Give a smaller file.")
    return data


def _encoding(data: bytes) -> str:
    """By its byte-order mark; or, without one, by the zero bytes that Latin letters have in UTF-16."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:SNIFFED_BYTES]
    if b"\0" not in head:
        return "utf-8"
    zeros_first = head[::2].count(0)
    zeros_second = head[1::2].count(0)
    return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"


def decode(data: bytes, notes: list[str] | None = None) -> str:
    """Text with \\n line ends, from UTF-8, UTF-16 or UTF-32. Windows-1252 is a guess, which gets a note."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")
        if notes is not None:
            line = data[: error.start].count(b"\n") + 1
            notes.append(f"Line {line} of the file is not UTF-8, so its letters are a guess. Save the file as UTF-8.")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
