"""What PrusaSlicer says that a file costs, with its own profiles for the printer that the manual names."""

import configparser
import functools
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

PRINT = "print:0.20mm SPEED @MK3"
ONE_FILAMENT = (PRINT, "filament:Prusament PLA", "printer:Original Prusa i3 MK3S & MK3S+")
FIVE_FILAMENTS = (PRINT, "filament:Prusament PLA @MMU2", "printer:Original Prusa i3 MK3S & MK3S+ MMU2S")
# Its own profiles for each nozzle, with ordinary layers and with its thickest.
_FOR_NOZZLE = {
    0.25: ("0.10mm DETAIL @0.25 nozzle MK3", "0.15mm QUALITY @0.25 nozzle MK3", " 0.25 nozzle"),
    0.4: ("0.20mm SPEED @MK3", "0.30mm DRAFT @MK3", ""),
    0.6: ("0.30mm QUALITY @0.6 nozzle MK3", "0.40mm DRAFT @0.6 nozzle MK3", " 0.6 nozzle"),
}
VASE = {"spiral_vase": 1, "perimeters": 1, "top_solid_layers": 0, "fill_density": "0%"}
HOURS_IN = {"d": 24, "h": 1, "m": 1 / 60, "s": 1 / 3600}


class Sliced(NamedTuple):
    grams: float
    hours: float
    gcode: str


@functools.cache
def _vendor(program, maker="PrusaResearch"):
    path = Path(program).resolve().parents[1] / f"share/PrusaSlicer/profiles/{maker}.ini"
    profiles = configparser.RawConfigParser(strict=False, delimiters="=", comment_prefixes="#")
    if not profiles.read(path, encoding="utf-8"):
        pytest.skip("PrusaSlicer's own profiles are not installed")
    return profiles


def _with_inherited(profiles, section):
    kind = section.partition(":")[0]
    values = {}
    for parent in profiles[section].get("inherits", "").split(";"):
        if parent.strip():
            values |= _with_inherited(profiles, f"{kind}:{parent.strip()}")
    return values | dict(profiles[section])


def profiles_for(nozzle, draft):
    ordinary, thickest, printer_suffix = _FOR_NOZZLE[nozzle]
    _, filament, printer = ONE_FILAMENT
    return f"print:{thickest if draft else ordinary}", filament, printer + printer_suffix


def printer_profile(program, maker, name):
    return _with_inherited(_vendor(program, maker), f"printer:{name}")


def sliced(program, model, folder, supports=False, vase=False, copies=1, changes=None, profiles=None):
    """An STL is sliced in one colour, and a 3MF with its paint and a wipe tower."""
    settings = {"fill_density": "15%", "perimeters": 2, "support_material": int(supports)} | (VASE if vase else {})
    settings |= changes or {}
    for section in profiles or (FIVE_FILAMENTS if model.suffix == ".3mf" else ONE_FILAMENT):
        settings = _with_inherited(_vendor(program), section) | settings
    about_profiles = ("inherits", "renamed_from", "alias", "compatible_")
    lines = [f"{key} = {value}\n" for key, value in settings.items() if not key.startswith(about_profiles)]
    profile, output = folder / "profile.ini", folder / "sliced.gcode"
    profile.write_text("".join(lines), encoding="utf-8")

    centre = "85,105" if model.suffix == ".3mf" else "125,105"  # a painted model keeps clear of the wipe tower
    place = ["--duplicate", str(copies)] if copies > 1 else ["--center", centre]
    command = [program, "--datadir", folder, "--load", profile, *place, "-g", "-o", output, model]
    subprocess.run(command, capture_output=True, check=True)
    gcode = output.read_text(encoding="utf-8")
    time = re.search(r"printing time \(normal mode\) = (.*)", gcode)[1]
    hours = sum(int(number) * HOURS_IN[unit] for number, unit in re.findall(r"(\d+)([dhms])", time))
    return Sliced(float(re.search(r"total filament used \[g\] = (\S+)", gcode)[1]), hours, gcode)
