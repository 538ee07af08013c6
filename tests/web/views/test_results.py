"""The page's figures and its choice of files, checked against what a build really wrote."""

import pytest

import fabricate
from fabricate.web.views.results import cost, downloads, facts, pages, place_of_archive


def by_label(lines):
    return {line["label"]: line["text"] for line in lines}


@pytest.fixture(scope="module")
def paper_model():
    return fabricate.render("paper-model", settings={"formats": "pdf,svg,stl"})


def test_a_paper_model_counts_its_sheets_and_leads_with_its_net(paper_model):
    files = paper_model.files
    sheets = [name for _, name in pages(files) if b'class="face"' in files[name]]
    pieces = sum(files[name].count(b'class="cut"') for name in sheets)
    seams = sum(files[name].count(b'class="tab"') for name in sheets)
    lines = by_label(cost(paper_model.report))
    assert lines["Card"] == f"{len(sheets)} sheets of A4"
    assert lines["To assemble"] == f"{pieces} pieces, {seams} seams"
    assert lines["Filament"] == f"about {round(paper_model.report['print']['filament_g'])} g"
    assert pages(files)[0] == ("Page 1", "paper/page-01.svg")
    assert [name for _, name in downloads(files)][:2] == ["paper/net.pdf", "print/model.stl"]


def test_facts_give_the_size(paper_model):
    lines = by_label(facts(paper_model.report))
    assert lines["Tiles"] == "20 (15 wide, 5 narrow)"
    assert lines["Size as seen"] == "101 × 100 mm"
    assert by_label(facts(paper_model.report | {"eye_mm": [0, 0, 4000]}))["Look from"] == "4 m"


def test_a_split_print_offers_its_parts_and_not_the_whole():
    names = ["print/model.stl", "print/key.stl", "print/part-01.stl", "print/part-10.stl"]
    assert [label for label, _ in downloads(names)][:2] == ["Part 1 (STL)", "Part 10 (STL)"]
    assert "print/model.stl" not in [name for _, name in downloads(names)]
    assert place_of_archive(downloads(names)) == 0 and place_of_archive(downloads(names[:1])) == 1


def test_a_lattice_offers_its_test_piece_after_the_model():
    files = fabricate.render("shadow", settings={"tiles": 3, "formats": "stl"}).files
    assert [name for _, name in downloads(files)] == ["print/model.stl", "print/test-piece.stl"]


def test_an_exhibit_counts_its_plywood_and_says_what_tips_it():
    built = fabricate.render("table-exhibit", settings={"tiles": 8, "products": "exhibit", "formats": "svg"})
    sheets = [name for _, name in pages(built.files) if "sheet" in name]
    lines = by_label(cost(built.report))
    assert lines["Sheets"] == f"{len(sheets)} sheets of 3 mm plywood, each 600 × 400 mm"
    assert lines["Push that tips it"].startswith(f"{round(built.report['exhibit']['tipping_push_n'])} N")

    on_a_wall = built.report["exhibit"] | {"tipping_push_n": None}
    assert "Push that tips it" not in by_label(cost({"exhibit": on_a_wall}))
