"""The named printers, against PrusaSlicer's own profiles for them."""

import numpy as np
import pytest
from slicer import printer_profile

from fabricate.project.values.units import bed_size

ENDERS = ["", " Pro", " Neo", " V2", " V2 Neo", " S1", " S1 Pro"]
PROFILES = {
    **{f"Ender-3{model}": ("Creality", f"Creality Ender-3{model} (0.4 mm nozzle)") for model in ENDERS},
    "MK3S+": ("PrusaResearch", "Original Prusa i3 MK3S & MK3S+"),
    "MINI+": ("PrusaResearch", "Original Prusa MINI & MINI+"),
}


@pytest.mark.parametrize("name", PROFILES)
def test_a_bed_fits_its_profile_and_nearly_fills_it(program, name):
    profile = printer_profile(program("prusa-slicer"), *PROFILES[name])
    corners = np.array([corner.split("x") for corner in profile["bed_shape"].split(",")], float)
    spare = np.subtract([*np.ptp(corners, axis=0), float(profile["max_print_height"])], bed_size(name))
    assert spare.min() >= 0 and spare.max() <= 5
