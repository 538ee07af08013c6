"""The unzipped ZIP, used as a teacher would use it. What it makes is read back on this side of Wine."""

import base64
import json
import re
import shutil
import zipfile
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from pictures import assert_picture_resolves
from PIL import Image
from playwright.sync_api import expect
from readback import pdf_texts, tile_corners
from reportlab.pdfgen.canvas import Canvas
from scissors import assert_buildable
from served import Served, wait_for
from wine import LONGEST_WAIT, read_until

CTRL_BREAK, CLOSE, SHUTDOWN = 1, 2, 6  # Windows' numbers for a console's events
SLOW = {"tiling.tiles": "5000", "products": "paper", "paper.effort": "best"}
DROP = """([name, base64]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""
USE_EVERY_LIBRARY = """
import importlib, pkgutil, fabricate, fpdf.bidi, webp
from PIL import features
for module in pkgutil.walk_packages(fabricate.__path__, "fabricate."):
    if module.name != "fabricate.__main__":
        importlib.import_module(module.name)
assert all(map(features.check, ["avif", "webp", "littlecms2", "libtiff"]))
fabricate.build("table-exhibit", "exhibit", settings={"tiling.tiles": 5})
"""


class Launched(Served):
    """The server that a double click starts, at the address that it gave to the browser."""

    def __init__(self, wine, **variables):
        self.process = wine.double_click(wine.folder / "Start fabricate.cmd", **variables)
        printed = read_until(self.process, "Ctrl-C")
        self.url = wait_for(lambda: wine.opened.exists() and wine.opened.read_text().strip())
        self.port = urlsplit(self.url).port
        assert self.url in printed


@pytest.fixture
def other_python(wine, tmp_path):
    """Variables that lead to another Python's files, any of which would end a process that loaded it."""
    for folder in (tmp_path / "other", tmp_path / "other/Python312/site-packages"):
        folder.mkdir(parents=True)
        for name in ("sitecustomize.py", "usercustomize.py", "numpy.py", "other.pth"):
            (folder / name).write_text("import os; os._exit(7)\n")
    return dict.fromkeys(["PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE"], wine.path(tmp_path / "other"))


def allow_slow_previews(wine):
    """The page gives up on a preview after some seconds, which Wine on a busy machine may need to start a child."""
    with (wine.folder / "program/packages/fabricate/web/jobs/quick_worker.py").open("a") as source:
        source.write(f"MOST_SECONDS = {LONGEST_WAIT}\n")


def built(folder):
    return SimpleNamespace(folder=folder, report=json.loads((folder / "report.json").read_text("utf-8")))


def drawn(result, path):
    """A PDF of the build's tiles."""
    canvas = Canvas(str(path))
    for tile in 300 + 40 * tile_corners(result.folder):
        canvas.lines([(*tile[k - 1], *tile[k]) for k in range(4)])
    canvas.save()
    return path


def saved(page, link, path):
    with page.expect_download() as download:
        link.click()
    download.value.save_as(path)
    return path


def expect_tiles(page, count):
    expect(page.locator("#facts dd").first).to_have_text(re.compile(rf"^{count} \("), timeout=LONGEST_WAIT * 1000)


def send(wine, event):
    """Give the event to every Python, and say how many there were."""
    return int(wine.run(wine.python, wine.path(Path(__file__).with_name("console_event.py")), event))


def end_by(wine, ending):
    if ending == "log-off":
        wine.run("wineboot", "--end-session")
    else:
        assert send(wine, ending) > 0


def test_the_command_builds_a_model_that_folds_up(wine, other_python, tmp_path):
    (tmp_path / "fabricate.py").write_text("raise SystemExit(7)")  # nor does the current folder disturb it
    command = ["cmd", "/c", "fabricate", "build"]
    options = {"cwd": tmp_path, "WINEPATH": wine.path(wine.folder), **other_python}
    wine.run(*command, "--tiles", "8", "--width", "9 cm", "-o", "mon modèle", **options)
    result = built(tmp_path / "mon modèle")
    assert result.report["tiles"] == 8
    assert_buildable(result)

    refused = wine.start(*command, "--tiles", "many", **options)
    assert "many" in refused.communicate(timeout=LONGEST_WAIT)[0] and refused.returncode == 2


def test_nothing_that_we_use_was_left_out(wine, tmp_path):
    (tmp_path / "use.py").write_text(USE_EVERY_LIBRARY)
    wine.run(wine.python, "use.py", cwd=tmp_path)
    assert built(tmp_path / "exhibit").report["tiles"] == 5
    drawing = next(tmp_path.glob("exhibit/**/*.dxf"))
    assert "ENTITIES" in drawing.read_text("utf-8")


def test_from_a_double_click_to_a_printable_pdf(wine, other_python, browser, picture, make, tmp_path):
    allow_slow_previews(wine)
    server = Launched(wine, **other_python)
    page = browser.new_page(viewport={"width": 1000, "height": 600}, reduced_motion="reduce")
    page.set_default_timeout(LONGEST_WAIT * 1000)
    crashes = []
    page.on("pageerror", lambda error: crashes.append(error))
    page.goto(server.url)
    page.locator("a[href*='template=paper-model']").click()
    expect_tiles(page, 20)
    page.get_by_label("Number of tiles", exact=True).fill("7")
    expect_tiles(page, 7)

    # A worker reads a PDF in a child process of its own.
    drawing = drawn(make(tiling__tiles=10, products=["viewer"]), tmp_path / "ten tiles.pdf")
    photo = tmp_path / "mon été.png"
    Image.open(picture).rotate(-90).save(photo)
    page.evaluate(DROP, [drawing.name, base64.b64encode(drawing.read_bytes()).decode()])
    expect_tiles(page, 10)
    page.evaluate(DROP, [photo.name, base64.b64encode(photo.read_bytes()).decode()])
    page.locator("#command", has_text=photo.name).wait_for(state="attached")

    net = saved(page, page.locator("#download"), tmp_path / "net.pdf")
    with zipfile.ZipFile(saved(page, page.get_by_role("link", name="ZIP"), tmp_path / "all.zip")) as zipped:
        zipped.extractall(tmp_path / "all")
    command = page.locator("#command").text_content()
    page.close()
    assert crashes == []
    assert net.read_bytes() == (tmp_path / "all/paper/net.pdf").read_bytes()
    assert "10 tiles" in pdf_texts(net)[0]
    assert_picture_resolves(built(tmp_path / "all"), "net.pdf")

    # The command that the page shows gives the same PDF, when it is run in the ZIP's folder.
    shutil.copy(drawing, wine.folder)
    shutil.copy(photo, wine.folder)
    wine.run("cmd", "/c", "%PASTED%", cwd=wine.folder, PASTED=f"{command} -o pasted")
    assert (wine.folder / "pasted/paper/net.pdf").read_bytes() == net.read_bytes()


@pytest.mark.parametrize(
    ("name", "is_broken", "advice"),
    [
        ("Start fabricate.cmd", False, "Extract All"),
        ("Start fabricate.cmd", True, "Extract the ZIP again"),
        ("fabricate.cmd", False, 'double-click "Start fabricate"'),
    ],
)
def test_a_launcher_that_cannot_start_says_why_and_waits(wine, tmp_path, name, is_broken, advice):
    shutil.copy(wine.folder / name, tmp_path)  # as Explorer does with a file in a ZIP
    if is_broken:
        (tmp_path / "program").mkdir()
        shutil.copy(wine.python, tmp_path / "program")
    window = wine.double_click(tmp_path / name)
    assert advice in read_until(window, "Press any key")
    assert window.poll() is None
    window.communicate("\n", timeout=LONGEST_WAIT)
    assert window.returncode != 0


@pytest.mark.parametrize("ending", [CLOSE, CTRL_BREAK, "log-off"], ids=["close", "break", "log-off"])
def test_the_server_leaves_nothing_when_it_is_ended_during_a_build(wine, ending):
    server = Launched(wine)
    build = server.post("/api/builds", values=SLOW).json["id"]
    wait_for(lambda: server.status(build)["stage"] not in ("Starting", "Waiting for another build"))
    assert list(wine.temporary.glob("fabricate-*/builds/*"))
    end_by(wine, ending)
    printed, _ = server.process.communicate("\n", timeout=LONGEST_WAIT)  # which waits for all that share its pipes
    assert list(wine.temporary.iterdir()) == []
    assert "Traceback" not in printed


@pytest.mark.parametrize("ending", [CLOSE, SHUTDOWN], ids=["close", "shutdown"])
def test_a_build_that_is_ended_leaves_no_folder(wine, tmp_path, ending):
    settings = [f"--set={key}={value}" for key, value in SLOW.items()]
    build = wine.start(wine.python, "-m", "fabricate", "build", *settings, "-o", "out", cwd=tmp_path)
    wait_for(lambda: any(path.is_file() and path.stat().st_size for path in tmp_path.rglob("*")))
    end_by(wine, ending)
    assert build.communicate(timeout=LONGEST_WAIT)[0] == "Interrupted.\n"
    assert list(tmp_path.iterdir()) == []
