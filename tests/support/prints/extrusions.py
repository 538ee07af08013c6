"""The lines of plastic in some G-code, layer by layer."""

from typing import NamedTuple

import numpy as np


class Layer(NamedTuple):
    top: float
    height: float
    lines: np.ndarray  # each as its two ends, on the printer's bed
    widths: np.ndarray


def layers_in(gcode):
    """Of PrusaSlicer's G-code, without the skirt and the priming line."""
    layers = []
    at = (0.0, 0.0)
    kind, width = "Custom", 0.0
    for line in gcode.splitlines():
        name, _, value = line.partition(":")
        if name == ";Z":
            layers.append((float(value), [], []))
        elif name == ";TYPE":
            kind = value
        elif name == ";WIDTH":
            width = float(value)
        elif line.startswith("G1 "):
            words = {word[0]: float(word[1:]) for word in line.partition(";")[0].split()[1:]}
            to = words.get("X", at[0]), words.get("Y", at[1])
            if words.get("E", 0) > 0 and to != at and kind not in ("Custom", "Skirt/Brim"):
                layers[-1][1].append((at, to))
                layers[-1][2].append(width)
            at = to
    heights = np.diff([top for top, _, _ in layers], prepend=0)
    return [
        Layer(top, height, np.reshape(lines, (-1, 2, 2)), np.array(widths))
        for (top, lines, widths), height in zip(layers, heights)
    ]
