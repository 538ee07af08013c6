"""A 32-bit Python builds the same files. `numpy_32` stands in for one."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

STAND_IN = Path(__file__).parent / "support/common"

# Each gives something to compare. With 32 bits, a product of two vertex numbers wraps round from 46,341.
CASES = {
    "paper": "fabricate.render(settings={'products': 'paper', 'tiles': 12, 'paper.walls': 'few'}).files",
    "grown": "fabricate.render(settings={'products': 'paper', 'tiles': 12, 'method': 'grow'}).files",
    "print": "fabricate.render('shadow', settings={'tiles': 10}).files",
    "exhibit": "fabricate.render('table-exhibit', settings={'tiles': 3, 'formats': 'dxf,glb'}).files",
    "shuffled": "fabricate.generate(300, method='random').vertices.tolist()",
    "large": "twins_of(fabricate.make_tiling(large.vertices, large.tiles)).tolist()",
    "high numbers": "find_twins(HIGH_NUMBERS.astype(twins_of(large).dtype)).tolist()",
    "far apart": "[each.tolist() for each in distinct_rows(large.vertices[::999] * 7)]",
}
SCRIPT = """
import pickle, sys
import fabricate
import numpy as np
from fabricate.geometry.topology import find_twins
from fabricate.tiling.lattice import distinct_rows
from fabricate.tiling.model import twins_of

large = fabricate.generate(50_000)
HIGH_NUMBERS = np.array([[0, 70_000, 5, 6], [2**15, 70_000, 7, 2**17 - 1]])  # two sides' keys lie 2**32 apart
results = {name: eval(case) for name, case in pickle.load(sys.stdin.buffer).items()}
pickle.dump((results, twins_of(large).itemsize), sys.stdout.buffer)
"""


def results_of(preamble):
    done = subprocess.run([sys.executable, "-c", preamble + SCRIPT], input=pickle.dumps(CASES), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


@pytest.fixture(scope="module")
def both():
    usual, _ = results_of("")
    narrow, index_bytes = results_of(
        f"import sys; sys.path.append({str(STAND_IN)!r}); import numpy_32; numpy_32.install()"
    )
    assert index_bytes == 4
    return usual, narrow


@pytest.mark.parametrize("name", CASES)
def test_32_bits_give_the_same(both, name):
    usual, narrow = both
    is_same = usual[name] == narrow[name]  # too long for pytest to compare
    assert is_same
