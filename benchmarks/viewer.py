"""Milliseconds a frame at 10,000 tiles in headless Chromium, which has no graphics card to draw with."""

import shutil
import tempfile
from pathlib import Path

from measure import command, row, table
from playwright.sync_api import sync_playwright

WITHOUT_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) {
  return kind === "2d" ? getContext.call(this, kind) : null;
};"""
# Each press of a key asks for a frame, which is drawn at once. Reading a pixel back waits until it is really drawn.
SPIN = """async () => {
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const canvas = document.querySelector("canvas");
  const gl = canvas.getContext("webgl2");
  window.requestAnimationFrame = (draw) => draw();
  function frame() {
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
    if (gl) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    else canvas.getContext("2d").getImageData(0, 0, 1, 1);
  }
  const FRAMES = 20;
  frame();
  const started = performance.now();
  for (let n = 0; n < FRAMES; n++) frame();
  return (performance.now() - started) / FRAMES;
}"""
IN_ONE_PART = "--set width=1000 --set eye=5000 --set bed=2000x2000x2000"
CASES = {
    "Bare surface": "build --tiles 10000 --only viewer",
    "Grooved print": f"build desk-print --tiles 10000 {IN_ONE_PART} --formats html,stl",
}


def frame_time(browser, file, preparation):
    with browser.new_page(viewport={"width": 900, "height": 900}, reduced_motion="reduce") as page:
        page.add_init_script(preparation)
        page.goto(file.as_uri())
        return float(page.evaluate(SPIN))


table("Viewer, 10,000 tiles", "WebGL in software, ms", "Without WebGL, ms", "Ratio")
with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
    )
    for name, line in CASES.items():
        with tempfile.TemporaryDirectory() as scratch:
            command(line, scratch)
            webgl, plain = (frame_time(chromium, Path(scratch, "viewer.html"), first) for first in ("", WITHOUT_WEBGL))
            row(name, webgl, plain, webgl / plain)
