"""Documents on pages of several sizes, written as PDF and read back."""

import random
from itertools import combinations

import pytest
import shapely
from ink import as_xy, pdf_sheets

from fabricate.drawing.documents.document import Document, PageDesign
from fabricate.drawing.documents.figures import Figure, Typesetter
from fabricate.drawing.documents.panels import Panel, on_pages
from fabricate.drawing.page import Box, Shape, Text, rectangle
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.pdf import pdf_bytes
from fabricate.project.values.units import page_size

ROUNDING = 0.02  # mm, in the PDF


@pytest.fixture(scope="module")
def typeface():
    return Typeface()


@pytest.fixture(params=["A5", "Letter", "A3 landscape"])
def document(request, typeface):
    width, height = page_size(request.param)
    heading, body = Box(15, height - 25, width - 30, 10), Box(15, 18, width - 30, height - 45)
    return Document(PageDesign((width, height), heading, 6, body), typeface, "Title")


@pytest.fixture
def read_back(document, tmp_path):
    def sheets():
        path = tmp_path / "document.pdf"
        path.write_bytes(pdf_bytes(document.pages, document.typeface, "Title"))
        return pdf_sheets(path)

    return sheets


def frame(number, width, height):
    return Figure(width, height, [Shape(rectangle(-1j * height, width)), Text(str(number), 1 - 4j)])


def assert_all_in_order_and_apart(sheets, body, count):
    assert len(sheets) > 1
    assert [int(words.text) for sheet in sheets for words in sheet.saying(r"\d+")] == list(range(count))
    room = shapely.box(body.left, body.bottom, body.left + body.width, body.bottom + body.height)
    for sheet in sheets:
        assert sheet.saying("Title.*") and sheet.shapes
        frames = [shapely.Polygon(as_xy(shape.points)).buffer(-ROUNDING) for shape in sheet.shapes]
        assert all(map(room.contains, frames))
        assert not any(first.intersects(second) for first, second in combinations(frames, 2))


def test_rows_run_on_and_every_page_has_its_footnote_and_number(document, read_back):
    size = random.Random(1).uniform
    document.add_rows("rows", [frame(number, size(10, 110), size(10, 90)) for number in range(60)], "A key.")
    document.number_pages()
    sheets = read_back()
    assert_all_in_order_and_apart(sheets, document.body, 60)
    for number, sheet in enumerate(sheets, 1):
        assert sheet.saying("Title: rows") and sheet.saying("A key.")
        assert sheet.saying(f"Page {number} of {len(sheets)}")


@pytest.mark.parametrize("count", [1, 3])
def test_columns_run_on(document, read_back, count):
    columns = document.body.columns(count)
    size = random.Random(count).uniform
    document.add_columns("", [frame(number, columns[0].width, size(6, 70)) for number in range(60)], columns)
    assert_all_in_order_and_apart(read_back(), document.body, 60)


@pytest.mark.parametrize("count", [17, 18, 25, 30])
def test_panels_run_on_and_fill_their_pages(document, read_back, count):
    document.add_panels([Panel(str(number), "A note.") for number in range(count)])
    sheets, body = read_back(), document.body
    assert_all_in_order_and_apart(sheets, body, count)
    for sheet in sheets:
        spans = [shape.points[2] - shape.points[0] for shape in sheet.shapes if len(shape.points) > 3]
        assert sum(abs(span.real * span.imag) for span in spans) > 0.85 * body.width * body.height
        assert len(spans) >= count // len(sheets)


@pytest.mark.parametrize("count", [5, 7, 8, 11, 13])
def test_the_most_crowded_panel_gets_a_spare_row_but_no_new_page(count):
    body = Box(0, 0, 190, 250)  # two panels across, and four down
    panels = [Panel("", "", crowding={2: 7, 4: 9}.get(number, 0)) for number in range(count)]
    pages = on_pages(panels, body, 3)
    cells = [cell for page in pages for cell in page]
    assert len(cells) == count and len(pages) == -(-count // 8)
    assert (cells[4].width == body.width) == (count != 8)


def test_a_chapter_starts_a_page(document, read_back):
    document.add_panels([Panel("First", "")])
    document.start_chapter("Chapter")
    document.add_panels([Panel("Second", "")])
    assert [sheet.prose for sheet in read_back()] == ["Title First", "Chapter Second"]


def test_space_at_the_end_starts_no_page(document, read_back):
    document.add_columns("", [frame(0, 20, document.body.height - 1), Figure(0, 5, [])], [document.body])
    assert len(read_back()) == 1


def test_a_long_table_runs_on_and_its_heading_stays_with_its_first_row(document, read_back):
    body = document.body
    setter = Typesetter(document.typeface, body, size=4, heading_size=5)
    rows = [(f"row {number}", "word " * number) for number in range(40)]
    leaves_room_for_the_heading = frame(0, 20, body.height - 11)
    section = setter.section("Heading", *setter.table(rows, (0.3, 0.7)))
    document.add_columns("", [leaves_room_for_the_heading, *section], [body])
    sheets = read_back()
    assert sheets[1].prose.startswith("Title Heading row 0")
    assert [words.text for sheet in sheets for words in sheet.saying("row.*")] == [name for name, _ in rows]
    cells = [words for sheet in sheets for words in sheet.saying("word.*")]
    assert sum(len(words.text.split()) for words in cells) == sum(range(40))
    for words in cells:
        right_end = 2 * words.middle.real - words.at.real
        assert right_end < body.left + body.width and words.at.imag > body.bottom
