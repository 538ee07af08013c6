"""The sighting post, the step, the floor template, the placard and the decals, read back from their files."""

import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from cutting import cut_parts
from decals import arrow_after, laid_on, points_of
from hypothesis import given
from hypothesis import strategies as st
from ink import pdf_sheets
from manifold3d import Manifold
from pictures import wanted_colour
from PIL import Image
from readback import as_seen, pdf_image, pdf_texts, surface_corners
from workshop import follow_steps, venue_for

from fabricate import FabricateError
from fabricate.pipeline.job import Job
from fabricate.products.exhibit.parts.choices import Choices
from fabricate.products.exhibit.parts.part import Part, X, Y, Z, pose_of
from fabricate.products.exhibit.parts.stock import Stock, fits, room_on
from fabricate.products.exhibit.visitor.station import make_station
from fabricate.progress import quiet
from fabricate.project.settings import ExhibitSettings

SMALL = {"tiles": 5, "formats": "dxf,svg,glb", "products": "exhibit"}
FLOOR = {**SMALL, "width": 400, "eye": 2500, "eye_height": 1250, "structure_thickness": 18}
CASES = {
    "floor": ("museum", FLOOR),
    "spliced": ("museum", FLOOR | {"sheet": "700x500", "structure_thickness": 12, "eye_height": 1500}),
    "near": ("museum", FLOOR | {"eye": 1500, "mount": "wall"}),
    "table": ("table-exhibit", SMALL),
}
WHEELCHAIR = ("floor", "spliced")


class Built:
    def __init__(self, result):
        self.result = result
        self.parts, self.plan = cut_parts(result.folder)
        self.eye = np.array(result.report["eye_mm"])
        self.height = result.report["exhibit"]["eye_height_mm"]

    def solid(self, kind):
        return sum((part.solid for part in self.parts.values() if part.kind == kind), Manifold())

    def plan_of_base(self):
        """The lowest points of the exhibit itself, as x and z."""
        points = np.vstack([part.points for part in self.parts.values() if not part.entry.get("apart")])
        return points[points[:, 1] < points[:, 1].min() + 1][:, ::2]


@pytest.fixture(scope="module")
def built(make):
    return {name: Built(make(source, **settings)) for name, (source, settings) in CASES.items()}


@pytest.fixture(scope="module")
def surface():
    return Job("table-exhibit", {"products": "viewer"}, None, quiet).surface


def elements(path, tag):
    return list(ElementTree.parse(path).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def words(path):
    return " ".join(text.text for text in elements(path, "text"))


@pytest.mark.parametrize("case", CASES)
def test_the_post_and_the_step_go_together_as_written(built, case):
    exhibit = built[case]
    apart = {name: part for name, part in exhibit.parts.items() if part.entry.get("apart")}
    steps = [step for step in exhibit.plan["steps"] if step["parts"] and step["parts"][0] in apart]
    follow_steps(apart, steps, venue_for(apart, exhibit.height))
    assert {part.kind for part in apart.values()} == ({"post"} if case == "table" else {"post", "step", "barrier"})


@pytest.mark.parametrize("case", CASES)
def test_the_ring_is_centred_on_the_eye_and_shows_the_whole_picture(built, case):
    exhibit = built[case]
    ring = exhibit.parts["VO"]
    bore = max(map(shapely.Polygon, ring.shape.interiors), key=shapely.area)
    middle = ring.in_view(complex(*bore.centroid.coords[0]), ring.thickness / 2)
    assert abs(middle - exhibit.eye).max() < 0.05
    for relief in (0, 30):
        sight = Manifold.hull_points(
            np.vstack([*surface_corners(exhibit.result.folder), exhibit.eye + np.array([0, 0, relief])])
        )
        assert (sight ^ exhibit.solid("post")).is_empty()


@pytest.mark.parametrize("case", WHEELCHAIR)
def test_a_wheelchair_rolls_under_the_ring(built, case):
    exhibit = built[case]
    under_eye = exhibit.eye - (0, exhibit.height, 0)
    knees_and_footrests = Manifold.cube((760, 635, 1200)).translate(under_eye + np.array([-380, 50, -600]))
    castors = [Manifold.cube((230, 50, 1200)).translate(under_eye + np.array([x, 0, -600])) for x in (-380, 150)]
    for room in (knees_and_footrests, *castors):
        assert (room ^ exhibit.solid("post")).is_empty()


@pytest.mark.parametrize("case", ["floor", "spliced", "near"])
def test_a_cane_finds_the_post_or_the_build_says_that_it_does_not(built, case):
    exhibit = built[case]
    post = exhibit.solid("post")
    above_the_foot = post.trim_by_plane((0, 1, 0), 50 - exhibit.height)
    within_reach = above_the_foot.trim_by_plane((0, -1, 0), exhibit.height - 27 * 25.4)
    overhang = above_the_foot.bounding_box()[5] - within_reach.bounding_box()[5]
    warned = any("cane" in warning for warning in exhibit.result.report["warnings"])
    assert warned == (overhang > 305)
    assert not (warned and case == "floor")


def test_what_shuts_out_a_wheelchair_is_warned_of(built):
    warned = {name: " ".join(each.result.report["warnings"]) for name, each in built.items()}
    assert [name for name in CASES if "wheelchair user's eye" in warned[name]] == ["spliced"]
    assert [name for name in CASES if "wheelchair's knees" in warned[name]] == ["near"]


def test_the_peephole_fits_the_base_in_one_place_only(built):
    exhibit = built["table"]
    foot = exhibit.solid("post")
    base = sum((part.solid for part in exhibit.parts.values() if not part.entry.get("apart")), Manifold())
    push = next(np.array(step["direction"]) for step in exhibit.plan["steps"] if "fork" in step["text"])
    aside = np.cross(push, (0, 1, 0))
    assert (foot ^ base).volume() < 0.1
    for shift in (push, aside, -aside):
        assert (foot.translate(2 * shift) ^ base).volume() > 1


@pytest.mark.parametrize("case", ["floor", "near"])
def test_the_taped_distances_lead_from_two_corners_to_the_ring(built, case):
    exhibit = built[case]
    text = words(exhibit.result.folder / "exhibit/floor-template.svg").replace(",", "")
    to_a, to_b = map(float, re.search(r"middle of the ring A (\d+) B (\d+)", text).groups())
    apart = float(re.search(r"as a check A (\d+)", text)[1])
    corners = shapely.get_coordinates(shapely.multipoints(exhibit.plan_of_base()).convex_hull)
    to_eye = np.linalg.norm(corners - exhibit.eye[::2], axis=1)
    pairs = [(a, b) for a in corners[abs(to_eye - to_a) < 1] for b in corners[abs(to_eye - to_b) < 1]]
    a, b = next((a, b) for a, b in pairs if abs(np.linalg.norm(a - b) - apart) < 1 and a[0] < b[0])
    tapes = shapely.LineString([a, b, exhibit.eye[::2], a])
    assert not tapes.intersects(shapely.Polygon(corners).buffer(-3))


def test_the_sheet_for_the_foot_has_its_screws_at_true_size(built):
    exhibit = built["floor"]
    path = exhibit.result.folder / "exhibit/post-foot.svg"
    arm = next(line for line in elements(path, "line") if line.get("class") == "mark E")
    mark = np.array([(float(arm.get(f"{axis}1")) + float(arm.get(f"{axis}2"))) / 2 for axis in "xy"])
    holes = np.array([points_of(polygon).mean(axis=0) for polygon in elements(path, "polygon")]) - mark
    screws = next(step["fasteners"] for step in exhibit.plan["steps"] if "screw its foot" in step["text"])
    assert len(screws) == 5
    for screw in screws:
        assert np.linalg.norm(holes - (screw["at"] - exhibit.eye)[::2], axis=1).min() < 0.1


def test_every_word_of_the_placard_can_be_changed(make, built):
    greek = {"title": "Τάξη", "text": "Ρόμβοι <&>", "side_caption": "Πλάι", "front_caption": "Μπροστά"}
    result = make("table-exhibit", **SMALL, **greek, directions="Από {distance} μ, ύψος {height}", eye_height=400)
    assert words(result.folder / "exhibit/placard.svg") == "Τάξη Πλάι Μπροστά Ρόμβοι <&> Από 1 μ, ύψος 0.4"
    assert "through the ring" in words(built["floor"].result.folder / "exhibit/placard.svg")
    with pytest.raises(FabricateError, match=r"\{far\}, which is no figure"):
        make("table-exhibit", directions="From {far} m")
    with pytest.raises(FabricateError, match="no glyph"):
        make("table-exhibit", side_caption="山")


def test_an_exhibit_without_room_for_a_post_says_so(make):
    result = make("museum", **FLOOR | {"eye": None, "distance": 760, "formats": "svg"})
    assert any("no sighting post" in warning for warning in result.report["warnings"])
    assert "Stand 0.76 m" in words(result.folder / "exhibit/placard.svg")


@given(
    mount=st.sampled_from(["floor", "table"]),
    thickness=st.sampled_from([1, 3, 6, 9, 12, 18, 30]),
    sheet=st.sampled_from(["2440x1220", "1200x600", "700x500", "600x400", "300x200"]),
    height=st.integers(200, 2200),
    distance=st.integers(700, 4000),
)
def test_whatever_is_made_fits_the_sheet_and_itself_and_stands_loose(
    surface, mount, thickness, sheet, height, distance
):
    options = ExhibitSettings(mount=mount, sheet=sheet, eye_height=height)
    base = Part("B", "panel", shapely.box(-200, -150, 200, 150), pose_of(-Y * height, X, -Z), Stock(thickness))
    station = make_station(surface, [base], distance, Stock(thickness, options.clearance), options, Choices())
    parts = list(dict.fromkeys(part for step in station.steps for part in step.parts))
    if not station.post:
        assert "no sighting post" in station.warnings[-1].message
        return
    assert all(fits(part.outline, room_on(options)) for part in parts if part.source == "sheet")
    for one, other in combinations([base, *parts], 2):
        assert (one.solid ^ other.solid).volume() < 0.01, (one.name, other.name)
    post = [part for part in parts if part.kind == "post"]
    middles = [part.in_view(shapely.get_coordinates(part.outline.centroid), 0)[0] for part in post]
    x, _, z = np.average(middles, axis=0, weights=[part.outline.area for part in post])
    assert station.post.foot.outline.convex_hull.buffer(-20).contains(shapely.Point(x, distance - z))


def test_the_decals_on_their_panels_give_the_picture_from_the_eye(make, tmp_path):
    v, u = (np.mgrid[:400, :400] + 0.5) / 400
    Image.fromarray(np.uint8(wanted_colour(u, v))).save(tmp_path / "p.png")
    settings = SMALL | {"tiles": 8, "formats": "pdf,svg,dxf,glb", "page": "100x100"}
    result = make("table-exhibit", **settings, picture=tmp_path / "p.png")
    parts, _ = cut_parts(result.folder)
    pdf = result.folder / "exhibit/decals.pdf"
    eye = result.report["eye_mm"][2]
    seen = as_seen(surface_corners(result.folder), eye)
    middle, span = (seen.min((0, 1)) + seen.max((0, 1))) / 2, np.ptp(seen, axis=(0, 1)).max()
    names = []
    sheets = pdf_sheets(pdf)
    for number, text in enumerate(pdf_texts(pdf)):
        page = np.array(pdf_image(pdf, number, 5), float)
        for polygon in elements(result.folder / f"exhibit/decals-{number + 1:02}.svg", "polygon"):
            name = polygon.get("data-panel")
            decal = shapely.Polygon(points_of(polygon))
            within_and_bleed = [decal.buffer(reach).exterior.segmentize(3) for reach in (-2, 1)]
            samples = shapely.get_coordinates(within_and_bleed)
            found = page[(samples[:, 1] * 5).astype(int), (samples[:, 0] * 5).astype(int)]
            errors, lays = [], list(laid_on(points_of(polygon), parts[name]))
            for lay in lays:
                u, v = ((as_seen(lay(samples), eye) - middle) / span * (1, -1) + 0.5).T.clip(0, 1)
                errors.append(np.percentile(abs(found - wanted_colour(u, v)).max(axis=1), 75))
            assert min(errors) < 8 and name in text.split()
            names.append(name)

            tail, tip = lays[np.argmin(errors)](arrow_after(sheets[number], name))
            upright = np.cross(parts[name].axes[2], np.cross((0, 1, 0), parts[name].axes[2]))
            assert (tip - tail) @ upright > 0.99 * np.linalg.norm(tip - tail) * np.linalg.norm(upright), name
    assert "Print decals.pdf" in " ".join(pdf_texts(result.folder / "exhibit/drawings.pdf"))
    assert sorted(names) == [f"P{number}" for number in range(1, 9)]
