"""Milliseconds a frame at 10,000 tiles in headless Chromium, which has no graphics card to draw with."""

import os
import re
import tempfile
from pathlib import Path

from measure import command, process, row, table

FLAGS = "--headless --disable-quic --no-first-run --disable-background-networking --disable-component-update"
FLAGS += " --disable-sync --window-size=900,900 --enable-unsafe-swiftshader --dump-dom"
# Reading a pixel back waits until the frame is really drawn.
SPIN = """<script>
function frame() {
  state.turn += 0.02;
  draw();
  if (gl) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  else canvas.getContext("2d").getImageData(0, 0, 1, 1);
}
frame();
const started = performance.now();
for (let n = 0; n < 40; n++) frame();
document.body.dataset.frame = (performance.now() - started) / 40;
</script></body>"""


def frame_time(page, painter):
    sandbox = ["--no-sandbox"] * (os.geteuid() == 0)
    output = process(
        "chromium", *FLAGS.split(), *sandbox, painter, f"--user-data-dir={page.parent}/p", page.as_uri()
    ).output
    return float(re.search(r'data-frame="([\d.]+)"', output)[1])


with tempfile.TemporaryDirectory() as scratch:
    command("build --tiles 10000 --only viewer", scratch)
    page = Path(scratch, "viewer.html")
    page.write_text(page.read_text().replace("</body>", SPIN))
    webgl, plain = (frame_time(page, painter) for painter in ("--use-angle=swiftshader", "--disable-3d-apis"))
    table("Viewer", "WebGL in software, ms", "2D canvas, ms", "Ratio")
    row("10,000 tiles", webgl, plain, webgl / plain)
