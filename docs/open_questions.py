"""Measure the paper's two open questions: print the tables in maths.md, and draw its plot."""

import lzma
import math
import zlib

import numpy as np
from make_samples import render, save

import fabricate
from fabricate import maths
from fabricate.drawing.page import GREY, Page, Shape, Style, Text, line
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.pdf import pdf_bytes
from fabricate.tiling.generate.shuffle import shuffle

COUNTS = (100, 300, 1000, 3000, 10_000, 30_000)
KINDS = {
    "Matching rules": (lambda n: fabricate.generate(n), "#1b6ca8"),
    "Shuffled, 300 rounds": (lambda n: fabricate.generate(n, method="random"), "#d98e04"),
    "Shuffled, 10,000 rounds": (lambda n: shuffle(fabricate.generate(n), 0, 10_000), "#b23a48"),
    "Grown": (lambda n: fabricate.generate(n, method="grow"), "#2e7d32"),
}


def slab(tiling):
    """How far the surface strays from the mean plane, measured square to it, in tile edges."""
    x1, x2 = tiling.vertices.T[:2]
    return np.ptp(x1 - math.sqrt(5) * x2) / 4


def plot(slabs):
    def at(count, thickness):
        return complex(20 + 45 * math.log10(count / 100), 16 + 36 * math.log10(thickness))

    items = [Text("tiles", 75 + 3j, 4, "middle"), Text("slab, in tile edges", 7 + 56j, 4, "middle", 1j)]
    for thickness in (1, 3, 10, 30, 100):
        items += [line(at(100, thickness), at(30_000, thickness), Style("#cccccc"))]
        items += [Text(str(thickness), at(100, thickness) - 2 - 1j, 3.5, "end", colour=GREY)]
    items += [Text(f"{count:,}", at(count, 1) - 5j, 3.5, "middle", colour=GREY) for count in COUNTS]
    for name, (_, colour) in KINDS.items():
        points = list(map(at, COUNTS, slabs[name]))
        beside = points[-1] + 2 + (1j if name.endswith("300 rounds") else -3j if name.endswith("rounds") else -1j)
        items += [Shape(points, Style(colour, 0.7), False), Text(name, beside, 3.6, colour=colour)]
    save("slab.png", render(pdf_bytes([Page(178, 102, items)], Typeface(), ""), height=460))


slabs, sizes = {}, {}
for name, (make, _) in KINDS.items():
    tilings = [make(count) for count in COUNTS]
    slabs[name] = list(map(slab, tilings))
    bits = maths.to_bits(tilings[-1])
    packed = np.packbits(bits, axis=1).tobytes()
    lengths = (bits.size, 8 * len(zlib.compress(packed, 9)), 8 * len(lzma.compress(packed)))
    cells = [*(slabs[name][k] for k in (2, 4, 5)), *(length / COUNTS[-1] for length in lengths)]
    print(f"| {name} |", " | ".join(f"{cell:.2f}" for cell in cells), "|")
plot(slabs)
large = fabricate.generate(100_000)
deflated = 8 * len(zlib.compress(np.packbits(maths.to_bits(large), axis=1).tobytes(), 9))
print(f"100,000 tiles with matching rules: slab {slab(large):.2f}, {deflated / len(large):.2f} bits a tile deflated")
