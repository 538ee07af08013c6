"""The page in a real browser, against a real `fabricate serve`. Each step waits for a state, and never for a time."""

import io
import json
import re
import shlex
import subprocess
import sys
import zipfile
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest
import shapely
from held_clock import HELD_CLOCK, headline_after
from PIL import Image
from playwright.sync_api import expect
from readback import plane

import fabricate

PATIENCE_MS = 90_000  # for a slow and busy machine; a passing test never waits this long
DESK = {"width": 1200, "height": 700}
PHONE = {"width": 390, "height": 780}
MARKUP = '<img src=x onerror="document.title=1"><b>Mine</b>'
LOGO = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="40"/><path d="M0 0H60V20H0Z"/></svg>'
# The browser logs each refusal: of a bad value, or of a slow preview that gave way to the next.
REFUSED = re.compile("the server responded with a status of (400|409)")
WIDTHS = "images => Promise.all(images.map(image => image.decode().then(() => image.naturalWidth)))"
POINTS = "polygons => polygons.map(polygon => [...polygon.points].map(({x, y}) => [x, y]))"
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "fabricate", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://[\w.]+:\d+", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture
def page(browser, address):
    """A new tab. Its test fails if a script throws, the console shows an error, or the page asks another host."""
    page = browser.new_page(base_url=address, viewport=DESK, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MS)
    messages, crashes, requests = [], [], []
    page.on("console", lambda message: messages.append(message))
    page.on("pageerror", lambda error: crashes.append(error))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    page.close()
    assert crashes == []
    errors = [message.text for message in messages if message.type == "error"]
    assert [error for error in errors if not REFUSED.search(error)] == []
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []


def visit(page, template, values=None):
    page.goto("/?" + urlencode({"template": template, **(values or {})}))


def row(page, key):
    return page.locator(f'.field[data-key="{key}"]')


def field(page, key):
    return page.locator(f'[id="field-{key}"]')


def in_address(page):
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))


def expect_tiles(page, count):
    expect(page.locator("#facts dd").first).to_have_text(re.compile(rf"^{count} \("))


def saved(page, link, folder):
    with page.expect_download() as download:
        link.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def is_start_of_build(response):
    return response.request.method == "POST" and response.url.endswith("/api/builds")


def expect_cancelled(page, started, action):
    """The action must end, on the server, the build that this response started."""
    path = f"/api/builds/{started.json()['id']}"
    with page.expect_response(lambda response: response.request.method == "DELETE" and response.url.endswith(path)):
        action()
    assert page.request.get(path).json()["state"] == "cancelled"


def tab_to(page, target):
    for _ in range(60):  # more stops than the page has while its sections are folded
        page.keyboard.press("Tab")
        if target.evaluate("target => target === document.activeElement"):
            return
    pytest.fail(f"The Tab key never reaches {target}")


def edit(page, action):
    """Do something in the editor, and wait until the page has taken over the other tiles."""
    before = page.url
    action()
    expect(page).not_to_have_url(before)


def built_tiles(page, folder):
    """The tiles in the page's download, each as the set of its lattice points. The editor must show just those."""
    with zipfile.ZipFile(saved(page, page.get_by_role("link", name="ZIP"), folder)) as zipped:
        tiling = json.loads(zipped.read("tiling.json"))
    corners = np.array(tiling["vertices"])[tiling["tiles"]]

    expect(page.locator(".editor")).to_have_attribute("aria-busy", "false")
    drawn = page.locator(".editor-tile").evaluate_all(POINTS)
    assert np.multiply(drawn, (1, -1)) == pytest.approx(plane(corners), abs=0.001)
    return {frozenset(map(tuple, tile)) for tile in corners.tolist()}


def region(tiles):
    return shapely.union_all([shapely.MultiPoint(plane(list(tile))).convex_hull for tile in tiles], grid_size=1e-6)


def test_from_the_gallery_to_the_same_files_as_the_command_line_gives(page, picture, run, tmp_path):
    page.goto("/")
    expect(page.locator("#cards img")).to_have_count(len(fabricate.templates()))
    assert min(page.locator("#cards img").evaluate_all(WIDTHS)) > 0
    page.get_by_role("link", name="Classroom").click()
    expect_tiles(page, 60)

    # A change shows in the preview, the address and the command.
    page.get_by_label("Number of tiles", exact=True).fill("12")
    expect_tiles(page, 12)
    assert in_address(page) == {"template": "classroom", "tiling.tiles": "12"}
    expect(page.locator("#command")).to_have_text("fabricate build classroom --tiles 12")

    # A bad value is refused beside its field, nothing can be downloaded for it, and one click cures it.
    field(page, "surface.edge").fill("300")
    refusal = row(page, "surface.edge").get_by_role("alert")
    expect(refusal).to_contain_text("too large for the page")
    expect(page.locator("#download")).to_be_hidden()
    offer = refusal.get_by_role("button").inner_text()
    refusal.get_by_role("button").click()
    expect(refusal).to_be_empty()
    assert field(page, "surface.edge").input_value() in offer
    expect(field(page, "surface.edge")).to_be_focused()
    row(page, "surface.edge").get_by_role("button", name="Reset").click()
    expect(field(page, "surface.edge")).to_have_value("25")

    with page.expect_file_chooser() as chooser:
        field(page, "paper.picture").click()
    chooser.value.set_files(picture)
    expect(page.locator("#command")).to_contain_text("paper.picture=p.jpg")

    page.get_by_role("button", name="Edit tiles").click()
    expect(row(page, "tiling.seed")).to_be_visible()
    page.locator(".editor-ghost").last.click()
    expect_tiles(page, 13)
    expect(row(page, "tiling.seed")).to_be_hidden()
    saved(page, page.get_by_role("link", name="Save the tiling file"), tmp_path)

    # A long build is not started unasked, and can be cancelled.
    page.get_by_role("button", name="Model", exact=True).click()
    field(page, "tiling.tiles").fill("2000")
    expect_tiles(page, "2,000")
    expect(page.locator("#status")).to_contain_text("Make the files")
    with page.expect_response(is_start_of_build) as started:
        page.get_by_role("button", name="Make the files").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect_cancelled(page, started.value, page.get_by_role("button", name="Cancel").click)
    expect(page.locator("#status")).to_have_text("The build was cancelled.")

    # The back button brings the edited tiling back, and the light build starts by itself.
    page.go_back()
    expect_tiles(page, 13)
    net = saved(page, page.locator("#download"), tmp_path)
    archive = saved(page, page.get_by_role("link", name="ZIP"), tmp_path)
    expect(page.locator("#cost")).to_contain_text("of A4")
    page.get_by_role("button", name="Pages").click()
    assert min(page.locator("#pages li:first-child img").evaluate_all(WIDTHS)) > 0

    # The command runs in the folder that holds the picture and the saved tiling.
    _, *arguments = shlex.split(page.locator("#command").inner_text())
    assert run(*arguments, "-o", "built")[0] == 0
    built = tmp_path / "built"
    files = {path.relative_to(built).as_posix(): path.read_bytes() for path in built.rglob("*") if path.is_file()}
    assert net.read_bytes() == files["paper/net.pdf"]
    assert page.locator("#pages img").count() == len(list(built.glob("paper/page-*.svg")))
    with zipfile.ZipFile(archive) as zipped:
        assert {name: zipped.read(name) for name in zipped.namelist()} == files


def test_the_editor_flips_removes_and_adds_and_each_undo_takes_one_edit_back(page, tmp_path):
    visit(page, "paper-model", {"products": "viewer"})
    page.get_by_role("button", name="Edit tiles").click()
    undo = page.get_by_role("button", name="Undo")
    expect(undo).to_be_disabled()
    first = built_tiles(page, tmp_path)

    page.get_by_role("button", name="Flip", exact=True).click()
    edit(page, page.get_by_role("button", name="Flip hexagon 1", exact=True).click)
    flipped = built_tiles(page, tmp_path)
    assert len(first - flipped) == len(flipped - first) == 3
    assert region(first - flipped).equals(region(flipped - first))

    page.get_by_role("button", name="Add or remove").click()
    edit(page, page.locator(".editor-ghost").last.click)
    larger = built_tiles(page, tmp_path)
    assert larger > flipped and len(larger) == len(flipped) + 1

    edit(page, page.locator(".editor-tile").first.click)
    smaller = built_tiles(page, tmp_path)
    assert smaller < larger and len(smaller) == len(larger) - 1

    edit(page, undo.click)
    assert built_tiles(page, tmp_path) == larger
    edit(page, lambda: undo.press("Control+z"))
    assert built_tiles(page, tmp_path) == flipped
    edit(page, undo.click)
    assert built_tiles(page, tmp_path) == first
    assert in_address(page) == {"template": "paper-model", "products": "viewer"}
    expect(undo).to_be_disabled()


def test_the_editor_zooms_in_and_out(page):
    visit(page, "paper-model", {"products": "viewer", "tiling.tiles": "200"})
    page.get_by_role("button", name="Edit tiles").click()
    tile = page.locator(".editor-tile").first
    width = tile.bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").click()
    assert tile.bounding_box()["width"] > 1.5 * width
    page.get_by_role("button", name="Zoom out").click()
    assert tile.bounding_box()["width"] == pytest.approx(width)


def test_the_keyboard_alone_leads_to_an_stl(page):
    page.goto("/")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    tab_to(page, page.get_by_role("link", name="Quick print"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_be_focused()
    tab_to(page, field(page, "tiling.tiles"))
    page.keyboard.type("15")
    expect_tiles(page, 15)

    # The focus passes from "Make the files" through "Cancel" to "Download".
    tab_to(page, page.locator("#action > .button:visible").first)
    expect(page.locator("#download")).to_be_focused()
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    stl = download.value.path().read_bytes()
    triangles = int.from_bytes(stl[80:84], "little")
    assert triangles > 2 * 15
    assert len(stl) == 84 + 50 * triangles

    # Both keys were one step for the back button.
    page.go_back()
    expect(field(page, "tiling.tiles")).to_have_value("60")
    page.go_back()
    expect(page.locator("#gallery")).to_be_visible()


def test_on_a_phone_a_folded_refusal_and_the_preview_are_both_in_sight(page):
    def overflow():
        return page.evaluate("document.documentElement.scrollWidth") - PHONE["width"]

    page.set_viewport_size(PHONE)
    page.goto("/")
    expect(page.locator("#cards a").first).to_be_in_viewport()
    assert overflow() <= 0

    visit(page, "table-exhibit", {"exhibit.gap": "wide"})
    expect(field(page, "exhibit.gap")).to_be_focused()
    page.locator("summary", has_text="Exhibit").click()
    expect(field(page, "exhibit.gap")).to_be_hidden()
    page.get_by_role("button", name="Show me").click()
    expect(field(page, "exhibit.gap")).to_be_focused()
    expect(field(page, "exhibit.gap")).to_have_attribute("aria-invalid", "true")
    model = page.locator("#viewer canvas").first.bounding_box()
    refused = row(page, "exhibit.gap").bounding_box()
    action = page.locator("#action").bounding_box()
    assert model["y"] == 0
    assert PHONE["height"] / 4 < model["height"] <= refused["y"] <= action["y"] - refused["height"]

    field(page, "exhibit.gap").fill("0.6")
    expect_tiles(page, 35)
    expect(page.locator("#viewer canvas").first).to_be_in_viewport(ratio=0.99)
    page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    assert overflow() <= 0
    unnamed = re.findall(r"- (?:textbox|combobox|checkbox|button|link)(?! \").*", page.locator("body").aria_snapshot())
    assert unnamed == []
    page.get_by_role("button", name="Edit tiles").click()
    expect(page.locator(".editor-tile")).to_have_count(35)
    assert overflow() <= 0


def test_a_dropped_project_opens_and_its_markup_stays_text(page):
    page.goto("/")
    expect(page.locator("#gallery")).to_be_visible()
    project = f"title = '{MARKUP}'\nproducts = ['viewer']\n[tiling]\ntiles = 9\n"
    page.evaluate(DROP, ["mine.toml", project])
    expect_tiles(page, 9)
    page.reload()
    expect(page.locator("#download")).to_be_visible()
    expect(field(page, "title")).to_have_value(MARKUP)
    expect(page.locator("#command")).to_contain_text(MARKUP)
    expect(row(page, "paper.page")).to_be_hidden()

    field(page, "surface.edge").fill("<b>wide</b>")
    expect(row(page, "surface.edge").get_by_role("alert")).to_contain_text("<b>wide</b>")
    page.evaluate(DROP, ["<b>notes.json", "no tiling"])
    expect(page.locator("#notice")).to_contain_text("notes.json")
    assert page.locator("img[src=x], b:text('Mine'), b:text('wide'), b:text('notes')").count() == 0


def test_a_refused_file_leaves_the_model_and_its_files_as_they_were(page, make, tmp_path):
    visit(page, "paper-model", {"tiling.tiles": "5"})
    expect(page.locator("#download")).to_be_visible()
    before = page.url, page.locator("#download").get_attribute("href")
    notice = page.locator("#notice")

    def give(name, data):
        (tmp_path / name).write_bytes(data)
        page.locator("#any-file").set_input_files(tmp_path / name)
        expect(notice).to_contain_text(f"{name} was taken for")
        assert (page.url, page.locator("#download").get_attribute("href")) == before
        expect(page.locator("#download")).to_be_visible()
        return notice.inner_text()

    blank = io.BytesIO()
    Image.new("RGB", (9, 9)).save(blank, "PDF")
    for name, data in {"logo.svg": LOGO.encode(), "logo.pdf": blank.getvalue()}.items():
        assert re.search("taken for a tiling.*save it as PNG", give(name, data), re.DOTALL)
    assert "save it as PNG" in give("logo.docx", b"PK\x03\x04 a letterhead")
    assert "not a whole JPEG" in give("torn.jpg", b"\xff\xd8\xff\xe0 torn")
    assert "a font" in give("odd.ttf", b"letters")

    # A tiling that this model cannot take as it is comes in only with the cure, when that is asked for.
    apart = json.loads((make(tiles=1, products="viewer").folder / "tiling.json").read_text())
    apart["tiles"].append([corner + 4 for corner in apart["tiles"][0]])
    apart["vertices"] += [[first + 20, *rest] for first, *rest in apart["vertices"]]
    assert "as things are" in give("apart.json", json.dumps(apart).encode())
    page.locator("#offers").get_by_role("button", name="Keep the largest part").click()
    expect(notice).to_have_text("apart.json is now used as a tiling.")
    expect_tiles(page, 1)


def test_a_file_dropped_on_a_refused_model_is_kept_until_that_is_mended(page, picture):
    visit(page, "paper-model", {"tiling.tiles": "5", "surface.edge": "wide"})
    expect(field(page, "surface.edge")).to_have_attribute("aria-invalid", "true")
    page.locator("#any-file").set_input_files(picture)
    expect(page.locator("#notice")).to_contain_text("is kept as a picture, but the model cannot be shown yet")
    expect(page.locator("#download")).to_be_hidden()

    row(page, "surface.edge").get_by_role("button", name="Reset").click()
    expect(page.locator("#command")).to_contain_text(f"paper.picture={picture.name}")


def test_a_file_too_slow_to_preview_can_still_be_built_and_seen(page, tmp_path):
    visit(page, "paper-model", {"products": "viewer"})
    expect_tiles(page, 20)
    too_slow = {"message": "This takes too long.", "setting": None, "cure": {}}
    page.route("**/api/preview", lambda route: route.fulfill(status=400, json=too_slow))
    fabricate.write_tiling(fabricate.generate(7), tmp_path / "slow.json")
    page.locator("#any-file").set_input_files(tmp_path / "slow.json")
    expect(page.locator("#notice")).to_contain_text("is kept as a tiling, but the model cannot be shown yet")

    def build():
        expect(page.locator("#refusal")).to_have_text(too_slow["message"])
        page.get_by_role("button", name="Make the files").click()
        assert "-7-tiles-" in saved(page, page.locator("#download"), tmp_path).name

    # The figures and the command of the 20 tiles must not pass for those of the 7.
    build()
    assert not page.locator("#facts").is_visible() and not page.locator("#command").is_visible()

    # With no earlier model, the built one still takes the stage.
    page.reload()
    build()
    assert page.locator("#viewer canvas").first.is_visible()


@pytest.mark.parametrize("window", [DESK, PHONE], ids=["desk", "phone"])
def test_a_dropped_picture_brings_its_frame_into_sight(page, picture, window):
    page.set_viewport_size(window)
    visit(page, "paper-model", {"tiling.tiles": "3"})
    expect_tiles(page, 3)
    page.locator("#any-file").set_input_files(picture)
    expect(page.get_by_role("application", name="The picture's place")).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("slider", name="Zoom")).to_be_in_viewport(ratio=0.99)


def test_a_drawing_that_holds_tiles_and_a_picture_that_nothing_shows_are_told_so(page, picture, tmp_path):
    visit(page, "quick-print", {"products": "viewer"})
    fabricate.write_tiling(fabricate.generate(7), tmp_path / "star.svg")
    page.locator("#any-file").set_input_files(tmp_path / "star.svg")
    expect(page.locator("#notice")).to_contain_text(re.compile("now used as a tiling.*save it as PNG", re.DOTALL))
    expect_tiles(page, 7)

    page.locator("#any-file").set_input_files(picture)
    expect(page.locator("#notice")).to_contain_text("has no effect")
    expect(page.locator("#notice")).not_to_contain_text("now used")


def test_the_lesson_leads_the_gallery_and_its_worksheet_is_as_large_as_its_net(page, tmp_path):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto("/")
    first = page.locator("#cards a").first
    expect(first).to_contain_text(re.compile(r"^Lesson.*1 sheet of A4.*about \d+ minutes"))
    first.click()
    for key in ("paper.page", "paper.frame", "paper.teams"):
        expect(row(page, key)).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("checkbox", name="3D print")).to_be_in_viewport(ratio=1)

    net, worksheet = page.locator("#download"), page.get_by_role("link", name="Worksheet")
    assert saved(page, net, tmp_path).name.endswith("_net.pdf")
    assert re.fullmatch(r"lesson-10-tiles-A4-\w+_paper_lesson\.pdf", saved(page, worksheet, tmp_path).name)
    assert worksheet.bounding_box()["width"] == net.bounding_box()["width"]
    expect(worksheet).to_be_in_viewport(ratio=1)
    assert page.locator("#downloads .series a").all_inner_texts() == ["Page 2", "Page 2"]  # as DXF and as SVG

    # The old worksheet must not be offered for new settings.
    field(page, "surface.edge").fill("wide")
    expect(worksheet).to_be_hidden()


def test_the_paper_model_opens_alone_and_one_click_adds_the_print(page):
    visit(page, "paper-model", {"tiling.tiles": "5"})
    expect(page.locator("#download")).to_be_visible()
    expect(page.locator("#results")).not_to_contain_text(re.compile("3D|Filament|STL"))
    expect(page.locator("#command")).to_contain_text("--only paper,viewer")

    page.get_by_role("checkbox", name="3D print").check()
    expect(page.get_by_role("link", name="Guide to the 3D print")).to_be_visible()
    expect(page.locator("#cost h3")).to_have_text(["Paper model", "3D print"])
    expect(page.locator("#command")).to_contain_text("--only paper,print,viewer")


def test_what_an_address_holds_in_vain_is_named(page):
    visit(page, "castle")
    expect(page.locator("#notice")).to_contain_text("no model called “castle”")
    expect(page.locator("#gallery")).to_be_visible()

    visit(page, "table-exhibit", {"turrets": "4", "tiling.tiles": "30"})
    expect(page.locator("#notice")).to_contain_text("turrets")
    expect_tiles(page, 30)


def test_a_late_preview_is_dropped_and_a_change_cancels_the_build(page):
    visit(page, "museum")
    expect_tiles(page, 150)
    with page.expect_response(is_start_of_build) as started:
        page.get_by_role("button", name="Make the files").click()
    expect_cancelled(page, started.value, page.get_by_role("button", name="Roll another patch").click)
    expect(page.locator("#command")).to_contain_text(f"--seed {in_address(page)['tiling.seed']}")

    held = []
    page.route("**/api/preview", lambda route: held.append(route), times=1)
    with page.expect_request("**/api/preview"):
        field(page, "tiling.tiles").fill("140")
    field(page, "tiling.tiles").fill("145")
    expect_tiles(page, 145)
    with page.expect_request_finished(lambda request: request == held[0].request):
        held[0].continue_()
    page.evaluate("fetch('/api/catalogue').then(response => response.ok)")  # by now the page has read the late answer
    assert page.locator("#facts dd").first.inner_text().startswith("145 ")


def test_a_note_has_a_button_that_ends_it_in_a_preview_and_in_a_build(page):
    # So many tiles are not built until that is asked for.
    values = {"products": "viewer", "tiling.tiles": "300", "surface.projection": "1,2", "print.nozzle": "0.6"}
    visit(page, "paper-model", values)
    notes = page.locator("#notes li")
    expect(notes).to_have_count(2)
    notes.filter(has_text="no exact picture").get_by_role("button", name="Set “Lift” to μ-projection").click()
    expect(notes).to_have_count(1)
    assert "surface.projection" not in in_address(page)

    page.locator("#make").click()
    expect(page.locator("#download")).to_be_visible()
    notes.get_by_role("button", name="Set “Nozzle” to 0.4 mm").click()
    expect(notes).to_have_count(0)
    assert "print.nozzle" not in in_address(page)


def test_the_opening_waits_for_the_built_model_and_plays_once_for_a_template(page):
    page.emulate_media(reduced_motion="no-preference")
    page.add_init_script(HELD_CLOCK)
    builds = []
    page.route("**/api/builds", lambda route: builds.append(route), times=1)
    with page.expect_request("**/api/builds"):
        visit(page, "lesson")
    assert headline_after(page, 6).startswith("From the side")
    builds[0].continue_()
    expect(page.get_by_role("slider", name="Fold")).to_be_visible()
    assert headline_after(page, 3).startswith("From the side")
    assert headline_after(page, 4).startswith("From the viewpoint")

    page.locator("#viewer canvas").first.press("a")
    with page.expect_response("**/api/preview"):
        page.locator("#dice").click()
    assert headline_after(page, 20).endswith("Go to the viewpoint to see the tiling.")

    page.locator("#back").click()
    page.locator('#gallery a[href*="table-exhibit"]').click()
    expect_tiles(page, 35)
    assert headline_after(page, 3) == "From the side, it looks like rubble."
    assert headline_after(page, 4).startswith("From the viewpoint")


def test_the_lattice_stays_on_while_the_model_changes(page):
    page.goto("/")
    page.locator("#cards a").first.click()
    expect(page.get_by_role("button", name="Paper model", exact=True)).to_be_visible()
    page.get_by_role("button", name="Lattice", exact=True).click()
    letters = page.locator(".viewer-overlay .viewer-letter")
    expect(letters).to_have_count(16)
    field(page, "tiling.tiles").fill("1")
    expect(letters).to_have_count(4)
