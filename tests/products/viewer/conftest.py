import pytest
from visit import PREPARATION, Visit


@pytest.fixture
def visit(browser):
    """Opens a build's viewer. The test fails if its script throws, or if it asks for any other file."""
    pages, faults = [], []

    def open_viewer(result, painter="webgl", size=(520, 660), motion="reduce", script="", touch=False):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, reduced_motion=motion, has_touch=touch)
        pages.append(page)
        page.add_init_script(PREPARATION.replace("PAINTER", painter) + script)
        address = (result.folder / "viewer.html").as_uri()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        assert page.evaluate("!!document.querySelector('canvas').getContext('webgl2')") == (painter == "webgl")
        return Visit(page)

    yield open_viewer
    for page in pages:
        page.close()
    assert not faults
