"""Files that are cut short or scribbled on are read or refused, and never give a traceback.

FABRICATE_TRIALS=FIRST:LAST runs other seeds.
"""

import contextlib
import os
import random
import re

import ezdxf
import pytest

import fabricate

SEEDS = range(*map(int, os.environ.get("FABRICATE_TRIALS", "0:40").split(":")))
SCRAPS = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"1e-320",
    b"nan",
    b"inf",
    b"9" * 30,
    b"9" * 5000,
    b"null",
    b"[]",
    b'"',
    b"\n",
    b"\0",
]
WIDE_RHOMB = [(0, 0), (10, 0), (13.09017, 9.51057), (3.09017, 9.51057)]


def write_sound_file(path):
    if path.suffix == ".dxf":
        drawing = ezdxf.new("R12")
        drawing.modelspace().add_polyline2d(WIDE_RHOMB, close=True)
        drawing.saveas(path)
    else:
        fabricate.write_tiling(fabricate.generate(5), path)


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        numbers = [found.span() for found in re.finditer(rb"-?\d[\d.]*", data)][-60:]  # the tiles come last
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 8, len(data)])
        if numbers and chance.random() < 0.7:
            start, end = chance.choice(numbers)
        data = data[:start] + chance.choice([*SCRAPS, chance.randbytes(1)]) + data[end:]
    return data


@pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("kind", ["json", "csv", "svg", "dxf", "pbm", "png"])
def test_a_damaged_file_is_read_or_refused(tmp_path, kind):
    path = tmp_path / f"tiling.{kind}"
    write_sound_file(path)
    assert len(fabricate.read_tiling(path))
    sound = path.read_bytes()
    for seed in SEEDS:
        print(seed)
        path.write_bytes(damaged(sound, random.Random(seed)))
        with contextlib.suppress(fabricate.FabricateError):
            assert len(fabricate.read_tiling(path))
