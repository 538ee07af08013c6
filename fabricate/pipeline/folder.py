"""Writing a build folder without harming what is in it.

Our own untouched files may be replaced or removed, unless a project file of the user's names them.
Nothing else ever is.
"""

import contextlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

from fabricate.errors import FabricateError
from fabricate.project.loading import LARGEST_PROJECT_MB
from fabricate.project.user_files import at_home, decode, read_bytes

from .lock import locked
from .manifest import MANIFEST, Checksums, checksum, is_listed, read_manifest
from .swap import STAGING, clear_up, stage, swap
from .writing import explaining

SIGNS_OF_A_BUILD = ("tiling.json", "surface.obj", "report.json")
_COMMENT_OR_TEXT = re.compile(r"""#.*|"([^"\n\0]*)"|'([^'\n\0]*)'""")


class Folder:
    """A build folder, and the files that are waiting to go into it."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.names: list[str] = []  # of every file added
        self.known = read_manifest(root / MANIFEST, root)
        self.staged: Checksums = {}
        self.needed_by = self._needed_files()

    def is_ours(self, name: str) -> bool:
        """Whether an earlier build wrote this file, and nobody has changed it since."""
        return is_listed(self.root, name, self.known)

    def may_replace(self, name: str) -> bool:
        return name not in self.needed_by and self.is_ours(name)

    def is_in_the_way(self, name: str, data: bytes) -> bool:
        """Whether writing this file would lose something of the user's."""
        path = self.root / name
        with explaining(path):
            if not os.path.lexists(path) or self.may_replace(name):
                return False
            return not path.is_file() or path.read_bytes() != data

    def free_name(self, name: str, data: bytes) -> str:
        """This name; or, if a file is in its way, the same with a number."""
        wanted = Path(name)
        number = 1
        while self.is_in_the_way(name, data):
            number += 1
            name = wanted.with_stem(f"{wanted.stem}-{number}").as_posix()
        return name

    def add(self, name: str, data: bytes) -> None:
        path = self.root / name
        with explaining(path):
            is_users = os.path.lexists(path) and not self.may_replace(name)
            if is_users and self.is_in_the_way(name, data):
                raise FabricateError(f"{path} is in the way: {self._why_in_the_way(name)}")
            self.names.append(name)
            if is_users:
                return  # the same bytes are there already, and stay whose they are
            stage(self.root, name, data)
        self.staged[name] = [checksum(data)]

    def commit(self) -> None:
        """Move the last build's files out, and this build's in."""
        old = [name for name in self.known if self.may_replace(name)]
        for name in self.staged:
            if name not in old and os.path.lexists(self.root / name):
                raise FabricateError(
                    f"{self.root / name} is in the way: it was saved while the build ran. "
                    "Move it, or give another folder with -o."
                )
        kept = {name: self.known[name] for name in self.needed_by}
        swap(self.root, old, list(self.staged), kept | self.staged)

    def _needed_files(self) -> dict[str, str]:
        """The files of the last build that a project file of the user's names, each with that project's name."""
        name_of = {os.path.realpath(self.root / name): name for name in self.known}
        needed_by = {}
        for project in sorted(self.root.glob("*.toml")):
            if project.is_file() and not self.is_ours(project.name):
                for path in _paths_in(project) & name_of.keys():
                    needed_by[name_of[path]] = project.name
        return needed_by

    def _why_in_the_way(self, name: str) -> str:
        if name in self.needed_by:
            project = self.needed_by[name]
            return f"your {project} reads it. Name a copy of it in {project}, or give another folder with -o."
        if name in self.known:
            return "it has been edited since fabricate wrote it. Move it, or give another folder with -o."
        if not self.known and all((self.root / sign).exists() for sign in SIGNS_OF_A_BUILD):
            return (
                f"the folder holds a build, but its hidden list {MANIFEST} is missing or damaged, so fabricate "
                "cannot tell its own files from yours. Copying a folder's contents often leaves that list behind. "
                "Copy it from the original folder, or give a new folder with -o."
            )
        return "fabricate did not write it. Move it, or give another folder with -o."


def _paths_in(project: Path) -> set[str]:
    """Every quoted text in a project file, taken as a path.

    The file is not parsed, since a project with a slip in it needs its inputs no less.
    """
    try:
        text = decode(read_bytes(project, LARGEST_PROJECT_MB))
    except FabricateError:
        return set()
    texts = [double or single for double, single in _COMMENT_OR_TEXT.findall(text)]
    paths = [at_home(Path(text.replace("\\", "/"))) for text in texts if text]
    return {os.path.realpath(project.parent / path) for path in paths}


def mend(root: Path) -> None:
    """If a build was killed in this folder, bring back the one before it."""
    with explaining(root):
        if (root / STAGING).exists():
            with locked(root):
                clear_up(root)


@contextlib.contextmanager
def rebuilding(root: Path) -> Iterator[Folder]:
    """Files added to the folder appear together when the block ends, or not at all."""
    with _created(root), locked(root):
        try:
            with explaining(root):
                clear_up(root)
                folder = Folder(root)
                (root / STAGING).mkdir(exist_ok=True)
            yield folder
            with explaining(root):
                folder.commit()
        finally:
            with explaining(root):
                clear_up(root)


@contextlib.contextmanager
def _created(root: Path) -> Iterator[None]:
    """Make the folder if it is missing, and in that case remove it again if it stays empty."""
    with explaining(root):
        existed = root.exists()
        root.mkdir(parents=True, exist_ok=True)
    try:
        yield
    finally:
        if not existed:
            with contextlib.suppress(OSError):
                root.rmdir()
