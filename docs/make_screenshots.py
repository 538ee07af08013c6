"""Retake the pictures of the web page in docs/images/, by using the real page in Chromium."""

import contextlib
import io
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).parent / "images"
WINDOW = {"width": 1280, "height": 860}
QUALITY = 90
PATIENCE = 45_000  # ms for any one step
SETTLING = 1500  # ms for the camera to glide and for pictures to load
SOFTWARE_WEBGL = ["--enable-unsafe-swiftshader"]  # a machine without a graphics card takes the same pictures


@contextlib.contextmanager
def served():
    """The address of a server that runs for the length of the block."""
    command = [sys.executable, "-m", "fabricate", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


def save(page, name, part=None):
    """A picture of the window, or of the part with this selector."""
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(SETTLING)
    shown = page.locator(part) if part else page
    picture = Image.open(io.BytesIO(shown.screenshot())).convert("RGB")
    picture.save(IMAGES / name, quality=QUALITY, method=6)


def show(page, view):
    page.locator("#views").get_by_role("button", name=view).click()


def follow_the_tutorial(page, address):
    page.goto(address)
    page.locator("#cards img").first.wait_for()
    save(page, "page-gallery.webp")

    page.get_by_role("heading", name="Lesson", exact=True).click()
    page.locator("#download").wait_for()
    save(page, "page.webp")

    page.locator("#viewer canvas").press("n")
    page.get_by_role("slider", name="Fold").fill("0.1")
    save(page, "page-fold.webp", "#stage")
    page.locator("#viewer canvas").press("Escape")

    page.get_by_role("button", name="Lattice").click()
    page.locator("#viewer canvas").press("n")
    page.locator("#viewer canvas").press("n")
    save(page, "page-lattice.webp", "#stage")

    show(page, "Pages")
    save(page, "page-pages.webp", "#stage")

    show(page, "Edit tiles")
    page.locator("#editor polygon").first.wait_for()
    save(page, "page-editor.webp")


def main():
    with served() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=SOFTWARE_WEBGL)
        page = browser.new_page(viewport=WINDOW, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE)
        follow_the_tutorial(page, address)
        browser.close()


if __name__ == "__main__":
    main()
