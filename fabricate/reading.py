"""Reading users' files, however they were saved."""

import codecs
from pathlib import Path

from .errors import FabricateError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > most_mb * 10**6
            data = b"" if too_large else file.read(most_mb * 10**6)
    except OSError as error:
        raise FabricateError(f"Cannot read {path}: {error.strerror}. Check the name and the folder.") from None
    if too_large:
        raise FabricateError(f"{path} is over the limit of {most_mb} MB. Give a smaller file.")
    return data


def decode(data: bytes) -> str:
    """Text with \\n line ends, from UTF-8, UTF-16 or UTF-32, or failing those Windows-1252."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in (head := data[:200]):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.decode(encoding or "cp1252", errors="replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
