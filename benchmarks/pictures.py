"""The peak memory of a build with a large photo, beside that of Pillow decoding the same photo and no more."""

import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

# Each photo's ending, mode and options for saving. In full colour, a BMP would be over the limit on a file's size.
PHOTOS = {
    "JPEG": ("jpg", "RGB", {}),
    "PNG": ("png", "RGB", {"compress_level": 1}),
    "WebP": ("webp", "RGB", {"method": 0}),
    "AVIF": ("avif", "RGB", {"speed": 10}),
    "TIFF, on its side": ("tif", "RGB", {"compression": "tiff_adobe_deflate", "tiffinfo": {274: 6, 317: 2}}),
    "GIF": ("gif", "P", {}),
    "BMP, 256 colours": ("bmp", "P", {}),
    "Progressive JPEG": ("jpg", "RGB", {"progressive": True}),
    "Lossless WebP": ("webp", "RGB", {"lossless": True, "method": 0, "quality": 0}),
}
WIDTHS = (300, 700)  # mm; the wider model keeps as many pixels as any does

# Each runs in a process of its own, since a child's peak would count its parent's.
MAKE = """
import ast, sys
from PIL import Image
grain = Image.merge("RGB", [Image.effect_noise((400, 300), 60) for _ in "RGB"])
grain.resize((8000, 6000)).convert(sys.argv[2]).save(sys.argv[1], **ast.literal_eval(sys.argv[3]))
"""
DECODE = "import sys; from PIL import Image; Image.open(sys.argv[1]).load()"

table("48 MP photo", "File, MB", "Pillow alone, MB", *(f"{width} mm wide, MB" for width in WIDTHS), "Ratios to Pillow")
with tempfile.TemporaryDirectory() as folder:
    for name, (ending, mode, options) in PHOTOS.items():
        photo = Path(folder, f"photo.{ending}")
        process(sys.executable, "-c", MAKE, photo, mode, options)
        peer = process(sys.executable, "-c", DECODE, photo).megabytes
        lines = [f"build --only paper --tiles 100 --width {width} --set picture={photo}" for width in WIDTHS]
        ours = [command(line, Path(folder, "out")).megabytes for line in lines]
        ratios = ", ".join(f"{each / peer:.2f}" for each in ours)
        row(name, round(photo.stat().st_size / 1e6), round(peer), *map(round, ours), ratios)
