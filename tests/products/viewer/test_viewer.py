"""viewer.html in a real browser, judged by the pixels of its canvas and by its words."""

import re

import numpy as np
import pytest
import shapely
from held_clock import HELD_CLOCK, headline_after
from ink import as_xy, svg_sheet
from pictures import wanted_colour
from PIL import Image, ImageDraw
from readback import tile_corners
from things import read_model
from visit import PAINTERS, covered

TITLE = "</script><b>&"

KEEP_MODEL = "() => { window.model = JSON.parse(document.getElementById('data').textContent); }"


@pytest.fixture(scope="module")
def model(make):
    """Paper and a print, made for an eye."""
    return make(tiles=30, seed=3, eye=400, title=TITLE, colours="orientation", frame="none", formats="html,svg,stl")


@pytest.fixture(scope="module")
def plain_paper(make):
    """In the usual two colours, and with no eye point."""
    return make(tiles=30, seed=3, frame="none", products="paper,viewer", formats="html,svg")


@pytest.fixture(scope="module")
def grooved(make):
    return make("desk-print", tiles=30, width=80, formats="html,svg,stl")


@pytest.fixture(scope="module")
def pictured(make, tmp_path_factory):
    path = tmp_path_factory.mktemp("picture") / "picture.png"
    v, u = (np.mgrid[:200, :200] + 0.5) / 200
    Image.fromarray(np.uint8(wanted_colour(u, v))).save(path)
    return make(tiles=20, seed=3, eye=300, frame="none", picture=path, products="paper,viewer", formats="html,svg")


@pytest.fixture(scope="module", params=[None, 500], ids=["sun", "torch"])
def lattice(make, request):
    eye = {"eye": request.param} if request.param else {}
    return make("shadow", formats="html,stl", **eye)


@pytest.fixture(scope="module")
def crate(make):
    return make("crate", formats="html,stl")


def box_of(flags):
    """The top left corner, and the width and height."""
    places = np.argwhere(flags)[:, ::-1]
    return places.min(axis=0), np.ptp(places, axis=0) + 1


def tiles_over(pixels, result):
    """The tiles of tiling.svg, laid over what the canvas shows: their corners in pixels, and their colours."""
    tiles = svg_sheet(result.folder / "tiling.svg").shapes
    corners = as_xy([tile.points.conj() for tile in tiles])
    low, size = box_of(covered(pixels))
    corners = low + size * (corners - corners.min(axis=(0, 1))) / np.ptp(corners, axis=(0, 1))
    return corners, np.array([list(bytes.fromhex(tile.fill[1:])) for tile in tiles])


def colours_at(pixels, places):
    x, y = np.moveaxis(places.astype(int), -1, 0)
    return pixels[y, x, :3]


def unlit(found, wanted):
    """The colours, made as bright as those wanted."""
    return found * wanted.sum(axis=-1, keepdims=True) / np.maximum(1, found.sum(axis=-1, keepdims=True))


def share_of_tiles_seen(pixels, result, lit=False):
    """Looks near each corner of each tile."""
    corners, wanted = tiles_over(pixels, result)
    found = colours_at(pixels, 0.7 * corners + 0.3 * corners.mean(axis=1, keepdims=True))
    if lit:
        found = unlit(found, wanted[:, None])
    return (abs(found - wanted[:, None]) < 6).all(axis=(1, 2)).mean()


def common_colours(pixels):
    colours, counts = np.unique(pixels[pixels[..., 3] == 255][:, :3], axis=0, return_counts=True)
    return colours[counts > 0.01 * counts.sum()]


@pytest.mark.parametrize("painter", PAINTERS)
def test_tiling_appears_from_the_viewpoint(visit, model, painter):
    viewer = visit(model, painter)
    assert share_of_tiles_seen(viewer.pixels(), model, lit=True) < 0.5
    paper = viewer.click("Go to the viewpoint")
    assert share_of_tiles_seen(paper, model) == 1
    assert share_of_tiles_seen(viewer.click("Bare surface"), model) == 1
    assert share_of_tiles_seen(viewer.press("-"), model) == 1, "zooming moved the eye"


@pytest.mark.parametrize("painter", PAINTERS)
def test_paper_has_two_colours_from_the_viewpoint_and_relief_from_the_side(visit, plain_paper, painter):
    viewer = visit(plain_paper, painter)
    aside, seated = viewer.pixels(), viewer.press("v")
    corners, wanted = tiles_over(seated, plain_paper)
    tints = np.unique(wanted, axis=0)
    assert len(tints) == 2 and abs(colours_at(seated, corners.mean(axis=1)) - wanted).max() <= 2

    found = common_colours(aside)
    for tint in tints:
        shades = found[abs(unlit(found, tint) - tint).max(axis=1) < 4]
        assert np.ptp(shades.sum(axis=1)) > 0.15 * tint.sum()


SIDE = "From the side, it looks like rubble."
INVITATION = "Go to the viewpoint to see the tiling."
PERFECT = "From the viewpoint, it looks flat: a perfect tiling of Penrose’s two rhombs."


def test_it_opens_from_the_side_and_glides_to_the_tiling(visit, model):
    viewer = visit(model, motion="no-preference", script=HELD_CLOCK)
    start = viewer.pixels()
    assert headline_after(viewer.page, 3) == SIDE and (viewer.pixels() == start).all()
    headline_after(viewer.page, 1.5)
    midway = viewer.pixels()
    assert (midway != start).any() and share_of_tiles_seen(midway, model) < 0.5
    assert headline_after(viewer.page, 2) == PERFECT and share_of_tiles_seen(viewer.pixels(), model) == 1


@pytest.mark.parametrize("seconds", [1, 4], ids=["pausing", "gliding"])
@pytest.mark.parametrize("action", ["key", "mouse", "button"])
def test_the_visitor_ends_the_opening(visit, model, action, seconds):
    viewer = visit(model, "plain", motion="no-preference", script=HELD_CLOCK)
    headline_after(viewer.page, seconds)
    before = viewer.pixels()
    if action == "key":
        viewer.page.keyboard.press("x")
    elif action == "mouse":
        viewer.page.mouse.down()
    else:
        viewer.click("Paper model")
    assert headline_after(viewer.page, 10) == f"{SIDE} {INVITATION}" and (viewer.pixels() == before).all()


def test_with_reduced_motion_it_waits_and_then_jumps(visit, model):
    viewer = visit(model, "plain", script=HELD_CLOCK)
    start = viewer.pixels()
    assert headline_after(viewer.page, 10) == f"{SIDE} {INVITATION}" and (viewer.pixels() == start).all()
    viewer.click("Go to the viewpoint")
    assert viewer.headline() == PERFECT
    viewer.press("ArrowLeft")
    assert viewer.headline() == INVITATION
    viewer.press(*["ArrowLeft"] * 36)
    assert viewer.headline() == f"This is the view from behind. {INVITATION}"


def test_with_reduced_motion_a_zoom_in_the_same_frame_keeps_the_jump(visit, model):
    viewer = visit(model, "plain")
    viewer.canvas.evaluate("""(canvas) => {
        for (const key of "v-") canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    }""")
    assert viewer.headline() == PERFECT


@pytest.mark.parametrize(
    "hiding",
    [
        "(hidden) => { document.querySelector('main').hidden = hidden; }",
        """(value) => {
            Object.defineProperty(document, "hidden", { value, configurable: true });
            document.dispatchEvent(new Event("visibilitychange"));
        }""",
    ],
    ids=["element", "tab"],
)
def test_the_opening_waits_until_it_can_be_seen(visit, model, hiding):
    page = visit(model, "plain", motion="no-preference", script=HELD_CLOCK).page
    page.evaluate(hiding, True)
    headline_after(page, 60)
    page.evaluate(hiding, False)
    assert [headline_after(page, seconds) for seconds in (3, 4)] == [SIDE, PERFECT]


def test_the_sentence_promises_only_what_is_seen(visit, make, plain_paper, pictured, grooved):
    def at_viewpoint(result):
        viewer = visit(result, "plain")
        viewer.press("v")
        return viewer.headline()

    assert at_viewpoint(plain_paper) == "From the viewpoint, it looks flat: a tiling of Penrose’s two rhombs."
    assert "its edges draw" in at_viewpoint(grooved), "it keeps its shading, so it does not look flat"
    assert "one flat picture" in at_viewpoint(pictured)
    assert "stretches the tiles" in at_viewpoint(make(tiles=10, projection="1,2", eye=900, products="viewer"))
    assert at_viewpoint(make(tiles=10, projection="wieringa", eye=900, products="viewer")) == PERFECT


@pytest.mark.parametrize("thing", ["Paper model", "Print"])
def test_flatten_presses_any_thing_into_the_tiling_and_gives_it_back(visit, model, thing):
    viewer = visit(model)
    viewer.click(thing)
    before = viewer.press("v")
    pressed = viewer.slide("Flatten", 1)
    assert pressed.shape == before.shape, "the words took room from the picture"
    assert share_of_tiles_seen(pressed, model) == 1
    assert viewer.headline().startswith("Pressed flat")
    shades = len(common_colours(viewer.press(*["ArrowLeft"] * 4)))
    assert shades <= len(np.unique(tiles_over(before, model)[1], axis=0)) + 1, "it has more than its tints and lines"
    viewer.press("v")
    assert (viewer.slide("Flatten", 0) == before).all()


def test_fold_and_flatten_each_undo_the_other(visit, model):
    viewer = visit(model, "plain")
    fold, flatten = (viewer.page.get_by_role("slider", name=name) for name in ("Fold", "Flatten"))
    viewer.press("v")  # from anywhere else, Fold turns the camera to the piece
    pressed = viewer.slide("Flatten", 0.5)
    assert viewer.headline() == "Each corner slides on its line of sight."
    viewer.slide("Flatten", 0)
    unfolded = viewer.slide("Fold", 0.5)
    assert "a seam’s number" in viewer.headline()
    assert (viewer.slide("Flatten", 0.5) == pressed).all() and fold.input_value() == "1"
    assert (viewer.slide("Fold", 0.5) == unfolded).all() and flatten.input_value() == "0"


def test_without_an_eye_a_near_view_is_distorted_until_it_is_flattened(visit, make):
    result = make(tiles=70, seed=3, distance=300, products="viewer")
    viewer = visit(result)
    assert "The viewpoint is 0.3 m away." in viewer.page.inner_text(".viewer-caption")
    assert share_of_tiles_seen(viewer.press("v"), result) < 0.8
    assert share_of_tiles_seen(viewer.slide("Flatten", 1), result) == 1


@pytest.mark.parametrize("painter", PAINTERS)
def test_picture_resolves_from_the_viewpoint(visit, pictured, painter):
    pixels = visit(pictured, painter).press("v")
    corners, _ = tiles_over(pixels, pictured)
    places = 0.6 * corners + 0.4 * corners.mean(axis=1, keepdims=True)
    low, size = box_of(covered(pixels))
    wanted = wanted_colour(*np.moveaxis((places - low - size / 2) / size.max() + 0.5, -1, 0))
    assert abs(unlit(colours_at(pixels, places), wanted) - wanted).max() < 12


@pytest.mark.parametrize("painter", PAINTERS)
def test_light_shows_the_grooves_of_a_print_in_one_colour(visit, grooved, painter):
    pixels = visit(grooved, painter).press("v")
    corners, _ = tiles_over(pixels, grooved)
    sides = (corners + np.roll(corners, 1, axis=1)) / 2
    inwards = corners.mean(axis=1, keepdims=True) - sides
    across = [sides + step * inwards / np.linalg.norm(inwards, axis=2, keepdims=True) for step in range(-2, 3)]
    groove = np.min([colours_at(pixels, places).sum(axis=2) for places in across], axis=0).ravel()
    tile = colours_at(pixels, sides + inwards / 2).sum(axis=2).ravel()

    places = sides.reshape(-1, 2)
    one, other = np.nonzero(np.triu(np.linalg.norm(places[:, None] - places, axis=2) < 1, k=1))
    assert np.mean(groove[one] < 0.95 * np.minimum(tile[one], tile[other])) > 0.8
    assert np.ptp(common_colours(pixels), axis=1).max() < 20, "the print has the tiling's colours"


@pytest.mark.parametrize("painter", PAINTERS)
def test_assembly_adds_pieces_and_picking_shows_one_whole(visit, model, painter):
    viewer = visit(model, painter)
    finished = viewer.press("v")
    first = viewer.click("Next step")
    assert viewer.headline() == "What this step adds is tinted. Move Fold to see the seams’ numbers."
    name = re.match(r"Step 1 of \d+\. (Piece \w+, page \d+)", viewer.caption())[1]
    assert 0.05 < covered(first).sum() / covered(finished).sum() < 0.95

    assert (viewer.click("Step before") == finished).all()
    corners, _ = tiles_over(finished, model)
    x, y = next(middle for middle in corners.mean(axis=1) if covered(first)[int(middle[1]), int(middle[0])])
    viewer.canvas.click(position={"x": x, "y": y})
    tinted = abs(viewer.pixels() - finished).max(axis=2) > 10
    assert viewer.caption() == name and (tinted ^ covered(first)).sum() < 0.03 * tinted.sum()
    viewer.canvas.click(position={"x": x, "y": y})
    assert (viewer.pixels() == finished).all(), "a second click does not let go of the piece"


def test_a_piece_unfolds_flat_and_in_one_piece(visit, make):
    viewer = visit(
        make(tiles=20, seed=3, colours="white,white", frame="none", products="paper,viewer", formats="html,svg")
    )
    viewer.press("v")
    viewer.slide("Assembly", 0)
    flat = viewer.slide("Fold", 0)
    faces = [colour for colour in common_colours(flat).tolist() if max(colour) > 51]  # the lines' ink is that dark
    assert len(faces) == 1 and min(faces[0]) > 200, "its faces are not lit alike"
    outline = Image.fromarray(np.uint8(covered(flat))).copy()
    ImageDraw.floodfill(outline, tuple(np.argwhere(covered(flat))[covered(flat).sum() // 2, ::-1]), 0)
    assert np.sum(outline) < 0.01 * covered(flat).sum(), "it fell apart"
    assert len(common_colours(viewer.slide("Fold", 0.7))) > 3, "no shading shows its folds"


def test_mouse_touch_and_keys_turn_zoom_and_pan(visit, model):
    viewer = visit(model)
    page = viewer.page
    viewer.click("Bare surface")
    touch = page.context.new_cdp_session(page)

    def drag(button="left"):
        page.mouse.move(200, 300)
        page.mouse.down(button=button)
        page.mouse.move(232, 300)
        page.mouse.up(button=button)

    def fingers(before, after):
        for kind, places in [("touchStart", before), ("touchMove", after), ("touchEnd", [])]:
            points = [{"x": x, "y": 300, "id": number} for number, x in enumerate(places)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def after(action):
        viewer.press("v")
        action()
        return viewer.pixels()

    viewer.slide("Flatten", 1)  # so that a pan shifts every point alike
    low, size = box_of(covered(viewer.press("v")))
    for pan in (lambda: drag("right"), lambda: viewer.press(*["Shift+ArrowRight"] * 2)):
        assert box_of(covered(after(pan)))[0] - low == pytest.approx((32, 0), abs=1)
    assert box_of(covered(after(lambda: fingers([150, 300], [182, 332]))))[0] - low == pytest.approx((32, 0), abs=6)
    for zoom in (lambda: page.mouse.wheel(0, 110), lambda: viewer.press("-"), lambda: fingers([140, 320], [155, 305])):
        assert box_of(covered(after(zoom)))[1] == pytest.approx(size / 1.2, rel=0.02)

    viewer.slide("Flatten", 0)
    turned = after(drag)
    assert share_of_tiles_seen(turned, model) < 0.8 and viewer.caption().startswith("Choose")
    for turn in (lambda: viewer.press("ArrowRight", "ArrowRight"), lambda: fingers([200], [232])):
        assert abs(after(turn) - turned).mean() < 0.1


def test_it_glides_then_rests_and_shares_a_narrow_page(visit, model):
    viewer = visit(model, size=(350, 560), motion="no-preference")
    page = viewer.page
    assert page.locator("h1").inner_text() == TITLE
    for element in page.locator(".viewer :is(button, input, p):visible").all():
        box = element.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 350 and box["y"] + box["height"] <= 560
    assert page.get_by_text("drag or arrow keys").is_visible()

    viewer.click("Bare surface")
    viewer.press("n", "n", "n", "p")
    assert re.match(r"Tile 1, (wide|narrow): piece \w+, page \d", viewer.caption())
    viewer.press("Escape", "v")
    page.wait_for_timeout(1500)  # longer than a glide
    rested, frames = viewer.pixels(), page.evaluate("framesAsked")
    assert share_of_tiles_seen(rested, model) == 1

    page.evaluate("document.activeElement.blur()")
    for key in ("a", "n", "ArrowLeft"):
        page.keyboard.press(key)
    assert (viewer.pixels() == rested).all() and page.evaluate("framesAsked") == frames


def test_showing_another_model_keeps_the_camera_and_the_thing(visit, model):
    viewer = visit(model, "plain")
    viewer.page.evaluate(KEEP_MODEL)
    viewer.click("Print")
    before = viewer.press("ArrowUp")
    viewer.page.evaluate("viewer.show({ ...model, things: [] })")
    assert viewer.caption().startswith("Choose a tile")
    viewer.page.evaluate("viewer.show(model)")
    assert (viewer.pixels() == before).all()


def test_exhibit_has_a_person_beside_it(visit, make):
    result = make("table-exhibit", tiles=10, colours="white,white", formats="html,csv")
    page = (result.folder / "viewer.html").read_text()
    assert "panel P10, sheet" in page and not re.search(r"https?:|src=|@import", page)

    viewer = visit(result)
    assert viewer.headline().startswith("From the side, it is a jumble of panels.")
    pixels = viewer.click("Show all")
    person = (pixels[..., 2] > pixels[..., 0] + 15) & (pixels[..., 3] == 255)
    (_, head), (width, height) = box_of(person)
    exhibit = (pixels[..., :3].max(axis=2) < 70) & (pixels[..., 3] == 255)
    (_, top), (_, tall) = box_of(exhibit)
    assert 2.5 < height / width < 6 and head < top and top + tall < head + height, "it is not at the height of a table"
    viewer.press("n")
    assert not viewer.caption().startswith("Choose")

    for keys in ("a", "a++++"):
        viewer.press(*keys)
        flat = covered(viewer.slide("Flatten", 1))
        assert 0.6 < box_of(flat)[1][1] / len(flat) < 1, "the flat tiling does not fill the picture"
        assert viewer.headline() == f"Pressed flat, it is the tiling itself. {INVITATION}"
        viewer.slide("Flatten", 0)
    viewer.press("v")
    assert viewer.headline().startswith("Through the visitor’s ring, it looks flat")


def cells_within(lines):
    """The middle of each patch of pixels that these lines enclose."""
    rows, columns = np.nonzero(np.diff(lines, axis=1, prepend=False, append=False))
    runs = shapely.box(columns[::2], rows[::2], columns[1::2], rows[::2] + 1)
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(shapely.union_all(runs)) for ring in part.interiors]
    return np.array([hole.centroid.coords[0] for hole in holes if hole.area > 10])


def tiling_laid_over(lines, result):
    """The tiles of tiling.json in pixels, as a flat picture seen in the perspective that best fits the lines' cells.

    It is found by iterated closest points, so it owes nothing to the viewer's camera.
    """
    tiles, cells = tile_corners(result.folder) * [1, -1], cells_within(lines)
    cells = cells[cells[:, 1].argsort()[: len(tiles)]]  # any further ones lie between a lattice's legs
    laid = (tiles - tiles.mean(axis=(0, 1))) * cells.std(axis=0) / tiles.mean(axis=1).std(axis=0) + cells.mean(axis=0)
    flat = np.insert(tiles, 2, 1, axis=2)
    for keep in np.linspace(1, 0.7, 20):  # the foot spoils some cells
        gaps = np.linalg.norm(cells[:, None] - laid.mean(axis=1), axis=2)
        kept = gaps.min(axis=1) <= np.quantile(gaps.min(axis=1), keep)
        source, (x, y) = flat.mean(axis=1)[gaps.argmin(axis=1)[kept]], cells[kept].T[..., None]
        equations = np.block([[source, 0 * source, -x * source[:, :2]], [0 * source, source, -y * source[:, :2]]])
        homography = np.append(np.linalg.lstsq(equations, np.vstack([x, y]))[0], 1).reshape(3, 3)
        seen = flat @ homography.T
        laid = seen[..., :2] / seen[..., 2:]
    return laid


def assert_draws_the_tiling(lines, result, spared=0):
    """Every edge is drawn, and nothing else is, above the lowest `spared` share of the tiling."""
    tiles = tiling_laid_over(lines, result)
    ends = np.roll(tiles, 1, axis=1)
    edge = np.linalg.norm(ends - tiles, axis=2).mean()
    x, y = np.linspace(tiles, ends, 9).reshape(-1, 2).astype(int).T
    assert edge > 25 and lines[y, x].mean() > 0.99, "edges are missing"

    shifts = np.linalg.norm(cells_within(lines)[:, None] - tiles.mean(axis=1), axis=2).min(axis=1)
    assert np.median(shifts) < 0.005 * edge, "the tiles are distorted"

    drawn = np.argwhere(lines)[:, ::-1] + 0.5
    drawn = drawn[drawn[:, 1] < y.max() - spared * np.ptp(y)]
    strays = shapely.distance(shapely.multilinestrings(shapely.linearrings(tiles)), shapely.points(drawn))
    assert np.mean(strays < 0.13 * edge) > 0.99, "more is drawn than the edges"


@pytest.mark.parametrize("painter", PAINTERS)
def test_a_lattice_opens_beside_its_shadow_which_is_the_tiling(visit, lattice, painter):
    has_eye = read_model(lattice)["eye"] is not None
    viewer = visit(lattice, painter, size=(1400, 860))
    red, green, blue, opacity = np.moveaxis(viewer.pixels(), 2, 0)
    shadow = (red < 150) & (red >= blue) & (red < blue + 12) & (opacity == 255)
    assert_draws_the_tiling(shadow, lattice, spared=0.25)

    struts = (blue > red + 50) & (opacity == 255)
    torch = (red > green + 15) & (green > blue + 50) & (opacity == 255)
    assert struts.sum() > 3000 and not struts[[0, -1]].any() and not struts[:, [0, -1]].any()
    assert torch.any() == ("from 50 cm away" in viewer.caption()) == has_eye
    assert "its shadow" in viewer.caption()

    pixels = viewer.click("Go to the viewpoint")
    assert not (covered(pixels) & (pixels[..., :3].max(axis=2) < 80)).any(), "the shadow or the torch is in the way"
    if has_eye:
        assert_draws_the_tiling(pixels[..., 2] > pixels[..., 0] + 30, lattice, spared=0.25)


@pytest.mark.parametrize("painter", PAINTERS)
def test_a_crate_shows_bright_lines_on_dark_cells(visit, crate, painter):
    viewer = visit(crate, painter, size=(800, 900))
    pixels = viewer.press("v")
    lines = pixels[..., :3].min(axis=2) > 70
    assert_draws_the_tiling(lines, crate)
    assert covered(pixels)[tuple(cells_within(lines).astype(int).T[::-1])].all(), "the pale backdrop shows through"
    assert "something dark" in viewer.caption()


def test_the_controls_suit_an_open_print(visit, lattice):
    viewer = visit(lattice, "plain")
    opening, advice = viewer.pixels(), viewer.caption()
    tinted = abs(viewer.press("n") - opening).max(axis=2) > 0
    assert viewer.caption() == "The model" and (tinted == (opening[..., 2] > opening[..., 0] + 50)).all()

    viewer.click("Next step")
    assert viewer.caption().startswith("Step 1 of")
    assert (viewer.click("Step before") == opening).all() and viewer.caption() == advice

    viewer.click("Bare surface")
    viewer.press("n")
    assert re.fullmatch(r"Tile 0, (wide|narrow)", viewer.caption())
