"""Writing one file, and saying why a file could not be written."""

import contextlib
import errno
import os
import uuid
from collections.abc import Iterator
from pathlib import Path

from fabricate.errors import FabricateError
from fabricate.project.user_files import at_home

DRAFT_PREFIX = ".fabricate-draft-"
LONGEST_NAME_SHOWN = 160  # characters

_ELSEWHERE = "give another place with -o"
_IN_USE = "another program is using it. Close that program"
_NOT_ALLOWED = "it or its folder is read-only, or is another user's. Allow writing there"
_CAUSES = {  # each with its cure, by the system's number for it
    errno.ENOSPC: f"the disk is full. Free some space, or {_ELSEWHERE}",
    errno.EDQUOT: f"your share of the disk is used up. Free some space, or {_ELSEWHERE}",
    errno.EFBIG: f"the file is larger than this disk or account allows. Give fewer tiles, or {_ELSEWHERE}",
    errno.EROFS: f"the disk is read-only. Unlock it, or {_ELSEWHERE}",
    errno.EACCES: f"{_NOT_ALLOWED}, or {_ELSEWHERE}",
    errno.EPERM: f"{_NOT_ALLOWED}, or {_ELSEWHERE}",
    errno.EBUSY: f"{_IN_USE}, or {_ELSEWHERE}",
    errno.ETXTBSY: f"{_IN_USE}, or {_ELSEWHERE}",
    errno.ENAMETOOLONG: "the name is too long. Give a shorter one with -o",
    errno.EINVAL: 'this disk does not allow the name. Give one without any of < > : " | ? * with -o',
    errno.EILSEQ: "this disk does not allow a letter of the name. Give a plainer one with -o",
    errno.EISDIR: "it is a folder. Give the name of a file with -o",
    errno.ELOOP: f"its links lead round in a circle. Mend them, or {_ELSEWHERE}",
    errno.ENOENT: f"its drive or folder is not there. Connect the drive, or {_ELSEWHERE}",
    errno.EIO: f"the disk reports a fault. Check that it is still connected, or {_ELSEWHERE}",
}
# Python gives these errors of Windows a number that means something else.
_WINDOWS_ERRORS = {19: errno.EROFS, 32: errno.EBUSY, 33: errno.EBUSY, 206: errno.ENAMETOOLONG}


def write_new(path: Path, data: bytes, overwrite: bool = False) -> None:
    """Write one file, whole or not at all."""
    path = at_home(path)
    with explaining(path):
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "Is a directory")
        if path.exists() and not overwrite and path.read_bytes() != data:
            raise FabricateError(f"{path} already exists. Move it, or give another name with -o.")
        path.parent.mkdir(parents=True, exist_ok=True)
        # Not by tempfile: on Windows, what is made in its folders stays closed to other users after a move.
        draft = path.with_name(DRAFT_PREFIX + uuid.uuid4().hex)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()


@contextlib.contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Turn a failure to write `path` into a FabricateError that names its cause.

    Use it only round our own file work: an OSError from a caller's progress function must come out as it is.
    """
    if "\0" in str(path):
        raise FabricateError(f"Cannot write {str(path)!r}: the name holds a zero character. Give another with -o.")
    try:
        yield
    except OSError as error:
        raise FabricateError(f"Cannot write {_shortened(path)}: {_cause(error, path)}.") from None


def _cause(error: OSError, path: Path) -> str:
    if error.errno in (errno.EEXIST, errno.ENOTDIR, errno.ENOENT):
        for place in (path, *path.parents):
            if os.path.lexists(place) and not place.is_dir():
                kind = "a file" if place.exists() else "a link that leads nowhere"
                return f"{place} is {kind}, where a folder is needed. Move it, or {_ELSEWHERE}"
    number = _WINDOWS_ERRORS.get(getattr(error, "winerror", 0), error.errno or 0)
    if number == errno.EACCES and os.name == "nt":  # Windows says the same of a file that is open
        return f"it is read-only, or {_IN_USE}, allow writing there, or {_ELSEWHERE}"
    return _CAUSES.get(number, f'the system says "{error.strerror or error}". Try again, or {_ELSEWHERE}')


def _shortened(path: Path) -> str:
    name = str(path)
    return name if len(name) <= LONGEST_NAME_SHOWN else f"{name[:LONGEST_NAME_SHOWN]}…"
