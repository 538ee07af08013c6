"""The printers that can be named, and how their names may be spelt."""

import re

from .numerals import plain

_BAMBU_LESS_CUTTER = (238.0, 256.0, 250.0)  # less the corner that the filament cutter takes

# Width, depth and height in mm.
PRINTERS = {
    "prusa-mini": (180.0, 180.0, 180.0),
    "prusa-mk3": (250.0, 210.0, 210.0),
    "prusa-mk4": (250.0, 210.0, 220.0),
    "prusa-core-one": (250.0, 220.0, 270.0),
    "prusa-core-one-l": (300.0, 300.0, 330.0),
    "prusa-xl": (360.0, 360.0, 360.0),
    "bambu-a1-mini": (180.0, 180.0, 180.0),
    "bambu-a1": (256.0, 256.0, 256.0),
    "bambu-p1": _BAMBU_LESS_CUTTER,
    "bambu-x1": _BAMBU_LESS_CUTTER,
    "bambu-h2d": (300.0, 320.0, 320.0),  # what both nozzles reach
    "bambu-h2s": (340.0, 320.0, 340.0),
    "ender-3": (220.0, 220.0, 250.0),  # as in OrcaSlicer; PrusaSlicer allows 225 mm, which a V3 does not have
    "ender-3-v2": (210.0, 220.0, 250.0),  # this and the next as in PrusaSlicer, which keeps 5 mm off each side
    "ender-3-s1": (210.0, 220.0, 270.0),
    "ender-3-v3-ke": (220.0, 220.0, 240.0),
    "ender-3-v3-plus": (300.0, 300.0, 330.0),
    "creality-k1": (220.0, 220.0, 250.0),
    "creality-k1-max": (300.0, 300.0, 300.0),
    "creality-k2-plus": (350.0, 350.0, 350.0),
    "anycubic-kobra-2": (220.0, 220.0, 250.0),
    "anycubic-kobra-3": (250.0, 250.0, 260.0),
    "elegoo-neptune-4": (225.0, 225.0, 265.0),
    "sovol-sv06": (220.0, 220.0, 250.0),
}

# What may follow a name, for models with the same bed.
_VARIANTS = {
    "prusa-mini": ("+",),
    "prusa-mk3": ("s", "s+", ".5", ".5s"),
    "prusa-mk4": ("s",),
    "prusa-core-one": ("+",),
    "bambu-p1": ("p", "s"),
    "bambu-x1": ("c", "carbon", "e"),
    "ender-3": ("pro", "neo", "v3", "v3 se"),
    "ender-3-v2": ("neo",),
    "ender-3-s1": ("pro",),
    "creality-k1": ("c", "se"),
    "elegoo-neptune-4": ("pro",),
}
_MAKERS = re.compile(r"^(?:(?:original)?prusa(?:research)?(?:i3)?|bambu(?:labs?)?|creality|anycubic|elegoo|sovol)")


def squashed(name: str) -> str:
    """A name without its spaces, capitals and punctuation."""
    return re.sub(r"[\s_.,()-]", "", plain(name).replace("+", "plus"))


def _model(name: str) -> str:
    """No two makers share a model's name, so the maker may be left out. A combo is the same printer with a feeder."""
    return _MAKERS.sub("", squashed(name)).removesuffix("combo")


_BY_MODEL = {_model(name + ending): name for name in PRINTERS for ending in ("", *_VARIANTS.get(name, ()))}


def printer_named(text: str) -> str | None:
    """The key in PRINTERS for a name such as "Bambu Lab P1S", if it has one."""
    return _BY_MODEL.get(_model(text))
