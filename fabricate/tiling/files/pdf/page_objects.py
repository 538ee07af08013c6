"""What is drawn on a PDF's page, with its forms unfolded. A form is PDF's reusable group."""

from collections.abc import Iterator
from ctypes import c_uint, c_ulong, c_ushort, sizeof
from typing import NamedTuple

from pypdfium2 import PdfMatrix, PdfPage, raw

from .limits import MOST_NESTED_FORMS, TooMuch

LONGEST_NAME = 500  # letters
LAYER_MARK = "OC"  # optional content


class PageObject(NamedTuple):
    """A path, text, picture, shading or form."""

    handle: raw.FPDF_PAGEOBJECT
    kind: int
    to_page: PdfMatrix  # from the coordinates of the form that holds it, in which its clips are given
    forms: tuple["PageObject", ...]  # that hold it, outermost first
    layers: tuple[str, ...]

    @property
    def own_to_page(self) -> PdfMatrix:
        """The transform from its own coordinates."""
        matrix = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(self.handle, matrix)
        return PdfMatrix.from_raw(matrix).multiply(self.to_page)

    def is_transparent(self, stroke: bool = False) -> bool:
        """Whether its fill, or else its stroke, has an opacity of 0."""
        red, green, blue, alpha = (c_uint() for _ in range(4))
        get_colour = raw.FPDFPageObj_GetStrokeColor if stroke else raw.FPDFPageObj_GetFillColor
        return bool(get_colour(self.handle, red, green, blue, alpha)) and alpha.value == 0


def objects_on(page: PdfPage) -> Iterator[PageObject]:
    """Everything but the forms themselves, in the order of painting."""
    to_page = _as_shown(page)
    for index in range(raw.FPDFPage_CountObjects(page)):
        nested_forms = 0
        for item in _unfolded(raw.FPDFPage_GetObject(page, index), to_page, ()):
            if item.kind != raw.FPDF_PAGEOBJ_FORM:
                yield item
            elif item.forms:
                nested_forms += 1
        if nested_forms >= MOST_NESTED_FORMS:
            raise TooMuch(f"{MOST_NESTED_FORMS - 1:,} forms within one form")


def _as_shown(page: PdfPage) -> PdfMatrix:
    """The transform to the page as a viewer crops and turns it, with y down from its top left corner."""
    left, bottom, right, top = page.get_bbox()
    by_rotation = {
        0: PdfMatrix(1, 0, 0, -1, -left, top),
        90: PdfMatrix(0, 1, 1, 0, -bottom, -left),
        180: PdfMatrix(-1, 0, 0, 1, right, -bottom),
        270: PdfMatrix(0, -1, -1, 0, top, right),
    }
    return by_rotation[page.get_rotation()]


def _unfolded(handle: raw.FPDF_PAGEOBJECT, to_page: PdfMatrix, forms: tuple[PageObject, ...]) -> Iterator[PageObject]:
    outer_layers = forms[-1].layers if forms else ()
    item = PageObject(handle, raw.FPDFPageObj_GetType(handle), to_page, forms, (*outer_layers, *_layers_of(handle)))
    yield item
    if item.kind == raw.FPDF_PAGEOBJ_FORM:
        inside = item.own_to_page
        for index in range(raw.FPDFFormObj_CountObjects(handle)):
            yield from _unfolded(raw.FPDFFormObj_GetObject(handle, index), inside, (*forms, item))


def _layers_of(handle: raw.FPDF_PAGEOBJECT) -> Iterator[str]:
    for index in range(raw.FPDFPageObj_CountMarks(handle)):
        mark = raw.FPDFPageObj_GetMark(handle, index)
        kind, name = (c_ushort * LONGEST_NAME)(), (c_ushort * LONGEST_NAME)()
        raw.FPDFPageObjMark_GetName(mark, kind, sizeof(kind), c_ulong())
        if _text_in(bytes(kind)) == LAYER_MARK:
            raw.FPDFPageObjMark_GetParamStringValue(mark, b"Name", name, sizeof(name), c_ulong())
            yield _text_in(bytes(name))


def _text_in(buffer: bytes) -> str:
    return buffer.decode("utf-16-le", "replace").rstrip("\0")
