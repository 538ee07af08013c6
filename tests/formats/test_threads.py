"""Writers that run at the same moment, switching as often as Python can."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from fabricate.drawing.page import Page, Shape, Text
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.dxf import dxf_bytes
from fabricate.formats.pdf import pdf_bytes
from fabricate.formats.svg import svg_bytes

PAGE = Page(90, 90, [Text("Łódź Ω", 9 + 9j), Shape([0, 9, 9j], layer="cut")], layers={"cut": "#ff0000"})


@pytest.mark.parametrize(
    "write", [lambda face: pdf_bytes([PAGE], face, ""), lambda face: dxf_bytes(PAGE), lambda face: svg_bytes(PAGE)]
)
def test_writers_share_nothing(write):
    typefaces = [Typeface() for _ in range(4)]
    alone = write(typefaces[0])
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            written = list(pool.map(lambda face: {write(face) for _ in range(25)}, typefaces))
    finally:
        sys.setswitchinterval(usual)
    assert written == [{alone}] * 4
