"""The list of checksums that tells our own untouched files from everything else in a build folder."""

import hashlib
import json
from pathlib import Path

MANIFEST = ".fabricate.json"

Checksums = dict[str, list[str]]  # for each file's name, the checksums that it may have and still be ours


def read_manifest(path: Path, root: Path) -> Checksums:
    """The files inside `root` that the list at `path` names. A missing or damaged list names none."""
    try:
        listed = json.loads(path.read_bytes())["files"]
        real_root = root.resolve()
        return {name: list(listed[name]) for name in listed if _is_inside(real_root, name)}
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        return {}


def write_manifest(path: Path, files: Checksums) -> None:
    path.write_bytes(json.dumps({"files": files}, indent=1, sort_keys=True).encode())


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def is_listed(root: Path, name: str, files: Checksums) -> bool:
    """Whether the file of this name is in the folder, and just as the list has it."""
    path = root / name
    if name not in files or not path.is_file() or path.is_symlink():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() in files[name]


def _is_inside(real_root: Path, name: str) -> bool:
    is_plain = not Path(name).anchor and ".." not in Path(name).parts
    return is_plain and (real_root / name).resolve().is_relative_to(real_root)
