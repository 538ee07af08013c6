"""What the SVG reader says and refuses. What it shows is tested against a browser, in test_svg_in_browser.py."""

import contextlib
import gzip
import re

import patches
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from patches import shape_of
from readback import plane

import fabricate
from fabricate import FabricateError
from fabricate.tiling.files import table

PATCH = fabricate.generate(30, seed=7)
_corners = plane(PATCH.vertices)[PATCH.tiles] @ [1, -1j]
QUADS = _corners - _corners.mean()
TILES = "".join('<polygon points="{}"/>'.format(" ".join(f"{p.real},{p.imag}" for p in quad)) for quad in QUADS)
RIGHT = QUADS.mean(axis=1).real > 0.7
CROPPED = f'<svg viewBox="-9 -9 9.7 18">{TILES}</svg>'


def svg(body):
    return f'<svg viewBox="-9 -9 18 18">{body}</svg>'


def test_tiles_out_of_view_are_kept_unless_cropped(read):
    whole, notes = read(CROPPED)
    assert shape_of(whole) == shape_of(PATCH) and f"{RIGHT.sum()} of 30 tiles. Give --crop" in notes
    part, notes = read(CROPPED, crop=True)
    assert shape_of(part) == shape_of(patches.without(PATCH, RIGHT)) and "Left out" in notes
    assert read(svg(TILES))[1] == ""


def test_every_command_crops(run, tmp_path):
    (tmp_path / "t.svg").write_text(CROPPED)
    left = (~RIGHT).sum()
    assert f"tiling of {left} tiles" in run("check", "t.svg", "--crop")[1]
    assert f"Wrote {left} tiles" in run("tiling", "--from", "t.svg", "--crop", "-o", "t.json")[1]
    assert run("build", "--tiling", "t.svg", "--crop", "--only", "viewer", "-o", "out")[0] == 0
    assert len(fabricate.read_tiling(tmp_path / "out/tiling.json")) == left
    assert "crop = true" in (tmp_path / "out/project.toml").read_text()


def test_crop_says_when_it_does_not_apply(read, tmp_path):
    fabricate.write_tiling(PATCH, tmp_path / "t.json")
    assert "changed nothing" in read((tmp_path / "t.json").read_bytes(), crop=True)[1]
    assert read(svg(TILES).encode("utf-16"), crop=True)[1] == ""


def test_crop_that_leaves_nothing_is_refused(read):
    with pytest.raises(FabricateError, match="Leave out --crop"):
        read(f'<svg viewBox="50 50 9 9">{TILES}</svg>', crop=True)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (f'<g fill="none">{TILES}</g>', "read with its 30 unpainted shapes"),
        (f'{TILES}<g transform="scale(.9)" fill="none">{TILES}</g>', "Ignored 30 unpainted shapes"),
        (f'{TILES}<g transform="scale(.9)" opacity="0">{TILES}</g>', "Ignored 30 hidden shapes"),
        (f'<g mask="url(#m)">{TILES}</g>', "1 mask"),
        (f"<style>a {'g ' * 20}{{display:none}}</style>{'<g>' * 50}{TILES}{'</g>' * 50}", "1 very slow style rule"),
        (
            f"<style>@import 'more.css'; @media (width > 9px){{g{{display:none}}}}</style>{TILES}",
            "1 conditional.*1 link",
        ),
    ],
    ids=range(6),
)
def test_notes_say_what_was_not_followed(read, body, said):
    tiling, notes = read(svg(body))
    assert shape_of(tiling) == shape_of(PATCH) and re.search(said, notes)


def test_hidden_layer_is_named(read):
    with pytest.raises(FabricateError, match="30 hidden shapes"):
        read(svg(f'<g display="none">{TILES}</g>'))


def test_svgz_is_unpacked_up_to_the_limit(read, monkeypatch):
    packed = gzip.compress(svg(TILES).encode())
    assert shape_of(read(packed)[0]) == shape_of(PATCH)
    with pytest.raises(FabricateError, match="cut off"):
        read(packed[:-20])
    monkeypatch.setattr(table, "LARGEST_FILE_MB", 1)
    with pytest.raises(FabricateError, match=r"Unpacked.*limit of 1 MB"):
        read(gzip.compress(svg(TILES + " " * 10**6).encode()))


@pytest.mark.parametrize(("levels", "shapes", "said"), [(30, 2, "corners in clip paths"), (70, 1, "levels of nesting")])
def test_clip_paths_that_multiply_are_refused(read, levels, shapes, said):
    rect = '<rect width="9" height="9" clip-path="url(#c{})"/>'
    clips = "".join(f'<clipPath id="c{n}">{rect.format(n + 1) * shapes}</clipPath>' for n in range(levels))
    with pytest.raises(FabricateError, match=said):
        read(svg(f'{clips}<g clip-path="url(#c0)">{TILES}</g>'))


NUMBERS = st.sampled_from(["0", "1", "-2", ".5", "50%", "3em", "1e308", "1e999", "1e-320", "nan", "90deg", "", "none"])
LISTS = st.builds(str.join, st.sampled_from([" ", ","]), st.lists(NUMBERS, max_size=6))
FORMS = "{} scale({}) rotate({}) matrix({}) skewX({}) M{} M0,0A{} M1,1c{}z circle({}) inset({}) polygon({}) rgb({})"
VALUES = st.builds(str.format, st.sampled_from([*FORMS.split(), "url(#a)", "#a", "var(--a,{})", "fill-box"]), LISTS)
NAMES = "x width height r rx d points viewBox href transform transform-origin transform-box clip-path fill font-size"
PAIRS = st.dictionaries(st.sampled_from(NAMES.split()), VALUES, max_size=4)
TAGS = st.sampled_from(["g", "svg", "symbol", "use", "clipPath", "switch", "rect", "circle", "path", "polygon"])


def element(tag, attributes, style, children):
    written = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    css = ";".join(f"{name}:{value}" for name, value in style.items())
    return f'<{tag} id="a" {written} style="{css}">{children}</{tag}>'


@settings(max_examples=150)
@given(st.builds(element, TAGS, PAIRS, PAIRS, st.builds(element, TAGS, PAIRS, PAIRS, st.just(TILES))))
def test_odd_values_give_a_tiling_or_a_refusal(read, odd):
    with contextlib.suppress(FabricateError):
        assert len(read(svg(TILES + odd), crop=True)[0]) >= len(PATCH)
