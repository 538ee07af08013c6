from pathlib import Path

import pytest
from readback import contents, pdf_texts

SAMPLES = Path(__file__).parents[1] / "output_samples"
# These hold a library's version or its compression, so their bytes are not ours to fix.
LIBRARY_BYTES = (".pdf", ".dxf", ".3mf", ".glb", ".fabricate.json")


@pytest.mark.parametrize("name", ["paper-model", "classroom", "desk-print"])
def test_samples_are_current(make, name):
    folder = make(name).folder
    fresh, stored = contents(folder), contents(SAMPLES / name)
    assert fresh.keys() == stored.keys(), "run make samples"
    stale = [file for file in fresh if not file.endswith(LIBRARY_BYTES) and fresh[file] != stored[file]]
    stale += [f for f in fresh if f.endswith(".pdf") and pdf_texts(folder / f) != pdf_texts(SAMPLES / name / f)]
    assert not stale, "run make samples"


def test_samples_are_small():
    assert sum(map(len, contents(SAMPLES).values())) < 5_000_000
