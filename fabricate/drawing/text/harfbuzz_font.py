"""A font as HarfBuzz sets it, in any script: it joins letters, forms ligatures, places marks and kerns."""

from pathlib import Path

import uharfbuzz

from fabricate.errors import FabricateError

from .font_file import REGULAR, Contour, Font, Pen, PlacedGlyph, Run

LANGUAGE = "und"  # undetermined; left unset, it would be the machine's, and some glyphs would depend on that
UNKERNED = {"kern": False, "liga": False}


class HarfBuzzFont(Font):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._face = uharfbuzz.Face(self.data)
        self.letters = {chr(code) for code in self._face.unicodes}
        if not self.letters or not self._face.glyph_count:
            raise self._unreadable()
        self.em = self._face.upem
        self._regular = uharfbuzz.Font(self._face)
        self._regular.set_variations(REGULAR)

    def place(self, line: str, run: Run, kerned: bool) -> list[PlacedGlyph]:
        buffer = uharfbuzz.Buffer()
        buffer.add_codepoints([ord(letter) for letter in line], run.start, run.end - run.start)
        buffer.direction = "rtl" if run.leftwards else "ltr"
        buffer.script = run.script
        buffer.language = LANGUAGE
        uharfbuzz.shape(self._regular, buffer, {} if kerned else UNKERNED)
        return [
            PlacedGlyph(info.codepoint, info.cluster, complex(position.x_offset, position.y_offset), position.x_advance)
            for info, position in zip(buffer.glyph_infos, buffer.glyph_positions or ())
        ]

    def _draw(self, glyph: int) -> list[Contour]:
        pen = Pen(self.em)
        self._regular.draw_glyph_with_pen(glyph, pen)
        return pen.contours

    def _cut_down(self, codes: set[int]) -> bytes:
        request = uharfbuzz.SubsetInput()
        request.unicode_set.update(codes)
        request.flags = uharfbuzz.SubsetFlags.NO_HINTING
        try:
            return bytes(uharfbuzz.subset(self._face, request).blob.data)
        except RuntimeError:
            raise FabricateError(
                f"{self.path} is damaged, and cannot be embedded. Set font to another file.", setting="font"
            ) from None
