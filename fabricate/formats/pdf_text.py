"""The fonts of a PDF, and the operators that show a line in them.

Plain text is shown in the bundled font, which reportlab embeds. Shaped text goes into Type 3 fonts, whose glyphs are
drawings, so every kind of font file is treated alike. Each letter gets a code that maps back to it, which lets the text
be searched and copied: a cluster's first letter draws the whole cluster, and its letters share its width.
"""

from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from reportlab.pdfbase import pdfdoc

from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.wrapping import LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK

if TYPE_CHECKING:
    from fabricate.drawing.text.font_file import Contour
    from fabricate.drawing.text.shaping import Cluster

UNITS = 1000  # of a glyph's drawing, in a font size
CODES_IN_A_FONT = 100  # the most that one block of a ToUnicode map may hold
TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange
{count} beginbfchar
{pairs}
endbfchar
endcmap CMapName currentdict /CMap defineresource pop end end"""


class _Code(NamedTuple):
    """What one code of a Type 3 font stands for."""

    letter: str
    width: float  # in font sizes
    draws: "Cluster | None"


class Fonts:
    """Collects the letters that a document shows. Call `embed` after its last page."""

    def __init__(self, document: Any, typeface: Typeface) -> None:
        self.document = document
        self.typeface = typeface
        self._numbers: dict[_Code, int] = {}  # counted through all the Type 3 fonts

    def show(self, line: str) -> str:
        """The operators that show a line at a font size of 1."""
        runs = self._plain_runs(line) if self.typeface.is_plain(line) else self._shaped_runs(line)
        return " ".join(f"{font} 1 Tf <{codes.hex()}> Tj" for font, codes in runs)

    def embed(self) -> None:
        codes = list(self._numbers)
        fonts = self.document.idToObject[pdfdoc.BasicFonts].dict
        for number, first in enumerate(range(0, len(codes), CODES_IN_A_FONT)):
            fonts[f"Shaped{number}"] = self.document.Reference(self._font(codes[first : first + CODES_IN_A_FONT]))

    def _plain_runs(self, line: str) -> list[tuple[str, bytes]]:
        font = self.typeface.plain_font
        runs = []
        for subset, codes in font.splitString(line, self.document):  # a subset holds up to 256 letters
            runs.append((font.getSubsetInternalName(subset, self.document), codes))
        return runs

    def _shaped_runs(self, line: str) -> list[tuple[str, bytes]]:
        places = []  # of each letter: the number of its font, and its code there
        for cluster in self.typeface.clusters(line):
            letters = cluster.letters.strip(LEFT_TO_RIGHT_MARK + RIGHT_TO_LEFT_MARK)
            for index, letter in enumerate(letters):
                code = _Code(letter, cluster.advance / len(letters), cluster if index == 0 else None)
                number = self._numbers.setdefault(code, len(self._numbers))
                places.append(divmod(number, CODES_IN_A_FONT))
        runs = []
        for font, run in groupby(places, key=lambda place: place[0]):
            runs.append((f"/Shaped{font}", bytes(code for _, code in run)))
        return runs

    def _font(self, codes: list[_Code]) -> Any:
        drawings = {}
        boxes = []
        pairs = []
        for number, code in enumerate(codes):
            contours = [contour for glyph in code.draws.outlines() for contour in glyph] if code.draws else []
            boxes.append(_box(contours, code.width))
            drawings[f"g{number}"] = self._stream(_drawing(contours, code.width, boxes[-1]))
            pairs.append(f"<{number:02x}> <{code.letter.encode('utf-16-be').hex()}>")
        lefts, bottoms, rights, tops = zip(*boxes)
        names = pdfdoc.PDFArray([0, *(f"/{name}" for name in drawings)])
        entries = {
            "Type": "/Font",
            "Subtype": "/Type3",
            "FontMatrix": pdfdoc.PDFArray([1 / UNITS, 0, 0, 1 / UNITS, 0, 0]),
            "FontBBox": pdfdoc.PDFArray([min(lefts), min(bottoms), max(rights), max(tops)]),
            "FirstChar": 0,
            "LastChar": len(codes) - 1,
            "Widths": pdfdoc.PDFArray([round(code.width * UNITS, 2) for code in codes]),
            "Encoding": pdfdoc.PDFDictionary({"Type": "/Encoding", "Differences": names}),
            "CharProcs": pdfdoc.PDFDictionary(drawings),
            "ToUnicode": self._stream(TO_UNICODE.format(count=len(pairs), pairs="\n".join(pairs))),
        }
        return pdfdoc.PDFDictionary(entries)

    def _stream(self, content: str) -> Any:
        return self.document.Reference(pdfdoc.PDFStream(content=content, filters=[pdfdoc.PDFZCompress]))


def _box(contours: list["Contour"], width: float) -> tuple[int, int, int, int]:
    """Left, bottom, right and top, in UNITS, round the contours and the letter's stretch of the baseline."""
    points = [0j, complex(width), *(point for contour in contours for step in contour for point in step)]
    xs = [round(point.real * UNITS) for point in points]
    ys = [round(point.imag * UNITS) for point in points]
    return min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1


def _drawing(contours: list["Contour"], width: float, box: tuple[int, int, int, int]) -> str:
    """The operators of one glyph. With d1, it takes the colour of the text."""
    operators = [f"{width * UNITS:.2f} 0 {' '.join(map(str, box))} d1"]
    for contour in contours:
        for number, step in enumerate(contour):
            operators += [f"{point.real * UNITS:.1f} {point.imag * UNITS:.1f}" for point in step]
            if number == 0:
                operators.append("m")
            else:
                operators.append("l" if len(step) == 1 else "c")
        operators.append("h")
    if contours:
        operators.append("f")
    return " ".join(operators)
