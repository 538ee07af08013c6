"""The ready files that the README links to are what the product makes today."""

from pathlib import Path

import pypdfium2
import pytest
from readback import contents, pdf_texts

SAMPLES = Path(__file__).parents[1] / "output_samples"
# These hold a library's version or its compression, so their bytes are not ours to fix.
LIBRARY_BYTES = (".pdf", ".dxf", ".3mf", ".fabricate.json")


@pytest.mark.parametrize(
    ("name", "template", "settings"),
    [
        ("lesson", "lesson", {}),
        ("lesson-letter", "lesson", {"formats": "pdf", "products": "paper", "paper__page": "Letter"}),
        ("shadow", "shadow", {"formats": "3mf,pdf,html"}),
    ],
    ids=["lesson", "lesson-letter", "shadow"],
)
def test_samples_are_current(make, name, template, settings):
    folder = make(template, **settings).folder
    fresh, stored = contents(folder), contents(SAMPLES / name)
    assert fresh.keys() == stored.keys(), "run make samples"
    stale = [file for file in fresh if not file.endswith(LIBRARY_BYTES) and fresh[file] != stored[file]]
    stale += [f for f in fresh if f.endswith(".pdf") and pdf_texts(folder / f) != pdf_texts(SAMPLES / name / f)]
    assert not stale, "run make samples"


@pytest.mark.parametrize(("name", "points"), [("lesson", (595, 842)), ("lesson-letter", (612, 792))])
@pytest.mark.parametrize("file", ["net.pdf", "lesson.pdf"])
def test_the_lesson_is_on_the_paper_that_its_link_says(name, points, file):
    pages = pypdfium2.PdfDocument(SAMPLES / name / "paper" / file)
    assert {tuple(map(round, page.get_size())) for page in pages} == {points}


def test_samples_are_small():
    assert sum(map(len, contents(SAMPLES).values())) < 2_000_000
