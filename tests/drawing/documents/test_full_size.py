"""Full-size templates, read back from PDF and taped together."""

import re

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from ink import pdf_sheets

from fabricate.drawing.documents.full_size import cross, on_one_sheet, on_small_pages
from fabricate.drawing.page import Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.pdf import pdf_bytes

LETTER_HEIGHT = 279.4
PLACES = st.builds(complex, st.integers(-300, 300), st.integers(-300, 300))


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "template.pdf"

    def read_back(pages):
        path.write_bytes(pdf_bytes(pages, Typeface(), "Template"))
        return pdf_sheets(path)

    return read_back


def small_pages(places):
    marks = {at: [*cross(at, 6), Text(f"M{number}", at)] for number, at in enumerate(places)}
    return on_small_pages(marks, places[0].imag, "Template", Typeface())


@given(places=st.lists(PLACES, min_size=1, max_size=5, unique=True))
@example(places=[0j, -150 - 200j, 150 + 200j])  # the first lies where four pages meet
def test_pages_taped_frame_to_frame_show_each_mark_in_its_place_and_a_level_line(printed, places):
    found, uncut, levels = [], set(), []
    for sheet in printed(small_pages(places)):
        row, column = map(int, re.search(r"Row (\d+) .* column (\d+)", sheet.prose).groups())
        (frame,) = [shape.points for shape in sheet.shapes if len(shape.points) == 4]
        width, height = np.ptp(frame.real), np.ptp(frame.imag)
        assert f"{width:.0f} by {height:.0f} mm" in sheet.prose
        assert all(words.at.imag + words.size < LETTER_HEIGHT for words in sheet.words)
        taped = complex(column * width, -row * height) - frame.mean()
        levels += [(shape.points[0] + taped).imag for shape in sheet.shapes if shape.dash]
        for words in sheet.saying(r"M\d"):
            number, from_middle = int(words.text[1:]), words.at - frame.mean()
            found.append((number, words.at + taped))
            if abs(from_middle.real) < width / 2 + 0.01 and abs(from_middle.imag) < height / 2 + 0.01:
                uncut.add(number)

    first = dict(found)[0]
    assert uncut == set(range(len(places))), "a mark is lost when the pages are trimmed"
    assert all(abs(at - first - (places[number] - places[0])) < 0.02 for number, at in found)
    assert levels and levels == pytest.approx([first.imag] * len(levels), abs=0.02)


@pytest.mark.parametrize(("from_seam", "pages"), [(-7, 1), (-5, 2), (5, 2), (7, 1)])
def test_a_cross_that_a_seam_cuts_is_on_both_pages(printed, from_seam, pages):
    sheets = printed(small_pages([complex(from_seam), -150 + 0j, 150 + 0j]))
    assert len(sheets) == 2
    assert sum(len(sheet.saying("M0")) for sheet in sheets) == pages


def test_one_sheet_shows_what_lies_between_its_corners_unscaled(printed):
    (sheet,) = printed([on_one_sheet(cross(10 + 20j, 5), -90 - 30j, 810 + 470j, "Template")])
    assert sheet.size == pytest.approx(900 + 500j, abs=0.01)
    ends = np.concatenate([shape.points for shape in sheet.shapes])
    assert ends == pytest.approx([95 + 50j, 105 + 50j, 100 + 45j, 100 + 55j], abs=0.01)
