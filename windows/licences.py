"""The ZIP's folder of licences, with an index that says which part each program file belongs to."""

import shutil
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from parts import Part

HEADING = """\
The licences of all that is in this ZIP

Each part below has a folder here with the full texts. fabricate itself is penrose-fabricate.
The parts' code is unchanged. Files that fabricate does not use are left out, and most Python is compiled.
The two libraries under the GNU LGPL can be replaced: fpdf2 is here as source, and GEOS is the two geos DLLs
of shapely. The source of GEOS is at https://libgeos.org.
"""
# Some wheels hold another's code without its licence. For each such file: whose code, and the part that has the text.
BORROWED = {
    "*/msvcp140*.dll": ("Microsoft's C++ runtime", "vc14_runtime"),
    "*/uharfbuzz/_harfbuzz.*pyd": ("HarfBuzz", "pillow"),
    "*/webp/*.pyd": ("libwebp", "pillow"),
}
BINARIES = (".exe", ".dll", ".pyd")


def write_licences(parts: list[Part], folder: Path) -> None:
    bare = [part.name for part in parts if not any(path.read_bytes().strip() for path in part.licences.values())]
    if bare:
        raise SystemExit(f"No licence text comes with {', '.join(bare)}, so the ZIP may not be passed on.")

    for part in parts:
        for name, source in part.licences.items():
            target = folder / part.name / _for_notepad(name)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    index = "\n".join([HEADING, *map(_entry, parts)])
    (folder / "Index.txt").write_text(index, "utf-8", newline="\r\n")


def _entry(part: Part) -> str:
    lines = [f"{part.name} {part.version}", f"  Licence: {part.terms or 'see the text'}"]
    if part.home:
        lines.append(f"  Home: {part.home}")
    lines += [f"  Text: {part.name}/{_for_notepad(name)}" for name in sorted(part.licences)]
    for name in sorted(part.files):
        if name.endswith(BINARIES):
            lines.append(f"  File: program/{name}")
        for pattern, (whose, lender) in BORROWED.items():
            if fnmatchcase(name, pattern):
                lines.append(f"    This holds {whose}, whose licence is in the folder {lender}.")
    return "\n".join(lines) + "\n"


def _for_notepad(name: str) -> str:
    """A double click opens a text only if its name ends in .txt."""
    return name if PurePosixPath(name).suffix.lower() == ".txt" else f"{name}.txt"
