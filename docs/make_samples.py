"""Rebuild output_samples/ and the pictures in docs/images/ with the product itself."""

import shutil
from pathlib import Path

import pypdfium2
from PIL import Image

import fabricate
from fabricate.drawing.fonts import Typeface
from fabricate.drawing.page import Box, Page, Text
from fabricate.drawing.pdf import pdf_bytes
from fabricate.drawing.views import camera, front_view, side_view
from fabricate.surface.lifts import lift
from fabricate.tiling.pentagrid import pentagrid

ROOT = Path(__file__).parents[1]
SAMPLES = ("paper-model", "classroom", "desk-print")


def render(pdf, number=0, height=600):
    page = pypdfium2.PdfDocument(pdf)[number]
    return page.render(scale=height / page.get_height()).to_pil().convert("RGB")


def save(name, *images, gap=12):
    strip = Image.new("RGB", (sum(image.width + gap for image in images) - gap, images[0].height), "white")
    left = 0
    for image in images:
        strip.paste(image, (left, 0))
        left += image.width + gap
    strip.quantize(128, dither=Image.Dither.NONE).save(ROOT / "docs/images" / name, optimize=True)


def opening_picture(samples):
    """The classroom model from the side and from the viewpoint, and a page of its net."""
    surface = lift(pentagrid(60), edge=25)
    left, right = Box(4, 14, 232, 112).columns(2, 10)
    items = [*side_view(surface, left, camera(-62, 20)), *front_view(surface, right)]
    for box, caption in ((left, "From the side"), (right, "From the viewpoint")):
        items.append(Text(caption, complex(box.centre.real, 5), 5, "middle"))
    views = render(pdf_bytes([Page(240, 130, items)], Typeface(), ""))
    save("model.png", views, render(samples / "classroom/paper/net.pdf", 1))


def main():
    samples = ROOT / "output_samples"
    shutil.rmtree(samples, ignore_errors=True)
    for name in SAMPLES:
        fabricate.build(name, samples / name)
    (ROOT / "docs/images").mkdir(exist_ok=True)
    opening_picture(samples)
    save("net.png", *(render(samples / "paper-model/paper/net.pdf", number) for number in range(4)))


if __name__ == "__main__":
    main()
