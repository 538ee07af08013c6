"""The paper model in viewer.html is the one in paper/."""

import re
from collections import Counter

import numpy as np
import pytest
from ink import svg_sheet
from readback import misfit, normal, obj_faces, pdf_texts
from scissors import read_net
from things import Thing, assert_shows_the_picture

CASES = {
    "box": {"tiles": 12},
    "teams": {"tiles": 16, "seed": 2, "eye": 400, "frame": "tray", "teams": 2, "colours": "orientation"},
    "back": {"tiles": 9, "seed": 5, "frame": "skirt", "paper__side": "back"},
}


@pytest.fixture(scope="module", params=CASES)
def built(make, request):
    """The build, its thing, and the numbers of the thing's points on each face of assembled.obj."""
    result = make(products="paper,viewer", formats="svg,obj,pdf,html", **CASES[request.param])
    thing = Thing(result, "Paper model")
    points, faces = obj_faces(result.folder / "paper" / "assembled.obj")
    unmatched, matched = thing.faces(), []
    for face in faces:
        is_it = [len(own) == len(face) and abs(thing.points[own] - points[face]).max() < 1e-3 for own in unmatched]
        matched.append(unmatched.pop(is_it.index(True)))
    assert not unmatched
    return result, thing, matched


def sheets_of(result, name):
    return [svg_sheet(path) for path in sorted((result.folder / "paper").glob(f"{name}-*.svg"))]


def test_triangles_cover_each_face_from_the_side_on_show(built):
    result, thing, faces = built
    for face in faces:
        corners = thing.points[face]
        a, b, c = thing.points[thing.triangles[np.isin(thing.triangles, face).all(axis=1)].T]
        areas = np.cross(b - a, c - a) @ normal(corners)
        whole = np.linalg.norm(np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0))
        assert areas.min() > 0 and areas.sum() == pytest.approx(whole, rel=1e-4)
    assert thing.data["up"] == pytest.approx(result.report["paper"].get("up", [0, 1, 0]), abs=1e-6)


def test_hinges_unfold_each_piece_to_its_shape_on_the_page(built):
    result, thing, faces = built
    net = read_net(result.folder, turn_over=result.report["paper"]["side"] == "back")
    flat = thing.unfolded()
    assert len(thing.names) == len(net.cuts)
    for number, name in enumerate(thing.names):
        own = [index for index, face in enumerate(faces) if thing.owner_of_point[face[0]] == number]
        (piece,) = {net.piece_at(net.faces[index].mean(axis=0)) for index in own}
        assert name.endswith(f"iece {piece}, page {piece[:-1]}")
        on_page = np.pad(np.concatenate([net.faces[index] for index in own]), ((0, 0), (0, 1)))
        assert misfit(flat[np.concatenate([faces[index] for index in own])], on_page) < 0.01


def test_faces_have_their_printed_tints(built):
    result, thing, faces = built
    sheets = sheets_of(result, "front") or sheets_of(result, "page")
    printed = Counter(shape.fill or "#ffffff" for sheet in sheets for shape in sheet.shapes if shape.role == "face")
    shown = [set(thing.colours[np.isin(thing.triangles[:, 0], face)]).pop() for face in faces]
    assert Counter(shown) == printed
    tiles = svg_sheet(result.folder / "tiling.svg").shapes
    assert shown[: len(tiles)] == [tile.fill for tile in tiles]


def test_lines_are_the_printed_ones(built):
    result, thing, faces = built

    def edge(ends):
        return frozenset(map(tuple, thing.points[list(ends)].round(2)))

    def sides(face):
        return list(zip(face, np.roll(face, -1)))

    wanted = {edge(side) for face in faces[: result.report["tiles"]] for side in sides(face)}
    if result.report["paper"]["side"] == "front":
        net = read_net(result.folder)
        on_paper = {}  # each side of the frame, by its middle on the page: two if they share a fold
        for index, face in enumerate(faces):
            for ends, printed in zip(sides(face), zip(net.faces[index], np.roll(net.faces[index], -1, axis=0))):
                on_paper.setdefault((edge(ends), *np.round(sum(printed), 1)), []).append(printed)
        wanted |= {key[0] for key, printed in on_paper.items() if len(printed) == 1 or net.sign(printed[0])}
    assert set(map(edge, thing.lines)) == wanted


def test_steps_are_the_guides(built):
    result, thing, _ = built
    guide = " ".join(" ".join(pdf_texts(result.folder / "paper" / "net.pdf")).split())
    assert len(thing.steps) == len(set(re.findall(r"(\d+)\. (?:Piece|Frame pieces?|Add) ", guide)))
    for number, step in enumerate(thing.steps, start=1):
        assert f"{number}. {step.partition('. ')[0]}" in guide
    for name, step in zip(thing.names, thing.body_steps):
        piece = re.search(r"iece (\w+),", name)[1]
        assert re.search(rf"[Cc]ut out [\w ,]*\b{piece}\b", thing.steps[step])


@pytest.mark.parametrize("side", ["front", "back"])
def test_the_picture_lies_on_the_tiles_alone(make, picture, side):
    result = make(
        tiles=7, eye=300, picture=picture, paper__side=side, frame="skirt", products="paper,viewer", formats="obj,html"
    )
    thing = Thing(result, "Paper model")
    assert thing.pictured().sum() == 2 * 7
    assert (len(thing.lines) == 0) == (side == "back")
    assert_shows_the_picture(thing, result)
