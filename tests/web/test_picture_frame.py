"""The frame in which a picture is dragged and zoomed, in a real browser. What it shows is read from screenshots."""

import base64
import io
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect
from served import Served

import fabricate

PATIENCE_MS = 90_000  # for a slow and busy machine
KEYS = ("paper.picture_zoom", "paper.picture_right", "paper.picture_up")
SIZE, MARK = np.array([900, 600]), np.array([600, 200])  # pixels of the photo
PLACE = "Hidden Cove"
TILING = {"tiling.tiles": "12", "tiling.shape": "rectangle", "products": "paper", "formats": "svg"}

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("server")) as served:
        yield served


@pytest.fixture(scope="module")
def photo(server):
    """The id of a blue photo with a red mark. It is stored on its side, and says where it was taken."""
    image = Image.new("RGB", tuple(SIZE), "blue")
    ImageDraw.Draw(image).ellipse([*(MARK - 30), *(MARK + 30)], "red")
    tags = Image.Exif()
    tags[0x0112] = 6
    tags[0x8825] = {18: PLACE}
    file = io.BytesIO()
    image.rotate(90, expand=True).save(file, "JPEG", exif=tags, comment=PLACE)
    return server.upload("face.jpg", file.getvalue()).json["id"]


@pytest.fixture
def page(browser, server, photo):
    page = browser.new_page(viewport={"width": 390, "height": 780}, has_touch=True, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MS)
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text) if "Security Policy" in message.text else None)
    values = {"template": "paper-model", **TILING, "paper.picture": photo}
    page.goto(f"{server.url}?" + "&".join(f"{key}={value}" for key, value in values.items()))
    expect(page.locator("#download")).to_be_visible()
    yield page
    page.close()
    assert faults == []


def pad(page):
    return page.get_by_role("application", name="The picture's place")


def framing(page):
    values = dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))
    return [float(values.get(key, default)) for key, default in zip(KEYS, (1, 0, 0))]


def mark_and_middle(page):
    """Where the mark is drawn in the window, and where the frame's middle is."""
    pad(page).evaluate("pad => pad.scrollIntoView({block: 'center'})")
    pixels = np.array(Image.open(io.BytesIO(pad(page).screenshot())).convert("RGB"), int)
    rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 2] > 60)
    box = pad(page).bounding_box()
    corner = np.array([box["x"], box["y"]])
    mark = np.mean([columns, rows], axis=1) + 0.5
    return corner + mark, corner + np.array([box["width"], box["height"]]) / 2


def assert_mark_is_in_the_middle(page):
    """Both as it is drawn, and as the settings in the address put it."""
    mark, middle = mark_and_middle(page)
    assert abs(mark - middle).max() < 2.5
    tiling = fabricate.render(settings=TILING | {"products": "viewer"}).files["surface.obj"].decode().splitlines()
    span = np.ptp([[float(word) for word in line.split()[1:3]] for line in tiling if line.startswith("v ")], axis=0)
    zoom, *move = framing(page)
    off_centre = (MARK - SIZE / 2) * (1, -1) * (span / SIZE).max() * zoom / span + move
    assert abs(off_centre).max() < 0.01 * max(zoom, 1)


def test_dragging_and_zooming_put_the_mark_in_the_middle_and_can_be_taken_back(page):
    mark, middle = mark_and_middle(page)
    page.mouse.move(*mark)
    page.mouse.down()
    page.mouse.move(*middle, steps=3)
    assert framing(page) == [1, 0, 0]
    page.mouse.up()
    assert_mark_is_in_the_middle(page)
    dragged = framing(page)

    slider = page.get_by_role("slider", name="Zoom", exact=True)
    slider.click(position={"x": slider.bounding_box()["width"] * 0.65, "y": 20})
    zoom = framing(page)[0]
    assert 1.5 < zoom < 2.5
    assert_mark_is_in_the_middle(page)
    expect(page.locator("#command")).to_contain_text(f"paper.picture_zoom={zoom:g}")

    page.go_back()
    expect(slider).to_have_value("0")
    assert framing(page) == dragged
    page.get_by_role("button", name="Reset: the picture's zoom").click()
    assert "picture_" not in page.evaluate("location.href")
    assert abs(np.subtract(*mark_and_middle(page)) - (mark - middle)).max() < 1


def test_a_finger_drags_it_and_not_the_page(page):
    mark, middle = mark_and_middle(page)
    scrolled = page.evaluate("scrollY")
    screen = page.context.new_cdp_session(page)
    for kind, points in (("touchStart", [mark]), ("touchMove", [middle]), ("touchEnd", [])):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    page.wait_for_url("**/*picture_right*")
    assert page.evaluate("scrollY") == scrolled
    assert_mark_is_in_the_middle(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_arrow_keys_are_one_step_back_and_typed_values_move_it_too(page):
    for key in ("ArrowLeft", "ArrowLeft", "Shift+ArrowUp"):
        pad(page).press(key)
    assert framing(page) == [1, -0.02, 0.1]
    page.go_back()
    assert framing(page) == [1, 0, 0]

    page.locator("summary", has_text="Picture").click()
    page.get_by_role("textbox", name="Picture zoom").fill("50%")
    expect(page.locator(".picture-frame .figure")).to_have_text("50%")
    page.get_by_role("button", name="Remove: Picture").click()
    expect(pad(page)).to_be_hidden()


def test_the_frames_picture_does_not_say_where_it_was_taken(server, photo):
    url = server.post("/api/preview", values={"paper.picture": photo}).json["frame"]["url"]
    jpeg = base64.b64decode(url.partition(",")[2])
    image = Image.open(io.BytesIO(jpeg))
    assert PLACE.encode() not in jpeg and not image.getexif() and image.width > image.height


def test_a_preview_refuses_a_picture_that_is_off_the_tiling(server, photo):
    refusal = server.post("/api/preview", values={"paper.picture": photo, "paper.picture_up": "10"}).json
    assert "wholly off" in refusal["message"] and refusal["cure"] == {"paper.picture_up": "0"}
