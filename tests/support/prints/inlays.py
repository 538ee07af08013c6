"""Lifting each inlay off its plate and putting it into the body, as both are read from their files."""

import numpy as np
from manifold3d import Manifold, OpType
from meshes import in_view, load, solid
from readback import surface_corners

TOUCH = 0.004  # mm; what the numbers of an STL and the tidying of slivers can move a face by


def points_in(body):
    return np.array(body.to_mesh64().vert_properties)[:, :3]


def printed_body(result):
    """The parts in their places, or else the whole."""
    parts = result.report["print"].get("parts", [None])
    return Manifold.batch_boolean([in_view(result, entry) for entry in parts], OpType.Add)


def placed_inlays(result):
    """For each inlay: its entry, its tile's corners and normal, and the solid from the plate, in the view frame."""
    report = result.report["print"]["inlays"]
    loose = {name: solid(load(result.folder / "print" / name)).decompose() for name in report["plates"]}
    corners = surface_corners(result.folder)
    placed = []
    for entry in report["pieces"]:
        tile = corners[entry["tile"]]
        normal = np.cross(tile[2] - tile[0], tile[3] - tile[1])
        transform = np.array(entry["transform"])
        assert np.allclose(transform[:3, :3] @ transform[:3, :3].T, np.eye(3)) and np.linalg.det(transform) > 0
        middle = (transform @ [*tile.mean(axis=0), 1])[:3]
        plate = loose[entry["file"]]
        piece = plate.pop(np.argmin([np.linalg.norm(points_in(each).mean(axis=0) - middle) for each in plate]))
        placed.append((entry, tile, normal / np.linalg.norm(normal), piece.transform(np.linalg.inv(transform)[:3])))
    assert not any(loose.values()), "inlays are left over"
    return placed


def swept(points, *moves):
    return Manifold.hull_points(np.vstack([points + move for move in moves]))


def assert_inlays_fit(result, thickness=0.6, clearance=0.15):
    """Each ends flush, rests on a floor, has its clearance and a wall on each side, and can get there last of all."""
    body = printed_body(result)
    placed = placed_inlays(result)
    eye = result.report.get("eye_mm")
    paths = []
    for _, tile, normal, piece in placed:
        points = points_in(piece)
        heights = (points - tile[0]) @ normal
        assert np.allclose(np.sort(heights), [-thickness] * 4 + [0] * 4, atol=1e-3), "not flush"
        middle = points.mean(axis=0)

        def reach(start, direction):
            hits = body.ray_cast(tuple(start), tuple(start + 1000 * direction))
            return [np.linalg.norm(hit.position - start) for hit in hits]

        floor, back, *_ = reach(middle, -normal)
        assert abs(floor - thickness / 2) < TOUCH and back - floor > 0.35, "no floor"
        for side in np.roll(tile, -1, axis=0) - tile:
            outwards = np.cross(side, normal) / np.linalg.norm(side)
            side_middle = points[np.argsort(points @ outwards)[4:]].mean(axis=0)
            for height in (-0.45 * thickness, 0.45 * thickness):
                wall, beyond, *_ = reach(side_middle + height * normal, outwards)
                assert abs(wall - clearance) < 2 * TOUCH, "wrong clearance"
                assert beyond - wall > 0.35, "no wall"

        lifted = points + normal * (thickness + TOUCH)
        away = np.array([0, 0, 500.0]) if eye is None else 0.5 * (np.array(eye) - lifted)
        paths.append((swept(points, normal * TOUCH, normal * thickness), swept(lifted, 0, away)))

    pressing, bringing = (Manifold.batch_boolean(list(each), OpType.Add) for each in zip(*paths))
    filled = Manifold.batch_boolean([body, *(piece for *_, piece in placed)], OpType.Add)
    assert (pressing ^ body).volume() < 1e-4, "cannot be pressed in"
    assert (bringing ^ filled).volume() < 1e-4, "cannot pass its neighbours"
    return placed
