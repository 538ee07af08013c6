"""A picture that is zoomed and moved: its mark must be seen from the viewpoint where the settings say."""

import base64
import io
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from cutting import cut_parts
from decals import arrow_after, laid_on, points_of
from ink import pdf_sheets
from PIL import Image
from readback import as_seen, pdf_image, surface_corners
from scissors import PAGE_PITCH, read_net
from things import Thing

import fabricate
from fabricate import FabricateError

SHAPE = np.array([3, 2])
MARK = np.array([0.62, 0.37])  # shares of the picture's width and height, from its top left
RADIUS = 0.05  # as a share of its height
PER_MM = 4  # at which pages are read
# A zoom, a move to the right and a move up. Each leaves the mark on the tiling.
ZOOMED_IN, ZOOMED_OUT, HALF_OFF = (2.5, -0.3, -0.4), (0.4, 0.1, -0.05), (1, -0.35, -0.3)


def marked(folder, pixels=600):
    """Blue, with a round red mark."""
    width, height = SHAPE * pixels // 3
    rows, columns = np.mgrid[:height, :width] + 0.5
    is_mark = np.hypot(columns - MARK[0] * width, rows - MARK[1] * height) < RADIUS * height
    Image.fromarray(np.uint8(np.where(is_mark[..., None], (255, 0, 0), (0, 0, 255)))).save(folder / "mark.png")
    return folder / "mark.png"


def framed(picture, framing):
    return {"picture": picture} | dict(zip(("picture_zoom", "picture_right", "picture_up"), framing))


def eye_of(result):
    return result.report.get("eye_mm", [None] * 3)[2]


def assert_framed(result, framing, seen, colours):
    """These colours are seen at these places, which are spread evenly over the tiles."""
    zoom, *move = framing
    tiles = as_seen(surface_corners(result.folder), eye_of(result)).reshape(-1, 2)
    span = np.ptp(tiles, axis=0)
    size = SHAPE * (span / SHAPE).max() * zoom
    middle = tiles.min(axis=0) + span * (0.5 + np.array(move))
    mark = middle + (MARK - 0.5) * (1, -1) * size
    radius = RADIUS * size[1]
    slack = 0.004 * span.max() + size[0] / 600  # for the pixels of the page, and one of the picture

    red, green, blue = (colours > 128).T
    from_mark = np.linalg.norm(seen - mark, axis=1)
    assert (red & ~blue).sum() > 10
    assert from_mark[red & ~blue].max() < radius + slack and red[from_mark < radius - slack].all()
    beyond = (abs(seen - middle) - size / 2).max(axis=1)
    assert (colours[beyond > slack] > 200).all() and not green[beyond < -slack].any()
    assert (beyond > slack).any() == (framing != ZOOMED_IN)


def spread_over(corners):
    """A grid of points on a quad."""
    s, t = (each.reshape(-1, 1) for each in np.meshgrid(*[np.linspace(0.02, 0.98, 70)] * 2))
    return (1 - t) * ((1 - s) * corners[0] + s * corners[1]) + t * ((1 - s) * corners[3] + s * corners[2])


def in_viewer(result, label):
    picture = Thing(result, label).data["picture"]
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(picture["url"].partition(",")[2]))))
    seen = as_seen(np.concatenate([spread_over(face) for face in surface_corners(result.folder)]), eye_of(result))
    left, bottom, right, top = picture["box"]
    rows = (top - seen[:, 1]) / (top - bottom) * pixels.shape[0]
    columns = (seen[:, 0] - left) / (right - left) * pixels.shape[1]
    assert min(rows.min(), columns.min()) >= 0
    return seen, pixels[rows.astype(int), columns.astype(int)]


@pytest.mark.parametrize(
    ("framing", "eye", "pixels"), [(ZOOMED_IN, None, 600), (ZOOMED_OUT, 300, 3000), (HALF_OFF, 300, 600)]
)
def test_the_net_and_its_viewer_show_the_mark_in_its_place(make, tmp_path, framing, eye, pixels):
    chosen = {"tiles": 10, "edge": 35, "eye": eye, "frame": "none", "side": "back", "formats": "pdf,svg,obj,html"}
    result = make(products="paper,viewer", **chosen, **framed(marked(tmp_path, pixels), framing))
    net, faces = read_net(result.folder, True), surface_corners(result.folder)
    pages, colours = {}, []
    for number in range(len(faces)):
        x, y = spread_over(net.faces[number]).T
        page = int(x[0] // PAGE_PITCH) - 1
        if page not in pages:
            pages[page] = np.array(pdf_image(result.folder / "paper/front.pdf", page, PER_MM))
        colours.append(pages[page][((net.size[1] - y) * PER_MM).astype(int), (x % PAGE_PITCH * PER_MM).astype(int)])
    seen = as_seen(np.concatenate([spread_over(face) for face in faces]), eye)
    assert_framed(result, framing, seen, np.concatenate(colours))
    assert_framed(result, framing, *in_viewer(result, "Paper model"))


@pytest.mark.parametrize(("framing", "eye"), [(ZOOMED_IN, 1200), (ZOOMED_OUT, None)])
def test_the_decals_and_their_viewer_show_the_mark_in_its_place(make, tmp_path, framing, eye):
    chosen = {"tiles": 5, "eye": eye, "formats": "pdf,svg,dxf,glb,html"}
    result = make("table-exhibit", **chosen, **framed(marked(tmp_path), framing))
    parts, _ = cut_parts(result.folder)
    pdf = result.folder / "exhibit/decals.pdf"
    seen, colours = [], []
    for number, sheet in enumerate(pdf_sheets(pdf)):
        page = np.array(pdf_image(pdf, number, PER_MM))
        for polygon in ElementTree.parse(pdf.with_name(f"decals-{number + 1:02}.svg")).findall(".//{*}polygon"):
            name, outline = polygon.get("data-panel"), points_of(polygon)
            low, high = outline.min(axis=0), outline.max(axis=0)
            grid = np.mgrid[low[0] : high[0], low[1] : high[1]].reshape(2, -1).T
            samples = grid[shapely.contains_xy(shapely.Polygon(outline).buffer(-1), *grid.T)]
            # A rhomb fits its panel both ways round, and the arrow beside it says which way is up.
            arrow = arrow_after(sheet, name)
            lay = max(laid_on(outline, parts[name]), key=lambda lay: np.diff(lay(arrow)[:, 1]))
            seen.append(as_seen(lay(samples), eye))
            colours.append(page[(samples[:, 1] * PER_MM).astype(int), (samples[:, 0] * PER_MM).astype(int)])
    assert_framed(result, framing, np.concatenate(seen), np.concatenate(colours))
    assert_framed(result, framing, *in_viewer(result, "Exhibit"))


SMALL = {"tiles": 10, "products": "paper", "formats": "svg", "frame": "none"}


def notes_with_cures(chosen, about):
    report = fabricate.render(settings=SMALL | chosen).report
    return [cure for note, cure in zip(report["warnings"], report["cures"]) if about in note]


# The last lies within the rectangle round the tiling, in a corner that the ragged rim leaves empty.
@pytest.mark.parametrize("framing", [(1, 25, 0), (1, 0, -1.01), (10, -100, 100), (0.1, 0.49, 0.49)])
def test_a_picture_off_the_tiling_is_refused_with_a_cure(tmp_path, framing):
    chosen = SMALL | framed(marked(tmp_path), framing)
    with pytest.raises(FabricateError, match="wholly off the tiling") as refusal:
        fabricate.render(settings=chosen)
    assert set(refusal.value.cure.values()) == {0}
    assert notes_with_cures(chosen | refusal.value.cure, "blank") == []


def test_a_zoom_that_blurs_gets_a_note_with_a_cure(tmp_path):
    chosen = framed(marked(tmp_path), (8, 0.8, 0))
    (cure,) = notes_with_cures(chosen, "blurred")
    assert 2 < cure["paper.picture_zoom"] < 3
    assert cure["paper.picture_right"] == pytest.approx(cure["paper.picture_zoom"] / 10)
    assert notes_with_cures(chosen | cure, "blurred") == []


def test_without_a_picture_the_settings_get_a_note():
    cures = notes_with_cures({"picture_zoom": "150%", "picture_up": "-10 %"}, "no paper.picture is given")
    assert cures == [{"paper.picture_zoom": 1, "paper.picture_up": 0}]


def test_a_share_may_be_a_percentage_and_the_project_file_builds_the_same(make, tmp_path):
    first = make(**SMALL, **framed(marked(tmp_path), ("150%", "-12,5 %", "1/4")))
    assert "picture_right = -0.125\n" in (first.folder / "project.toml").read_text("utf-8")
    again = make(first.folder / "project.toml")
    page = "paper/page-02.svg"
    assert (again.folder / page).read_bytes() == (first.folder / page).read_bytes()
