"""axe-core, with its usual rules and two more, finds nothing on any screen of the page or in viewer.html."""

import importlib.util
import os

import pytest
from playwright.sync_api import expect
from served import Served

PATIENCE_MS = 90_000  # for a slow and busy machine
WINDOWS = {"desk": {"width": 1280, "height": 800}, "phone": {"width": 390, "height": 780}}
# These are off unless they are asked for, in some versions of axe-core.
MORE_RULES = {"label-content-name-mismatch": {"enabled": True}, "target-size": {"enabled": True}}
UNFOLD = "folds => folds.forEach(fold => fold.open = true)"
SMALL = "/?template=paper-model&tiling.tiles=5"

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def axe():
    if not importlib.util.find_spec("axe_playwright_python"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-playwright-python is not installed")
    return importlib.import_module("axe_playwright_python.sync_playwright").Axe()


@pytest.fixture(scope="module")
def server(axe, tmp_path_factory):
    with Served(tmp_path_factory.mktemp("server")) as served:
        yield served


@pytest.fixture(params=WINDOWS)
def page(request, browser, server):
    page = browser.new_page(base_url=server.url, viewport=WINDOWS[request.param], reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MS)
    yield page
    page.close()


def findings(axe, page):
    """The rule and the element of each violation."""
    violations = axe.run(page, options={"rules": MORE_RULES, "resultTypes": ["violations"]}).response["violations"]
    return [(rule["id"], node["target"], node["failureSummary"]) for rule in violations for node in rule["nodes"]]


def test_the_gallery_and_a_planted_fault(axe, page):
    page.goto("/")
    expect(page.locator("#cards a").first).to_be_visible()
    assert findings(axe, page) == []

    page.locator("#cards img").first.evaluate("image => image.removeAttribute('alt')")
    assert [rule for rule, *_ in findings(axe, page)] == ["image-alt"]


def test_the_workshop_with_its_pages_and_its_editor(axe, page, picture):
    page.goto(f"{SMALL}&products=paper,print,viewer")
    expect(page.locator("#download")).to_be_visible()
    page.locator("#any-file").set_input_files(picture)
    expect(page.locator("#notice")).to_contain_text("now used")
    expect(page.locator("#download")).to_be_visible()
    page.locator("details").evaluate_all(UNFOLD)
    assert findings(axe, page) == []

    page.goto("/?template=lesson")
    expect(page.locator("#second-download")).to_be_visible()
    page.locator("#views").get_by_role("button", name="Pages").click()
    assert findings(axe, page) == []

    page.get_by_role("button", name="Edit tiles").click()
    expect(page.locator(".editor-tile")).to_have_count(10)
    assert findings(axe, page) == []
    page.get_by_role("button", name="Flip", exact=True).click()
    assert findings(axe, page) == []


def test_refusals_and_an_exhibits_settings(axe, page, tmp_path):
    page.goto("/?template=table-exhibit")
    expect(page.locator("#facts")).to_be_visible()
    page.locator("details").evaluate_all(UNFOLD)
    page.get_by_label("Number of tiles", exact=True).fill("5000")
    expect(page.locator(".field .refusal button")).to_be_visible()
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"><circle r="5"/></svg>')
    page.locator("#any-file").set_input_files(tmp_path / "logo.svg")
    expect(page.locator("#notice")).to_contain_text("PNG")
    assert findings(axe, page) == []


def test_the_viewer_file(axe, page, make):
    page.goto((make(tiles=5, formats="html,obj").folder / "viewer.html").as_uri())
    expect(page.locator("canvas").first).to_be_visible()
    assert findings(axe, page) == []

    for key, drawn in [("n", "seam"), ("l", "axis"), ("e", "chosen-words")]:  # a piece, the lattice, and an edge of it
        page.locator("canvas").press(key)
        expect(page.locator(f"g.viewer-{drawn}").first).to_be_visible()
        assert findings(axe, page) == []
