"""The reader against Chromium: a tile is read with `crop` just where the browser paints its middle.

Each drawing has a patch of tiles, some of which are hidden, moved or clipped in its own way. One screenshot holds
them all. The tiles are known by their places in the picture, so a wrong transform shows as a wrong set of tiles.
"""

import os
import subprocess
import warnings

import numpy as np
import patches
import pytest
from patches import shape_of
from PIL import Image
from readback import plane

import fabricate

SIDE, COLUMNS = 200, 12  # of each picture in pixels, and of the screenshot in pictures
PATCH = fabricate.generate(30, seed=7)
_corners = plane(PATCH.vertices)[PATCH.tiles] @ [1, -1j]
QUADS = (_corners - _corners.mean()) * 22 + (100 + 100j)
MIDDLES = QUADS.mean(axis=1)
OUTER = MIDDLES.real > 115  # the tiles that a drawing treats in its own way
FLAGS = "--headless --disable-quic --no-first-run --disable-background-networking --disable-component-update"
FLAGS += " --disable-sync --hide-scrollbars --lang=en-US"


def points(quad):
    return " ".join(f"{p.real:.4f},{p.imag:.4f}" for p in quad)


def polygons(quads, attributes=""):
    return "".join(f'<polygon {attributes} points="{points(quad)}"/>' for quad in quads)


def some(attributes="", scale=1, shift=0):
    """The outer tiles, drawn where multiplying by `scale` and adding `shift` brings them back to their places."""
    return polygons((QUADS[OUTER] - shift) / scale, attributes)


def svg(body, root='viewBox="0 0 200 200"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {root}>{body}</svg>'


def beside(body, css=""):
    return svg(f"{polygons(QUADS[~OUTER])}{body}<style>{css}</style>")


def group(attributes, inner="", css="", **moved):
    return beside(f"<g {attributes}>{some(inner, **moved)}</g>", css)


def styled(css, inner=""):
    return group('id="layer" data-name="Top one"', f'class="a b" {inner}', css)


def clipped(shapes, attributes="", more=""):
    return svg(f'<clipPath id="C" {attributes}>{shapes}</clipPath>{more}<g clip-path="url(#C)">{polygons(QUADS)}</g>')


def symbol(attributes, use, **moved):
    return beside(f'<symbol id="s" {attributes}>{some(**moved)}</symbol><use href="#s" {use}/>')


def turned_about(pivot):
    return {"scale": -1, "shift": 2 * pivot}


_outer = QUADS[OUTER].ravel()
OUTER_CENTRE = complex(_outer.real.min() + _outer.real.max(), _outer.imag.min() + _outer.imag.max()) / 2
LEFT = '<rect width="120" height="200"/>'
RING = "M0 0H200V200H0Z M120 0H200V100H120Z"
EACH_CLIPPED = "".join(polygons([q], 'clip-path="url(#C)"' if q.mean().imag < 100 else "") for q in QUADS)
EDGES = "".join(f'<path d="M{points([q[k - 1], q[k]])}"/>' for q in QUADS for k in range(4))

DRAWINGS = {
    "display": group('display="none"', 'display="inline"'),
    "display in capitals": group('style="DISPLAY : None /* off */"'),
    "visibility": group('visibility="hidden"'),
    "collapse": group('style="visibility:collapse"', 'visibility="inherit"'),
    "visible again": group('visibility="hidden"', 'visibility="visible"'),
    "opacity": group('opacity="0.0"', 'opacity="1"'),
    "opacity in percent": group('style="opacity:0%"'),
    "faint": group('opacity=".5"'),
    "no fill": group('fill="none"'),
    "fill again": group('fill="none"', 'style="fill:rgb(10.5,20.25,30)"'),
    "clear fill": group('fill="rgba(9, 9, 9, 0)"'),
    "clear code": group('style="fill:#12345600"'),
    "clear current colour": group('color="transparent"', 'fill="currentColor"'),
    "fill opacity": group('fill-opacity="0"', 'stroke="red" stroke-width="0"'),
    "missing gradient": group('fill="url(#gone)"'),
    "fallback paint": group('fill="url(#gone) red"'),
    "odd paints": group('style="fill:oklch(50% 0.1 20);stroke:var(--x, device-cmyk(0 0 0 1))"'),
    "class": styled(".b{display:none}"),
    "child": styled("g#layer > .a.b{visibility:hidden}"),
    "attribute selector": styled('[data-name^="Top"] polygon:not(.c){opacity:0}'),
    "sibling": styled("polygon + g:last-of-type{display:none}"),
    "specificity": styled("#layer .a{display:inline} .a.b{display:none}"),
    "order": styled(".b{display:inline} .a{display:none}"),
    "sheet over attribute": styled(".a{display:inline}", 'display="none"'),
    "style over sheet": styled("#layer .a{display:none}", 'style="display:inline"'),
    "important": styled(".a{display:none !important} #layer .a{display:inline}", 'style="display:inline"'),
    "both important": styled(".a{display:none!important}", 'style="display:inline!important"'),
    "invalid value": styled(".a{display:none; display:nonsense}"),
    "invalid visibility": group('visibility="hidden"', 'visibility="nonsense"'),
    "hover": styled(".a:hover, .a::before{display:none} /* .a{display:none} */"),
    "print": styled("@media print{.a{display:none}}"),
    "screen": styled("@media screen{.a{display:none}}"),
    "variable": styled(":root{--show:none} .a{display:var(--show)}"),
    "variable paint": styled("#layer{--ink:none} .a{fill:var(--ink, red)}"),
    "switch": beside(f'<switch><g systemLanguage="tlh"/><g requiredExtensions="x"/><g>{some()}</g></switch>'),
    "switch takes one": beside(f'<switch><title>T</title><g systemLanguage="fr, en"/><g>{some()}</g></switch>'),
    "condition": group('systemLanguage="tlh"'),
    "never drawn": beside(f"<mask>{some()}</mask><pattern>{some()}</pattern><symbol>{some()}</symbol>"),
    "copy from hidden": beside(f'<g display="none"><g id="t">{some()}</g></g><use xlink:href="#t"/>'),
    "copy inherits": beside(f'<defs><g id="t">{some()}</g></defs><use href="#t" visibility="hidden"/>'),
    "copy styled": beside(f'<defs><g id="t">{some()}</g></defs><use href="#t"/>', "#t polygon{display:none}"),
    "first id": beside(f'<defs><g id="t">{some()}</g><g id="t"/></defs><use href="#t"/>'),
    "symbol": symbol('viewBox="-10 0 400 400"', 'x="4" width="200" height="200"', scale=0.5, shift=9),
    "symbol unsized": symbol('viewBox="0 0 20 20"', "", scale=10),
    "symbol sized": symbol('viewBox="0 0 20 20" x="20" width="180" height="180"', "", scale=9, shift=20),
    "symbol clips": symbol("", 'width="200" height="100"'),
    "symbol overflows": symbol('overflow="visible"', 'x="200" width="1" height="1"', shift=200),
    "symbol of no size": symbol('viewBox="0 0 200 200"', 'width="0"'),
    "symbol not displayed": symbol('display="none"', ""),
    "symbol moved": symbol('transform="translate(20)"', "", shift=20),
    "nested moved": beside(f'<svg transform="scale(2)" x="5">{some(scale=2, shift=10)}</svg>'),
    "nested sized in css": beside(f'<svg style="height:100px">{some()}</svg>'),
    "selector through a copy": beside(f'<defs><g id="t">{some()}</g></defs><use href="#t"/>', "defs g{display:none}"),
    "selector into a copy": beside(f'<defs><g id="t">{some()}</g></defs><use href="#t"/>', "use g{display:none}"),
    "selector in a copy": beside(f'<defs><g id="t">{some()}</g></defs><use href="#t"/>', "defs polygon{fill:none}"),
    "empty view box": symbol('viewBox="0 0 0 0"', ""),
    "clip not displayed": beside(f'<g display="none"><clipPath id="C"/></g><g clip-path="url(#C)">{some()}</g>'),
    "clip on a copy": svg(
        f'<clipPath id="C">{LEFT}</clipPath><defs><g id="t">{polygons(QUADS + 15)}</g></defs>'
        '<use href="#t" x="-15" clip-path="url(#C)"/>'
    ),
    "clip on nested": svg(
        f'<clipPath id="C">{LEFT}</clipPath>'
        f'<svg viewBox="0 0 250 250" clip-path="url(#C)">{polygons(QUADS * 1.25)}</svg>'
    ),
    "meet": symbol('viewBox="0 0 50 100"', 'width="100%" height="100%"', scale=2, shift=50),
    "meet at end": symbol('viewBox="0 0 50 100" preserveAspectRatio="xMaxYMin"', "", scale=2, shift=100),
    "slice": symbol('viewBox="0 0 50 100" preserveAspectRatio="xMinYMax slice"', "", scale=4, shift=-200j),
    "nested": beside(f'<svg x="10%" y="1em" height="90">{some(shift=20 + 16j)}</svg>'),
    "nested copy": beside(
        f'<defs><svg id="t" viewBox="0 0 9 9" width="5" height="5">{some(scale=20)}</svg></defs>'
        '<use href="#t" width="180" height="180"/>'
    ),
    "units": beside(f'<defs><g id="t">{some(shift=96 + 40j)}</g></defs><use href="#t" x="25.4mm" y="30pt"/>'),
    "transforms": group('transform="translate(5-7),rotate(90 10 0)scale(2)"', scale=2j, shift=15 - 17j),
    "skews": group('transform="skewX(45) matrix(1 0 -1 1 3 4)"', shift=7 + 4j),
    "bad transform": group('transform="translate(30) spin(3)"'),
    "css transform": group(
        'transform="scale(3)" style="transform:translate(10%,1in) rotate(.25turn)"', scale=1j, shift=20 + 96j
    ),
    "css wants units": group('style="transform:rotate(30)"'),
    "css none": group('transform="scale(3)" style="transform:none"'),
    "single transforms": group('style="scale:2;rotate:90deg;translate:9px 5px"', scale=2j, shift=9 + 5j),
    "origin": group('transform="rotate(180)" transform-origin="center"', **turned_about(100 + 100j)),
    "origin by sides": group('style="transform:scale(-1);transform-origin:bottom left"', **turned_about(200j)),
    "origin in own box": group(
        'style="transform:rotate(180deg);transform-origin:50% 50%;transform-box:fill-box"', **turned_about(OUTER_CENTRE)
    ),
    "origin in a copy's box": beside(
        f'<defs><g id="t">{some(scale=-1, shift=2 * OUTER_CENTRE + 30)}</g></defs>'
        '<use href="#t" x="30" style="rotate:180deg;transform-origin:center;transform-box:fill-box"/>'
    ),
    "flattened": group('transform="scale(0)"'),
    "path in css": beside("".join(f"<path style=\"d:path('M{points(q)}Z')\"/>" for q in QUADS[OUTER])),
    "damaged path": beside("".join(f'<path d="M{points(q)}Z L oops"/>' for q in QUADS[OUTER])),
    "unclosed": beside('<path d="' + "".join(f"M{points(q)}" for q in QUADS[OUTER]) + '"/>'),
    "page": svg(polygons(QUADS), 'width="120" height="200"'),
    "view box": svg(polygons(QUADS / 10 + 5 + 5j), 'width="120" height="200" viewBox="5 5 12 20"'),
    "wider than view box": svg(polygons(QUADS), 'width="200" height="200" viewBox="90 0 20 200"'),
    "stretched": svg(
        polygons(QUADS.real + 3j * QUADS.imag),
        'width="200" height="120" viewBox="0 0 200 360" preserveAspectRatio="none"',
    ),
    "clip": clipped(LEFT),
    "clip circle": clipped('<circle cx="50%" cy="50%" r="45"/>'),
    "clip curves": clipped('<path d="M0 0C300 0 120 200 0 200z"/><ellipse cx="130" cy="100" rx="20" ry="40"/>'),
    "clip moved": clipped(LEFT + '<rect width="200" height="200" display="none"/>', 'transform="translate(90)"'),
    "clip by box": clipped('<rect width=".6" height="1"/>', 'clipPathUnits="objectBoundingBox"'),
    "clip nonzero": clipped(f'<path d="{RING}"/>'),
    "clip evenodd": clipped(f'<path d="{RING}"/>', 'clip-rule="evenodd"'),
    "clip copy": clipped('<use href="#r" x="-80"/>', more='<defs><rect id="r" width="200" height="200"/></defs>'),
    "clip clipped": clipped(
        LEFT, 'clip-path="url(#d)"', '<clipPath id="d"><rect width="200" height="120"/></clipPath>'
    ),
    "clip missing": group('clip-path="url(#gone)"'),
    "clip for each": svg(f'<clipPath id="C">{LEFT}</clipPath>{EACH_CLIPPED}'),
    "clip from a sheet": beside(f'<clipPath id="C"/><g id="g">{some()}</g>', "#g{clip-path:url('#C')}"),
    "clip inset": svg(f'<g style="clip-path:inset(0 40% 10px 0)">{polygons(QUADS)}</g>'),
    "clip css circle": svg(f'<g style="clip-path:circle(45px at 40% 50%)">{polygons(QUADS)}</g>'),
    "clip css ellipse": svg(f'<g style="clip-path:ellipse(20% closest-side) view-box">{polygons(QUADS)}</g>'),
    "clip css polygon": svg(f'<g style="clip-path:polygon(0 0, 100% 0, 50% 100%, 0 100%)">{polygons(QUADS)}</g>'),
    "clipped edges": svg(
        f'<clipPath id="C">{LEFT}</clipPath><path d="M0 0H3" stroke="red"/>'
        f'<g clip-path="url(#C)" stroke="red" stroke-width="22">{EDGES}</g>'
    ),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drawings")
    for number, drawing in enumerate(DRAWINGS.values()):
        (folder / f"{number}.svg").write_text(drawing)
    return folder


@pytest.fixture(scope="module")
def screenshot(program, folder):
    cell = f'<div style="float:left;width:{SIDE}px;height:{SIDE}px"><img src="{{}}.svg"></div>'
    cells = "".join(map(cell.format, range(len(DRAWINGS))))
    (folder / "page.html").write_text(f'<!DOCTYPE html><body style="margin:0;width:{SIDE * COLUMNS}px">{cells}')
    height = SIDE * (len(DRAWINGS) // COLUMNS + 2)
    command = [program("chromium", "chromium-browser", "google-chrome"), *FLAGS.split()]
    if os.name == "posix" and os.geteuid() == 0:
        command.append("--no-sandbox")
    command += [f"--user-data-dir={folder / 'profile'}", f"--window-size={SIDE * COLUMNS},{height}"]
    command += [f"--screenshot={folder / 'shot.png'}", (folder / "page.html").as_uri()]
    subprocess.run(command, capture_output=True, check=True, timeout=120)
    return np.array(Image.open(folder / "shot.png").convert("L"))


def test_tiles_are_read_where_the_browser_paints_them(folder, screenshot):
    wrong = {}
    for number, name in enumerate(DRAWINGS):
        row, column = divmod(number, COLUMNS)
        painted = screenshot[row * SIDE + MIDDLES.imag.astype(int), column * SIDE + MIDDLES.real.astype(int)] < 160
        assert painted.sum() > 5, name
        try:
            with warnings.catch_warnings(record=True, action="always") as notes:
                tiling = fabricate.read_tiling(folder / f"{number}.svg", crop=True, largest=True)
        except fabricate.FabricateError as error:
            wrong[name] = str(error)
            continue
        if shape_of(tiling) != shape_of(patches.without(PATCH, ~painted)):
            wrong[name] = f"{len(tiling)} tiles were read, and {painted.sum()} painted"
        elif not painted.all() and not notes and name != "never drawn":
            wrong[name] = "tiles were left out without a note"
    assert not wrong, "\n".join(f"{name}: {fault}" for name, fault in wrong.items())
