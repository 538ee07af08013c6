"""The page's links, checked against what builds really wrote and what their guides ask for."""

import re
from pathlib import PurePosixPath

import pytest
from readback import pdf_texts

from fabricate.project.loading import load
from fabricate.web.uploads import plain_name
from fabricate.web.views.downloads import main_files, model_name, offers, pages, saved_name, tiling_name

NAMED_FILE = re.compile(r"[\w-]+\.(?:pdf|svg|dxf|stl|3mf|csv)\b")
# Every file to print or cut, and every list. The other SVGs only repeat pages of a PDF.
FOR_THE_WORKSHOP = re.compile(r".*\.(pdf|dxf|stl|3mf|csv)|paper/cutter/.*|exhibit/(sheet|slot-test|decals).*\.svg")
SMALL_EXHIBIT = {"tiles": 3, "edge": 130, "products": "exhibit", "formats": "pdf,svg,dxf,csv,stl"}
# Each with a file that only it brings. Between them they turn on every setting that adds a file.
BUILDS = {
    "lesson": ("lesson", {}, "paper/lesson.pdf"),
    "teams and a picture": ("classroom", {"tiles": 12, "teams": 2, "side": "back", "picture": True}, "paper/front.pdf"),
    "large sheets": ("foyer", {"tiles": 6, "width": 450}, "paper/floor-mark.pdf"),
    "split": ("wall-relief", {"tiles": 12, "edge": 50, "inlays": "narrow"}, "print/drilling-template.pdf"),
    "shell": ("desk-print", {"tiles": 5, "style": "shell", "grooves": False}, "print/stand.stl"),
    "lattice": ("shadow", {"tiles": 3}, "print/test-piece.stl"),
    "floor": ("museum", SMALL_EXHIBIT | {"picture": True}, "exhibit/decals.pdf"),
    "wall": ("museum", SMALL_EXHIBIT | {"mount": "wall", "brackets": "printed"}, "exhibit/wall-template.pdf"),
}


def names_of(offered):
    return [offer.name for offer in offered]


@pytest.mark.parametrize("case", BUILDS)
def test_every_file_to_print_or_cut_and_every_file_that_a_guide_names_has_a_link(make, picture, case):
    template, settings, special = BUILDS[case]
    built = make(template, **settings | ({"picture": picture} if "picture" in settings else {}))
    written = [path.relative_to(built.folder).as_posix() for path in built.files]
    offered = offers(written)
    assert special in written

    too_large = [name for name in written if name.startswith("print/model") and case == "split"]
    assert {name for name in written if FOR_THE_WORKSHOP.fullmatch(name)} - set(names_of(offered)) <= set(too_large)
    for guide in (name for name in written if name.endswith(".pdf")):
        product = guide.partition("/")[0]
        linked = {PurePosixPath(name).name for name in names_of(offered) if name.startswith(product)}
        assert set(NAMED_FILE.findall(" ".join(pdf_texts(built.folder / guide)))) <= linked, guide

    assert len({(offer.label, offer.member) for offer in offered}) == len(offered)
    assert len({saved_name("model", name) for name in written}) == len(written)
    assert "More to print (PDF)" not in [offer.label for offer in offered], "give it a label"


def test_a_document_that_has_no_label_yet_still_has_a_link():
    assert names_of(offers(["lamp/shade.pdf", "lamp/shade.obj"])) == ["lamp/shade.pdf"]


def test_pages_are_numbered_as_people_count():
    assert pages(["paper/net.pdf", "paper/page-01.svg", "paper/cutter/page-02.svg"]) == [
        ("Page 1", "paper/page-01.svg")
    ]


@pytest.mark.parametrize(
    ("written", "main"),
    [
        ("print/model.stl paper/net.pdf viewer.html", "paper/net.pdf"),
        ("paper/lesson.pdf paper/net.pdf", "paper/net.pdf paper/lesson.pdf"),
        ("print/model-bambu.3mf print/model.3mf print/model.stl print/test-piece.stl", "print/model.stl"),
        ("print/guide.pdf print/model.3mf print/model.stl", "print/model.stl print/guide.pdf"),
        ("paper/net.pdf print/guide.pdf print/model.stl", "paper/net.pdf"),
        ("print/model-bambu.3mf print/model.3mf", "print/model.3mf"),
        ("print/model.stl print/guide.pdf print/part-01.stl", ""),
        ("paper/cutter/page-02.dxf viewer.html", ""),
    ],
)
def test_the_large_buttons_go_to_files_that_are_enough_to_start_with(written, main):
    assert main_files(offers(written.split())) == main.split()


def test_a_split_print_offers_its_parts_and_not_the_whole():
    offered = offers(["print/model.stl", "print/model-bambu.3mf", "print/part-01.stl", "print/part-10.stl"])
    assert [(offer.name, offer.member) for offer in offered] == [
        ("print/part-01.stl", "1"),
        ("print/part-10.stl", "10"),
    ]


def test_a_name_says_which_model_it_is_and_ends_as_the_guide_has_it():
    stem = model_name("classroom", load("classroom", {"paper.page": "Letter"}), 60, b"project")
    assert re.fullmatch(
        r"classroom-60-tiles-patch-6-Letter-\w{5}_paper_front\.pdf", saved_name(stem, "paper/front.pdf")
    )
    own = load("wall-relief", {"title": "Ann's wall: 2/3"})
    assert model_name("wall-relief", own, 1000, b"").startswith("Anns-wall-2-3-1000-tiles-")


@pytest.mark.parametrize(
    "title", ["CON", "nul.txt", '<>:"/\\|?*', "..", "a\nb", "-rf", "数学 Łódź", "𠀀" * 200, "x " * 99]
)
def test_any_title_gives_a_name_that_windows_takes(title):
    settings = load("lesson", {"title": title, "paper.page": "8.5x11 in landscape"})
    tiling = tiling_name("lesson", settings, 2000, b"")
    assert plain_name(tiling) == tiling  # so that the shown command names the file as it was saved
    for name in (tiling, saved_name(model_name("lesson", settings, 10, b""), "exhibit/floor-template.pdf")):
        assert re.fullmatch(r"\w[\w-]*-tiles-[\w-]+\.(pdf|json)", name)
        assert len(name) < 110 and len(name.encode()) < 255
