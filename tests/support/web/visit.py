"""A visit to viewer.html in a real browser."""

import base64
import io
import re

import numpy as np
from PIL import Image

PAINTERS = ["webgl", "plain"]
# Keeps each frame so that it can be read, counts the frames, and may hide WebGL.
PREPARATION = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) {
  return kind !== "2d" && "PAINTER" === "plain" ? null : getContext.call(this, kind, { preserveDrawingBuffer: true });
};
const ask = requestAnimationFrame.bind(window);
window.framesAsked = 0;
window.requestAnimationFrame = (draw) => (framesAsked++, ask(draw));
window.settled = () => new Promise((done) => ask(() => ask(done)));"""
READ_LABELS = """(groups) => groups.map((group) => {
  const { x, y, width, height } = group.getBBox();
  return { words: group.textContent, kind: group.getAttribute("class"), box: [x, y, x + width, y + height] };
})"""


class Visit:
    def __init__(self, page):
        self.page = page
        self.canvas = page.locator("canvas")

    def pixels(self):
        """Red, green, blue and opacity. The backdrop is clear."""
        url = self.canvas.evaluate("async (canvas) => (await settled(), canvas.toDataURL())")
        return np.array(Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))).convert("RGBA"), int)

    def press(self, *keys):
        self.canvas.focus()
        for key in keys:
            self.page.keyboard.press(key)
        return self.pixels()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).dispatch_event("click")
        return self.pixels()

    def slide(self, name, value):
        self.page.get_by_role("slider", name=name).fill(str(value))
        return self.pixels()

    def caption(self):
        return self.page.locator(".viewer-caption").inner_text()

    def headline(self):
        self.page.evaluate("settled()")
        return self.page.locator(".viewer-headline").inner_text().strip()

    def strokes(self, kind):
        """The two ends of each line of this kind in the overlay, in pixels. A dot's are the same."""
        self.page.evaluate("settled()")
        paths = self.page.locator(f"path.viewer-{kind}").evaluate_all("(all) => all.map((p) => p.getAttribute('d'))")
        ends = re.findall(r"M(\S+) ([^L]+)L(\S+) ([^LM]+)", "".join(paths))
        return np.array(ends, float).reshape(-1, 2, 2)

    def labels(self, kind):
        """The overlay's labels of this kind: the words, the classes and the bounds of each."""
        self.page.evaluate("settled()")
        return self.page.locator(f"g.viewer-{kind}").evaluate_all(READ_LABELS)


def covered(pixels):
    return pixels[..., 3] > 127
