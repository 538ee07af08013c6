"""Lengths that are looked up in tables read as Python's own formatting writes them."""

import numpy as np
import pytest

from fabricate.formats.number_text import fill_in

AWKWARD = [0, -0.0, -0.00004, -0.00006, -0.5, 0.5, -1, 10, 100.1, 9.99996, -9.99996, 0.0001, 50_000.25]
LENGTHS = np.concatenate([AWKWARD, np.random.default_rng(0).normal(0, 300, 1000)])


@pytest.mark.parametrize(("trimmed", "style"), [(False, "z.4f"), (True, "z.12g")])
def test_lengths_are_written_as_python_writes_them(trimmed, style):
    written = fill_in("%s " * len(LENGTHS), LENGTHS, trimmed=trimmed)
    assert written.split() == [format(length, style) for length in LENGTHS.round(4)]


def test_a_form_without_lengths_stays_as_it_is():
    assert fill_in("Größe 100%%", np.empty((0, 2)), trimmed=True) == "Größe 100%"
