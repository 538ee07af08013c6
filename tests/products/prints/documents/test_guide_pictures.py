"""The guide's pictures, against what a person sees who follows its words with the STL files."""

import re

import numpy as np
import pytest
from leaflet import fitted, follow, guide_pictures, guide_words, length, likeness, normals_seen, overlap
from trimesh.transformations import rotation_matrix

from fabricate.products.prints.documents import picture

PATCH = {"tiles": 24, "seed": 3, "edge": 14, "products": "print", "formats": "stl,pdf"}
ALIKE = 0.7  # cast shadows explain most of the rest
EYES = [{}, {"surface.eye": 600}]
STANCES = {
    "lying": {},
    "lying square on": {"style": "block"},
    "lying, turned on the bed": {"bed": "100x200x100"},
    "hanging": {"keyhole": True},
    "hanging square on": {"style": "block", "keyhole": True},
    "standing": {"style": "upright"},
    "standing square on": {"style": "upright", "projection": "wieringa"},
    "vase": {"style": "upright", "vase": True},
    "on a stand": {"style": "shell"},
}


def gone_round(place, degrees):
    turn = rotation_matrix(np.radians(degrees), place.up)[:3, :3]
    return place._replace(eye=place.middle + turn @ (place.eye - place.middle))


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("stance", STANCES)
def test_the_picture_is_what_the_directions_lead_to(make, stance, eye):
    result = make(**PATCH, **STANCES[stance], **eye)
    front, _ = guide_pictures(result.folder)
    place = follow(result)
    assert likeness(front, normals_seen(place, 80)) > ALIKE


@pytest.mark.parametrize("stance", ["lying", "hanging", "standing", "on a stand"])
def test_the_side_view_is_from_where_its_caption_says(make, stance):
    result = make(**PATCH, **STANCES[stance])
    _, side = guide_pictures(result.folder)
    degrees = int(re.search(r"(\d+)° round to the left", guide_words(result.folder))[1])
    place = gone_round(follow(result), -degrees)
    level = place.eye - place.middle
    level -= place.up * (level @ place.up)
    level *= 3 * np.ptp(place.triangles, axis=(0, 1)).max() / np.linalg.norm(level)
    rise = np.radians(picture.SIDE_VIEWS[stance if stance in picture.SIDE_VIEWS else "standing"][1])
    eye = place.middle + level * np.cos(rise) + place.up * np.linalg.norm(level) * np.sin(rise)
    assert likeness(side, normals_seen(place._replace(eye=eye), 80)) > ALIKE


@pytest.mark.parametrize("eye", EYES)
def test_a_crate_is_bright_lines_on_a_dark_ground(make, eye):
    result = make(**PATCH, style="crate", **eye)
    front, _ = guide_pictures(result.folder)
    assert np.median(front) < 60 and front.max() > 180
    seen = normals_seen(follow(result), 200).any(axis=2)
    assert overlap(fitted(front, front > 70, seen.shape) > 60, seen, within=2) > 0.95


@pytest.mark.parametrize("eye", EYES)
def test_a_torch_held_as_the_guide_says_casts_the_pictured_shadow(make, eye):
    result = make(**PATCH, style="lattice", **eye)
    place = follow(result)
    _, shadow = guide_pictures(result.folder)
    words = guide_words(result.folder)
    torch = np.linalg.norm(place.eye - place.middle)
    from_torch = (place.eye - place.triangles) @ (place.eye - place.middle) / torch
    to_wall = torch + length(words, "middle {} from a wall")
    heights_on_wall = place.eye[2] + (place.triangles[..., 2] - place.eye[2]) * to_wall / from_torch
    assert from_torch.max() < to_wall
    assert heights_on_wall.min() > -length(words, "a book {} thick"), "The table swallows the shadow."

    # A shadow is what the light sees. The book's own hides the foot's, so the two are compared above the foot.
    cast = normals_seen(place, 200).any(axis=2)
    pictured = shadow < 150
    masks = []
    for mask in (cast, pictured):
        rows, columns = np.nonzero(mask[: len(mask) // 2])
        masks.append(mask[rows.min() :, columns.min() : columns.max() + 1][: round(0.8 * np.ptp(columns))])
    cast, pictured = masks
    assert overlap(fitted(pictured.astype(np.uint8) * 255, pictured, cast.shape) > 127, cast, within=2) > 0.95


@pytest.mark.parametrize("style", ["plaque", "upright"])
def test_a_close_up_is_as_wide_as_its_caption_says(make, monkeypatch, style):
    monkeypatch.setattr(picture, "MOST_PICTURED_TILES", 10)
    monkeypatch.setattr(picture, "CLOSE_UP_EDGES", 3)
    result = make(**PATCH | {"tiles": 90, "edge": 10}, style=style, **{"surface.eye": 600})
    front, _ = guide_pictures(result.folder)
    assert length(guide_words(result.folder), "The middle {}") == 30
    assert front.shape[0] == front.shape[1] and (front < 250).all(), "The print fills it."

    whole = normals_seen(follow(result), 120)
    side = round(120 * 30 / max(result.report["seen_mm"]))
    greys = fitted(front, front < 250, (side, side)).ravel()
    fits = []
    for row, column in np.ndindex(25, 25):
        top, left = (np.array(whole.shape[:2]) - side) // 2 + (row - 12, column - 12)
        terms = np.column_stack([whole[top : top + side, left : left + side].reshape(-1, 3), np.ones(side**2)])
        fits.append(1 - (greys - terms @ np.linalg.lstsq(terms, greys)[0]).var() / greys.var())
    assert max(fits) > 0.45  # a close-up has more shadow, and no outline to match
