"""Which of a build's files the page shows and offers, what it calls them, and under which names they are saved."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import NamedTuple

from fabricate.pipeline.manifest import checksum
from fabricate.project.loading import load
from fabricate.project.settings import Settings
from fabricate.project.values.units import plural

from .labels import choice_label

# Patterns of file names with their labels, in the order shown. {} is the number in the name.
PAGES = {
    r"paper/page-(\d+)\.svg": "Page {}",
    r"print/assembly-map(?:-(\d+))?\.svg": "Map of the parts {}",
    r"print/inlay-map-(\d+)\.svg": "Map of the inlays {}",
    r"exhibit/sheet-(\d+)\.svg": "Sheet {}",
    r"exhibit/placard\.svg": "Placard",
}
MESH = r"(?:\.stl|\.3mf|-bambu\.3mf)"
CUTS = r"\.(?:dxf|svg)"
# A pattern with a group stands for a series of files, which that part of their names tells apart.
DOWNLOADS = {
    r"paper/net\.pdf": "Paper model to print",
    r"paper/lesson\.pdf": "Worksheet and teacher's page",
    r"paper/guide\.pdf": "Cover and guide, for A4 or Letter",
    r"paper/duplex\.pdf": "Pages to print on both sides",
    r"paper/front\.pdf": "Other sides alone, to print by hand",
    r"paper/placard\.pdf": "Placard for the paper model",
    r"paper/floor-mark\.pdf": "Where to mark the floor",
    rf"paper/cutter/page-(\d+){CUTS}": "Pages for a cutting machine",
    r"exhibit/drawings\.pdf": "Drawings and steps",
    r"exhibit/floor-template\.pdf": "Floor template",
    r"exhibit/wall-template\.pdf": "Wall template",
    r"exhibit/placard\.pdf": "Placard for the exhibit",
    r"exhibit/decals\.pdf": "Decals to print",
    r"exhibit/slot-test\.pdf": "Slot tests, to cut first",
    r"exhibit/sheets\.pdf": "Sheets to cut",
    r"exhibit/parts\.csv": "Parts list",
    r"exhibit/hardware\.csv": "Hardware to buy",
    r"exhibit/hours\.csv": "Hours of work",
    rf"exhibit/(slot-test.*){CUTS}": "Slot tests for the cutter",
    rf"exhibit/sheet-(\d+){CUTS}": "Sheets for the cutter",
    rf"exhibit/decals-(\d+){CUTS}": "Decals' cut lines",
    r"exhibit/brackets/(.+)\.stl": "Brackets to 3D print",
    rf"print/model{MESH}": "Model to 3D print",
    r"print/guide\.pdf": "Guide to the 3D print",
    r"print/assembly-map\.pdf": "Map of the 3D printed parts",
    r"print/inlay-map\.pdf": "Map of the inlays",
    r"print/drilling-template\.pdf": "Where to drill the wall",
    rf"print/test-piece{MESH}": "Test piece, to 3D print first",
    rf"print/fit-test{MESH}": "Fit test, to 3D print first",
    rf"print/key{MESH}": "Key that joins the parts",
    rf"print/stand{MESH}": "Stand to 3D print",
    rf"print/part-(\d+){MESH}": "Parts to 3D print",
    rf"print/inlays-(\d+){MESH}": "Plates of inlays to 3D print",
    r".+\.pdf": "More to print",  # so that no document can go without a link
    r"viewer\.html": "Viewer to share",
    r"tiling\.json": "Tiling, to open again",
}
WHOLE_PRINT = "print/model"
# One of these gets the large button if it is the first that is offered. Otherwise the ZIP does.
MAIN_FILES = ("paper/net.pdf", "exhibit/drawings.pdf", "print/model.stl", "print/model.3mf", "viewer.html")
# These get a second large button. A lesson needs its worksheet, and an STL holds none of the slicer's settings.
COMPANIONS = {"paper": "paper/lesson.pdf", "print": "print/guide.pdf"}

# In letters. Windows allows 260 for a whole path, and unpacks a ZIP into a folder of the ZIP's name.
LONGEST_WORDS = 24
CODE_DIGITS = 5  # two of a user's models share a code once in a million times
FOLDER_WORDS = {"print": "3D-print"}  # "print_guide.pdf" would pass for a guide to printing on paper


class Offer(NamedTuple):
    name: str  # in the build's folder
    label: str
    member: str  # its number or name, if it is one of a series that shares the label


def pages(names: Iterable[str]) -> list[tuple[str, str]]:
    """The label and name of each of a build's files that is a page or a sheet to look at."""
    return [(label.format(number).strip(), name) for name, label, number in _matching(list(names), PAGES)]


def offers(names: Iterable[str]) -> list[Offer]:
    """Each file that has a link of its own, in the order shown."""
    offered = sorted(names, key=_place_of_format)
    if any(name.startswith("print/part-") for name in offered):  # then the whole does not fit the bed
        offered = [name for name in offered if not name.startswith(WHOLE_PRINT)]
    return [Offer(name, f"{label} ({_format(name)})", member) for name, label, member in _matching(offered, DOWNLOADS)]


def main_files(offered: list[Offer]) -> list[str]:
    """The names of the files that get a large button. There are none if no one file is enough to start with."""
    names = [offer.name for offer in offered]
    if not names or names[0] not in MAIN_FILES:
        return []
    companion = COMPANIONS.get(names[0].partition("/")[0])
    return [names[0], companion] if companion in names else [names[0]]


def heading_of(name: str) -> str:
    """The heading over a file's link, which is its product if it has one."""
    folder, slash, _ = name.partition("/")
    return choice_label("products", folder) if slash else "To share and to keep"


def model_name(template: str, settings: Settings, tiles: int, project: bytes) -> str:
    """What a model's downloads start with, such as "classroom-60-tiles-patch-6-A4-7c1e2".

    It ends in a code for the bytes of the `project`, so that any change gives another name.
    """
    words = [_title(template, settings), plural(tiles, "tile")]
    if not settings.tiling.file and settings.tiling.seed:
        words.append(f"patch {settings.tiling.seed}")
    if "paper" in settings.products:
        words.append(settings.paper.page)
    return _coded(words, project)


def tiling_name(template: str, settings: Settings, tiles: int, tiling: bytes) -> str:
    """The name of the file that holds an edited tiling."""
    stem = _coded([_title(template, settings), plural(tiles, "tile")], tiling)
    return saved_name(stem, "tiling.json")


def saved_name(model: str, name: str) -> str:
    """A download's name. It ends in the name by which the guides know the file, as in "…_paper_front.pdf"."""
    return "_".join([model, *(FOLDER_WORDS.get(part, part) for part in name.split("/"))])


def _title(template: str, settings: Settings) -> str:
    """The user's own title, or else the template's name."""
    is_own = settings.title != load(template).title
    return (is_own and _hyphenated(settings.title)) or template


def _coded(words: list[str], contents: bytes) -> str:
    return "-".join([*map(_hyphenated, words), checksum(contents)[:CODE_DIGITS]])


def _hyphenated(words: str) -> str:
    """Only the letters and digits, in any script, which every disk and shell takes as they are."""
    unbroken = re.sub("[,'’]", "", unicodedata.normalize("NFC", words))  # as in "1,000" and "Ann's"
    spaced = "".join(letter if unicodedata.category(letter)[0] in "LMN" else " " for letter in unbroken)
    return "-".join(spaced.split())[:LONGEST_WORDS].rstrip("-")


def _format(name: str) -> str:
    if name.endswith("-bambu.3mf"):
        return "3MF for Bambu or Orca"
    return PurePosixPath(name).suffix[1:].upper()


def _place_of_format(name: str) -> tuple[bool, str]:
    """STL comes before 3MF, since every slicer reads it."""
    return not name.endswith(".stl"), _format(name)


def _matching(names: list[str], labels: dict[str, str]) -> list[Offer]:
    """The names in the order of the patterns, each with the label of the first that it fits."""
    found: dict[str, Offer] = {}
    for pattern, label in labels.items():
        for name in names:
            match = re.fullmatch(pattern, name)
            if match:
                found.setdefault(name, Offer(name, label, "".join(match.groups("")).lstrip("0")))
    return list(found.values())
