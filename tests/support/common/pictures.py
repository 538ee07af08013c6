"""A test picture, and whether a net shows it from the viewpoint."""

import numpy as np
from readback import as_seen, pdf_image, surface_corners
from scissors import PAGE_PITCH, read_net


def wanted_colour(u, v):
    """A picture over 0 ≤ u, v ≤ 1, v downwards, with no symmetry."""
    return np.stack([255 * u, 255 * v, 128 + 100 * np.sin(14 * u + 9 * v * v)], axis=-1)


def assert_picture_resolves(result, name):
    """Carry points of each rendered face into space, and compare them with the picture along the line of sight."""
    back = result.report["paper"]["side"] == "back"
    net, faces = read_net(result.folder, back), surface_corners(result.folder)
    eye = result.report.get("eye_mm", [None] * 3)[2]
    seen = as_seen(faces, eye)
    middle, span = (seen.min((0, 1)) + seen.max((0, 1))) / 2, np.ptp(seen, axis=(0, 1)).max()
    weights = np.random.default_rng(0).dirichlet([1] * 4, 60)
    pages, errors = {}, []
    for f, face in enumerate(faces):
        x, y = (weights @ net.faces[f]).T
        number = int(x[0] // PAGE_PITCH) - back
        if number not in pages:
            pages[number] = np.array(pdf_image(result.folder / "paper" / name, number, 5), float)
        found = pages[number][((net.size[1] - y) * 5).astype(int), (x % PAGE_PITCH * 5).astype(int)]
        u, v = ((as_seen(weights @ face, eye) - middle) / span * (1, -1) + 0.5).T
        errors.append(np.median(abs(found - wanted_colour(u, v)).max(axis=1)))
    assert max(errors) < 6
