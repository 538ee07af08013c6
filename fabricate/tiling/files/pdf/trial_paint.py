"""What PDFium does not tell, and painting shows: which layers are off, and where there is a mask or a pattern.

The trials repaint and switch off the page's objects, so they come after anything that they would change is read.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from ctypes import addressof

from pypdfium2 import PdfBitmap, PdfPage, raw

from .outlines import Outline
from .page_objects import PageObject

TRIAL_PIXELS = 400  # along the longer side of the page
MOST_TRIALS = 20  # on a page, for masks and for patterns each
MOST_PROBES = 2000  # in one trial

Drawn = tuple[PageObject, Outline]


def hidden_layers(page: PdfPage, objects: list[PageObject]) -> set[tuple[str, ...]]:
    """The layers that are off. Each is painted alone, to see whether it leaves any ink."""
    by_layers = defaultdict(list)
    for item in objects:
        if item.layers:
            by_layers[item.layers].append(item)
    if not by_layers:
        return set()

    _set_active(objects, False)
    return {layers for layers, members in by_layers.items() if not any(bytes(_painted(page, members).buffer))}


def patterned(page: PdfPage, filled: list[Drawn]) -> set[int]:
    """Which paths are filled with a pattern, by their places in the list.

    Only the largest are tried, since PDFium paints the pattern for each, and a small one has no room for tiles.
    """
    found = set()
    by_size = sorted(range(len(filled)), key=lambda index: -_breadth(filled[index][1]))
    for index in by_size[:MOST_TRIALS]:
        item, _ = filled[index]
        if cell := raw.FPDFPageObj_GetRenderedFillPattern(page.pdf, item.handle):
            raw.FPDFBitmap_Destroy(cell)
            found.add(index)
    return found


def has_mask(
    page: PdfPage, objects: list[PageObject], paths: list[Drawn], in_view: Callable[[PageObject, complex], bool]
) -> bool:
    """Whether a mask hides any of these paths.

    PDFium tells only that a path or form has some transparency, which may as well be an opacity or a blend. So the
    paths of each such form are painted alone in solid ink, to see whether the ink is missing anywhere.
    """
    by_forms = defaultdict(list)
    for item, outline in paths:
        if any(raw.FPDFPageObj_HasTransparency(each.handle) for each in (*item.forms, item)):
            _make_solid(item)
            forms = tuple(addressof(form.handle.contents) for form in item.forms)
            by_forms[forms, raw.FPDFPageObj_HasTransparency(item.handle)].append((item, outline))
    if not by_forms:
        return False

    _set_active(objects, False)
    for members in sorted(by_forms.values(), key=len, reverse=True)[:MOST_TRIALS]:
        picture = _painted(page, [item for item, _ in members])
        scale = _trial_scale(page)
        probes = [(item, probe) for item, outline in members for probe in _probes(outline)]
        for item, probe in probes[:: 1 + len(probes) // MOST_PROBES]:
            if _is_blank(picture, scale * probe) and in_view(item, probe):
                return True
    return False


def _breadth(outline: Outline) -> float:
    """How far it reaches from its first point."""
    points = [point for subpath in outline for point in subpath.points]
    return max((abs(point - points[0]) for point in points), default=0)


def _probes(outline: Outline) -> Iterator[complex]:
    """Places that a solid path inks: the corners of its straight parts, and the middle of any that may be a tile."""
    for subpath in outline:
        corners = subpath.corners
        if not subpath.is_curved and len(corners) > 1:
            yield from corners
            if len(corners) <= 4:
                yield sum(corners) / len(corners)


def _make_solid(item: PageObject) -> None:
    raw.FPDFPageObj_SetFillColor(item.handle, 0, 0, 0, 255)
    raw.FPDFPageObj_SetStrokeColor(item.handle, 0, 0, 0, 255)
    raw.FPDFPageObj_SetDashArray(item.handle, None, 0, 0)
    raw.FPDFPath_SetDrawMode(item.handle, raw.FPDF_FILLMODE_WINDING, True)


def _is_blank(picture: PdfBitmap, place: complex) -> bool:
    """Whether this pixel and the eight round it are all in the picture, and have no ink."""
    if not (1 <= place.real < picture.width - 1 and 1 <= place.imag < picture.height - 1):
        return False
    column, row = int(place.real), int(place.imag)
    starts = [(row + down) * picture.stride + (column - 1) * picture.n_channels for down in (-1, 0, 1)]
    return not any(any(picture.buffer[start : start + 3 * picture.n_channels]) for start in starts)


def _painted(page: PdfPage, members: list[PageObject]) -> PdfBitmap:
    """These objects on a clear ground. All the page's objects must be switched off."""
    _set_active(members, True)
    picture = page.render(_trial_scale(page), fill_color=(0, 0, 0, 0), draw_annots=False)
    _set_active(members, False)
    return picture


def _trial_scale(page: PdfPage) -> float:
    return float(TRIAL_PIXELS / max(page.get_size()))


def _set_active(objects: list[PageObject], is_active: bool) -> None:
    for item in objects:
        raw.FPDFPageObj_SetIsActive(item.handle, is_active)
