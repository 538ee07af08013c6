"""The page's figures, checked against what a build really wrote."""

import pytest

import fabricate
from fabricate.web.views.downloads import pages
from fabricate.web.views.results import cost, facts


def by_label(lines):
    return {line["label"]: line["text"] for line in lines}


def costs(report):
    return by_label(line for product in cost(report) for line in product["lines"])


@pytest.fixture(scope="module")
def paper_model():
    return fabricate.render("paper-model", settings={"formats": "pdf,svg,stl"})


def test_a_paper_model_counts_its_sheets(paper_model):
    files = paper_model.files
    sheets = [name for _, name in pages(files) if b'class="face"' in files[name]]
    pieces = sum(files[name].count(b'class="cut"') for name in sheets)
    seams = sum(files[name].count(b'class="tab"') for name in sheets)
    lines = costs(paper_model.report)
    assert lines["Card"] == f"{len(sheets)} sheets of A4"
    assert lines["To assemble"] == f"{pieces} pieces, {seams} seams"
    assert lines["Filament"] == f"about {round(paper_model.report['print']['filament_g'])} g"
    assert [product["heading"] for product in cost(paper_model.report)] == ["Paper model", "3D print"]


def test_facts_give_the_size(paper_model):
    lines = by_label(facts(paper_model.report))
    assert lines["Tiles"] == "20 (15 wide, 5 narrow)"
    assert lines["Size as seen"] == "101 × 100 mm"
    assert by_label(facts(paper_model.report | {"eye_mm": [0, 0, 4000]}))["Look from"] == "4 m"


def test_an_exhibit_counts_its_plywood_and_says_what_tips_it():
    built = fabricate.render("table-exhibit", settings={"tiles": 8, "products": "exhibit", "formats": "svg"})
    sheets = [name for _, name in pages(built.files) if "sheet" in name]
    lines = costs(built.report)
    assert lines["Sheets"] == f"{len(sheets)} sheets of 3 mm plywood, each 600 × 400 mm"
    assert lines["Push that tips it"].startswith(f"{round(built.report['exhibit']['tipping_push_n'])} N")

    on_a_wall = built.report["exhibit"] | {"tipping_push_n": None}
    assert "Push that tips it" not in costs({"exhibit": on_a_wall})
